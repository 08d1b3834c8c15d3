// Value symmetries, found by linear algebra over GF(2) where a graph search can take exponential time.
#pragma once

#include <optional>

#include "partition.hpp"
#include "symbreak/native/groups/permutation.hpp"

namespace symbreak {

// A basis of all the symmetries that only negate variables, in echelon form for the variables' numbers.
// Nothing if the budget runs out, or if clauses with over 64 candidates leave the answer open.
// With `of_graph` they are the graph's, which may negate parities, and are not checked.
std::optional<Permutations> find_flips(const Formula& formula, const Partition& partition, bool of_graph,
                                       Budget& budget);

// Solves the formula's parity constraints and equivalences by the same elimination. The result has the true
// literal of each variable, or is empty if they contradict each other. Nothing if the budget runs out.
std::optional<std::vector<Lit>> solve_parities(const Formula& formula, Budget& budget);

// A basis of the same flips in which no two have the same first variable in `order`, sorted by that variable.
// The order has a literal of every variable that they move. Flips are dropped once the budget is spent.
Permutations echelon_form(const Permutations& flips, const std::vector<Lit>& order, Budget& budget);

// Reorders the literals that flips move, so that fixing the pivots of their echelon form leaves much of the
// group: each comes from a smallest cell, once those before it are individualised.
std::vector<Lit> order_for_pivots(const Formula& formula, std::vector<Lit> moved, Budget& budget);

}  // namespace symbreak
