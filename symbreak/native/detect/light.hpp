// Small parts of a large formula that every symmetry keeps. The formula's group lies within that of such a
// part, and is equal to it if the part's generators pass the check against the formula.
#pragma once

#include <optional>

#include "symbreak/native/formula/formula.hpp"
#include "symbreak/native/groups/factor.hpp"

namespace symbreak {

// Formulas like Ramsey's are nearly all long clauses, and their short ones have the same symmetries. These
// are the constraints and the clauses up to some length, if they are a small part of a large formula, have
// all its variables, and tell apart all literals that the numbers of the other clauses do.
std::optional<Formula> light_part(const Formula& formula);

// The laws of an operation are stated for all tuples of elements, and the few tuples with repeated elements
// already tie the indices of its table together. The kind of a clause is the colours of its literals. This
// gives the constraints, the binary clauses and the rarest kinds of clause of each literal, if they are a
// small part of a large formula, and a colour for each literal that stands for the clauses left out.
std::optional<std::pair<Formula, std::vector<uint32_t>>> rare_part(const Formula& formula);

// Whether all of these are symmetries of the formula.
bool are_symmetries(const Formula& formula, const Factors& factors, const Permutations& others);

}  // namespace symbreak
