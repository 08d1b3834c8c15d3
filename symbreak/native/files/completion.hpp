// A logic program as a problem: its completion, and clauses that tie its symmetries to the program's loops.
#pragma once

#include "aspif.hpp"
#include "symbreak/native/formula/problem.hpp"

namespace symbreak {

// The atoms keep their numbers. Each answer set, with the values that `definitions` give the further
// variables, is a model. Whether a model is an answer set depends only on the frozen variables, and on the
// loops if there are any. A symmetry that moves no frozen variable and negates none keeps the loops.
struct Completion {
  Cnf cnf;
  Sums sums;
  Costs costs;                                      // all priorities in one sum
  Sums definitions;                                 // row i holds exactly if variable `atoms + 1 + i` does
  std::vector<std::pair<int32_t, int32_t>> frozen;  // sorted and disjoint ranges
  std::vector<int32_t> idle;  // constant atoms that nothing depends on, and that no clause has
  bool has_loops = false;
};

Completion complete(const Program& program);

}  // namespace symbreak
