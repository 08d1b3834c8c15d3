// What one pass of revealing has replaced, in the user's numbers. `steps.Replaced` describes the fields.
#pragma once

#include "verifier.hpp"

namespace symbreak {

struct Replaced {
  Cnf aliases, clauses;
  Sums sums;
  Cnf parities, definitions, ends, boundaries, shortened;

  // Each literal gives way to its image.
  void add_aliases(const std::vector<Lit>& images, const Numbering& numbering);
  void add_shortened(const Lists& rows, const Numbering& numbering);
  void add_module(const Verdict& verdict, const Clauses& all, const Numbering& numbering);
};

// The formula's clauses, sums and parities, in the user's numbers.
std::tuple<Cnf, Sums, Cnf> constraints_of(const Formula& formula);
// The soft clauses, and an empty one for the constant cost.
Costs costs_of(const Formula& formula);

}  // namespace symbreak
