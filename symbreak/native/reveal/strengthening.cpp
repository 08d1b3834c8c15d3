#include "strengthening.hpp"

namespace symbreak {

std::vector<Strengthening> find_strengthenings(const Clauses& clauses) {
  std::vector<Strengthening> found;
  Marks falsified(2 * clauses.variables());
  for (Lit l = 0; l < 2 * clauses.variables(); ++l) {
    falsified.clear();
    falsified.insert(l);
    for (int c : clauses.with(l)) {
      if (const Lit other = clauses.partner(l, c); other >= 0) falsified.insert(negation(other));
    }
    auto is_left = [&](Lit m) { return !falsified[m]; };
    for (int c : clauses.with(l)) {
      if (clauses[c].size() <= 2 || clauses[c].size() > policy::kMostInputs) continue;
      if (std::ranges::count_if(clauses[c], is_left) == 1)
        found.push_back({c, {l, *std::ranges::find_if(clauses[c], is_left)}});
    }
  }
  return found;
}

}  // namespace symbreak
