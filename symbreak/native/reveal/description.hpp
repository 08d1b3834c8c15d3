// Says a function as constraints: a sum, a sum between two bounds, a parity, or a choice between two such.
#pragma once

#include "clauses.hpp"
#include "threshold.hpp"

namespace symbreak {

struct Description {
  // Over the variables of a module's boundary. Together they are exactly the function.
  std::vector<Constraint> constraints;

  // How many different weights the constraints have, at most. The plainest have 1.
  int intricacy() const;
};

// The sum as clauses, if it is a small at-most-one, or a clause or conjunction under some conditions.
std::optional<Lists> as_clauses(const Constraint& sum);

// The literals that seem only ever to work against the function.
std::vector<char> harmful_literals(Function f, int variables, Diagrams& diagrams);

std::optional<Description> describe(Function f, Diagrams& diagrams, Thresholds& thresholds);

}  // namespace symbreak
