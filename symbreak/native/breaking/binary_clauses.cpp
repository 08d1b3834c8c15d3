#include "binary_clauses.hpp"

namespace symbreak {

int add_binary_clauses(Additions& additions, InferenceLog& log, Stabiliser& group,
                       const std::vector<Lit>& order, const std::vector<Var>& wanted, Budget& budget) {
  constexpr int kCostOfClause = 200;
  Marks is_wanted(additions.variables());
  is_wanted.assign(wanted);
  const size_t before = additions.size();
  for (Lit l : order) {
    if (budget.exhausted()) break;
    if (group.movers(variable(l)) == 0) continue;
    const int64_t start = group.work();
    std::vector<Lit> orbit = group.orbit(l);
    if (std::ranges::any_of(orbit, [&](Lit m) { return is_wanted[variable(m)]; })) {
      if (group.in_orbit(negation(l))) orbit = {l, negation(l)};
      for (Lit other : std::span(orbit).subspan(1)) {
        if (budget.exhausted() || !additions.has_room()) break;
        additions.add({additions.dimacs(l), other == negation(l) ? 0 : -additions.dimacs(other)});
        if (log.enabled()) log.add_dominance(l, other, group.carrier(other));
        budget.spend(kCostOfClause);
      }
    }
    group.fix(l);
    budget.spend(group.work() - start);
  }
  return static_cast<int>(additions.size() - before);
}

}  // namespace symbreak
