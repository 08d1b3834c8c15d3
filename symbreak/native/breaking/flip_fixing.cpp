#include "flip_fixing.hpp"

namespace symbreak {

// A flip moves none of the variables that were chosen before it, so it keeps all that they imply.
int fix_flips(Assignment& assignment, const std::vector<std::pair<Lit, Permutation>>& flips) {
  int units = 0;
  for (const auto& [l, flip] : flips) {
    ASSERT(flip.is_flip() && flip(l) == negation(l));
    if (assignment.refuted()) break;
    if (!std::ranges::all_of(flip.moves(), [&](auto move) { return assignment.is_free(move.from); }))
      continue;
    assignment.log().add_dominance(l, negation(l), flip);
    assignment.fix(l);
    ++units;
  }
  return units;
}

}  // namespace symbreak
