// Parities that are spelt out: a clause against each assignment of the wrong parity, and no auxiliary.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// An equivalent formula with a constraint for each such parity of three variables or more. Nothing unless
// their clauses have more than this share of the ends of the graph's edges, and the mean variable of all
// parities is in so many of them.
std::optional<Formula> with_parities(const Formula& formula, double least_share, double least_overlap);

}  // namespace symbreak
