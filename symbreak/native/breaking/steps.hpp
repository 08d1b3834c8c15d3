// Finds the steps of a formula that repeats one transition many times, such as an unrolled plan.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// A number for each orbit that grows along the chain of steps: its distance from one end in the formula's
// graph, less that from the other. Empty unless many distances from an end have the same kinds of orbit.
std::vector<int> steps_of(const Formula& formula, const std::vector<std::vector<Lit>>& orbits);

}  // namespace symbreak
