// The one order of literals that all lex-leader predicates share.
#pragma once

#include "symbreak/native/formula/formula.hpp"
#include "symbreak/native/groups/factor.hpp"

namespace symbreak {

// A literal of every moved variable; the lex-leader is the model that makes the earliest of them true.
struct Ordering {
  std::vector<Lit> own, gates;
};

// Whether the orbits lie in a chain of like steps, as those of an unrolled plan do.
bool is_unrolled(const Formula& formula, const Factors& factors, const Permutations& others);

// Orbits follow one another: those of `leading` first, in that order and sign, then those that hold a whole
// clause, then by their number of clauses. In an unrolled plan that holds within each step. The rare value of
// a variable is the better one. Within an orbit, variables are sorted by their indices in the factors, so
// that swaps of neighbours order the rows and the columns of a matrix alike (double-lex).
Ordering choose_order(const Formula& formula, const Factors& factors, const Permutations& others,
                      const std::vector<Lit>& leading);

}  // namespace symbreak
