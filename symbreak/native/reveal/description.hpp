// Says a function as constraints: a sum, a count between two bounds, a parity, or a choice between two such.
#pragma once

#include "threshold.hpp"

namespace symbreak {

struct Description {
  // Over the variables of a module's boundary. Together they are exactly the function.
  std::vector<Constraint> constraints;

  // How many different weights the constraints have, at most. The plainest have 1.
  int intricacy() const;
};

// The literals that seem only ever to work against the function.
std::vector<char> harmful_literals(Function f, int variables, Diagrams& diagrams);

std::optional<Description> describe(Function f, Diagrams& diagrams, Thresholds& thresholds);

}  // namespace symbreak
