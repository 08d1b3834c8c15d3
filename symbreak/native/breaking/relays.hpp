// Sees through encodings of at-most-one, whose helper variables put their inputs in an arbitrary order.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// A relay is a variable that is not frozen and stands only in binary clauses. This replaces each connected
// set of them by the clauses that it implies among its neighbours. If the formula has a model, the result's
// models are its models without those relays. Sets of the highest cost stay if the budget does not cover
// them, all alike, so no symmetry is lost. Nothing if all stay.
std::optional<Formula> without_relays(const Formula& formula, Budget& budget);

// Whether refinement tells fewer of the projection's literals apart there than in the formula, at the start
// or once one of them is individualised.
bool reveals_symmetry(const Formula& projection, const Formula& formula);

}  // namespace symbreak
