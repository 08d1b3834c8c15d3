// Removes clauses that contain another, since they can hide symmetries.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// Nothing if no clause is subsumed, or if the budget runs out: removing only some would itself hide
// symmetries. Nothing either if the formula `stays_rigid`. The formula has no units.
std::optional<Formula> without_subsumed(const Formula& formula, Budget& budget);

}  // namespace symbreak
