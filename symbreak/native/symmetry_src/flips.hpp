// Value symmetries, found by linear algebra over GF(2) where a graph search can take exponential time.
#pragma once

#include <optional>

#include "partition.hpp"
#include "permutation.hpp"

namespace symbreak {

// A basis of all the symmetries that only negate variables, in echelon form for the variables' numbers.
// Nothing if the budget runs out, or if clauses with over 64 candidates leave the answer open.
std::optional<Permutations> find_flips(const Formula& formula, const Partition& partition, Budget& budget);

// A basis of the same flips in which no two have the same first variable in `order`, sorted by that variable.
// The order has a literal of every variable that they move. Flips are dropped once the budget is spent.
Permutations echelon_form(const Permutations& flips, const std::vector<Lit>& order, Budget& budget);

}  // namespace symbreak
