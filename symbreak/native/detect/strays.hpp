// Guesses the few short clauses that spoil the symmetry of a formula.
//
// Symmetric literals have the same profile: as many clauses of each length, for either sign. A stray clause
// gives each of its literals a rare profile, a little above a common one. The guess is a set of clauses that
// accounts for those excesses. Any set would be sound, since the group of the rest is then searched for.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// The rest, which keeps all constraints, and the strays; or nothing if there are none or more than `most`.
// With `locally`, a profile is compared only among the variables of one longest clause, such as the colours
// of one vertex. That suits formulas with many orbits, whose profiles differ by little.
std::optional<std::pair<Formula, Formula>> guess_strays(const Formula& formula, bool locally, int most);

}  // namespace symbreak
