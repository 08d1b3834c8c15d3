// Negation fixing for many flips at once.
#pragma once

#include "symbreak/native/simplify/assignment.hpp"

namespace symbreak {

// The flips are in echelon form, each after its pivot, which is made true. Returns the number of units.
int fix_flips(Assignment& assignment, const std::vector<std::pair<Lit, Permutation>>& flips);

}  // namespace symbreak
