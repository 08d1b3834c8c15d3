// Reads clauses as a circuit: which variable is computed from which. It is a guess, and nothing relies on it.
//
// A variable may claim the clauses of a gate, or, as in a Horn formula, all clauses of one of its literals.
// A claim wins if it is plainly better than each that wants one of the same clauses. Ties stay open, so the
// reading does not depend on numbers, signs or order, and the inputs of a symmetric constraint stay inputs.
#pragma once

#include "gates.hpp"

namespace symbreak {

struct Circuit {
  explicit Circuit(const Clauses& clauses);

  // On a cycle or above one.
  static constexpr int kEndless = 1 << 30;

  Gates gates;
  std::vector<char> in_gate;  // of each clause
  std::vector<Var> heads;     // of each clause, the variable that it helps to define, or -1
  std::vector<int> depths;    // of each variable, 0 for an input
};

}  // namespace symbreak
