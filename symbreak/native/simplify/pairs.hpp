// At-most-one constraints as binary clauses, so that it does not matter in which of the two forms they came.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// Pairs grow quadratically, so the largest constraints stay if the budget does not cover all of their size.
// No symmetry is lost that way. Nothing if all stay, as they do if the formula `stays_rigid`.
std::optional<Formula> with_pairs(const Formula& formula, Budget& budget);

// With how many literals l cannot be true, by binary clauses and at-most-one. Other counts give a fraction.
double conflicts_of(const Formula& formula, Lit l);

}  // namespace symbreak
