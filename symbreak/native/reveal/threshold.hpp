// Finds the weights of a function that is a linear inequality.
#pragma once

#include <map>
#include <optional>

#include "diagram.hpp"
#include "policy.hpp"
#include "symbreak/native/formula/draft.hpp"

namespace symbreak {

// A function that is not constant, as a list of nodes whose levels are the variables' numbers.
using Nodes = std::vector<Diagrams::Listed>;

// The least weight of true literals in a model (`end` = kTrue), or of false ones in a non-model (kFalse).
// Terms have distinct variables, which include all of the function's.
int64_t least_weight(const Nodes& nodes, const std::vector<Term>& terms, Function end);

class Thresholds {
 public:
  // A sum that is exactly the function. Functions that differ only in the names and signs of their variables
  // get the same weights, and so do variables that the function treats alike.
  std::optional<Constraint> sum_for(const Nodes& nodes, Diagrams& diagrams);

 private:
  // The weights that were found, by the sizes of the classes that they were found for.
  std::map<std::vector<int>, std::vector<std::vector<int64_t>>> known_;
};

}  // namespace symbreak
