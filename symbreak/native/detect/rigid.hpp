// Finds variables that no symmetry moves, by hashing. On large formulas with little symmetry a few such
// passes in the order of memory settle nearly everything, which refinement would do by jumping around.
#pragma once

#include <optional>

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// For each literal, a hash of its rows and of how many rows their literals have. The formula is not empty.
std::vector<uint32_t> local_colours(const Formula& formula);

// For each literal, a hash that symmetries keep, from as many passes as tell more literals apart. There is no
// answer if that makes more than `most` colours.
std::optional<std::vector<uint32_t>> few_colours(const Formula& formula, int most);

// A flag for each variable. Frozen variables and those that do not occur are among them.
std::vector<char> rigid_variables(const Formula& formula);

// Whether the formula is large, has next to no symmetry, and can hardly gain any from a change to rows with
// so many literals in all. This is a guess, and only tells that the change is not worth a new graph.
bool stays_rigid(const Formula& formula, int64_t changed);

}  // namespace symbreak
