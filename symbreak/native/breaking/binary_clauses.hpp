// Binary clauses from a stabiliser chain: the first bit of the lex-leader predicate of each coset.
#pragma once

#include "additions.hpp"
#include "symbreak/native/groups/stabiliser.hpp"
#include "symbreak/native/simplify/inferences.hpp"

namespace symbreak {

// Goes through the order. If any literal in the orbit of l is true then l is, and the group shrinks to the
// stabiliser of l. Only orbits with a variable in `wanted` get clauses. Returns their number.
int add_binary_clauses(Additions& additions, InferenceLog& log, Stabiliser& group,
                       const std::vector<Lit>& order, const std::vector<Var>& wanted, Budget& budget);

}  // namespace symbreak
