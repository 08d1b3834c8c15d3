// A relation between the values of up to two integers and a few other variables.
#pragma once

#include "symbreak/native/formula/draft.hpp"

namespace symbreak {

// A set of assignments to up to six variables. In assignment a, variable i has the value of bit i of a.
using Points = uint64_t;
constexpr int kMostTableVariables = 6;

struct Table {
  // The literal of each value. An absent integer has one value, without a literal.
  std::vector<Lit> first, second;
  std::vector<Var> others;
  std::vector<Points> allowed;  // for each pair of values, row by row

  // Clauses that say the same if each integer has exactly one value. They depend on the relation alone, so
  // they have its symmetries.
  void add_clauses(Draft& draft) const;
};

}  // namespace symbreak
