// An adder whose carry must be false is written as an exclusive or, with binary clauses on its inputs. That
// is an exactly-one, which takes self-subsuming resolution to see.
#pragma once

#include <array>

#include "clauses.hpp"

namespace symbreak {

struct Strengthening {
  int clause;
  // It subsumes the clause, and follows from the clause and the binary clauses by unit propagation.
  std::array<Lit, 2> pair;
};

// The short clauses in which some literal, when false, makes all but one of the others false.
std::vector<Strengthening> find_strengthenings(const Clauses& clauses);

}  // namespace symbreak
