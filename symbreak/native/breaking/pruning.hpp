// Finds the permutations whose predicates prune most, in the manner of a canonizing set (Itzhakov and
// Codish).
#pragma once

#include "symbreak/native/formula/formula.hpp"
#include "symbreak/native/groups/permutation.hpp"

namespace symbreak {

// The generators on the order's variables, which they must keep among themselves, as `Leaders` numbers them.
Permutations on_order(const Permutations& generators, const std::vector<Lit>& order, int variables);

// Dives along the order with unit propagation, ever deeper. Where the predicates of the generators and of the
// permutations so far let a non-leader through, the permutation that beats it is taken. Returns at most so
// many, as they act on the order's variables.
Permutations find_pruning(const Formula& formula, const Permutations& generators,
                          const std::vector<Lit>& order, int most, Budget& budget);

}  // namespace symbreak
