// A symmetric group that permutes indices: of rows, of columns, or of the vertices of a graph.
#pragma once

#include "permutation.hpp"

namespace symbreak {

// Variables with one index form a matrix with interchangeable rows. Those with two are the edges of a graph.
struct Factor {
  Permutations swaps;  // swaps[i] exchanges the indices i and i + 1

  int degree() const { return length(swaps) + 1; }
  // How many variables change places with others when two indices do.
  int width() const { return (swaps[0].support() + 1) / 2; }
  // The variables that it moves, ascending.
  std::vector<Var> support() const;
  // The indices of each variable of the support, ascending.
  std::vector<std::vector<int>> indices() const;
  // Lists of a literal per index, where swap i exchanges entries i and i + 1 and fixes the others. A variable
  // is in one list at most. With two indices, nothing tells which entry belongs to which.
  std::vector<std::vector<Lit>> columns() const;
};

using Factors = std::vector<Factor>;

}  // namespace symbreak
