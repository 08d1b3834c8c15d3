#include "orbit_fixing.hpp"

#include <iterator>
#include <limits>
#include <utility>

namespace symbreak {
namespace {

class OrbitFixer {
 public:
  OrbitFixer(Assignment& assignment, Stabiliser& group, bool clauses, bool negations)
      : assignment_(assignment), group_(group), clauses_(clauses), negations_(negations) {}

  struct Candidate {
    int merit;
    Lit literal;
  };

  int64_t work() const { return work_ + assignment_.work() + group_.work(); }

  // One literal of each orbit that can be fixed, best first.
  std::vector<Candidate> candidates(const Budget& budget) {
    const int literals = assignment_.formula().literals();
    const int64_t start = work();
    std::vector<Candidate> found;
    Marks seen(literals);
    for (Lit first = 0; first < literals && work() - start < budget.left(); ++first) {
      if (seen[first] || !assignment_.is_free(first) || group_.movers(variable(first)) == 0) continue;
      const std::vector<Lit>& orbit = group_.orbit(first);
      for (Lit member : orbit) seen.insert(member);
      const Lit l = std::ranges::min(orbit, {}, [&](Lit m) { return group_.movers(variable(m)); });
      const std::vector<Lit> clause = reason(l);
      if (clause.empty()) continue;
      const auto implied = assignment_.probe(l);
      found.push_back({implied ? length(*implied) + length(clause) : std::numeric_limits<int>::max(), l});
    }
    std::ranges::stable_sort(found, std::greater(), &Candidate::merit);
    return found;
  }

  bool fix(Lit l) {
    if (!assignment_.is_free(l)) return false;
    group_.orbit(l);
    const std::vector<Lit> clause = reason(l);
    if (clause.empty()) return false;
    if (clause[1] == negation(l)) {
      InferenceLog& log = assignment_.log();
      if (log.enabled())
        log.add_dominance(l, clause[1], assignment_.on_free_variables(group_.carrier(clause[1])));
      assignment_.fix(l);
    } else {
      assignment_.fix_by_clause(l, clause, [&](Lit other) { return group_.carrier(other); });
    }
    group_.fix(l);
    return true;
  }

 private:
  // The free literals of the longest clause with l in the current orbit, which may be (l or not l).
  std::vector<Lit> reason(Lit l) {
    if (negations_ && group_.in_orbit(negation(l))) return {l, negation(l)};
    std::vector<Lit> longest, open;
    if (!clauses_) return longest;
    const Formula& formula = assignment_.formula();
    work_ += length(formula.graph()[l]);
    for (Lit partner : formula.partners(l)) {
      if (group_.in_orbit(partner)) longest = {l, partner};
    }
    for (int v : formula.rows(l)) {
      const auto clause = formula.row(v);
      if (clause.size() <= longest.size() || !formula.implies_clause(v)) continue;
      if (!std::ranges::all_of(clause, [&](Lit m) { return group_.in_orbit(m) || assignment_.is_false(m); }))
        continue;
      open.clear();
      std::ranges::copy_if(clause, std::back_inserter(open), [&](Lit m) { return group_.in_orbit(m); });
      if (open.size() > longest.size()) longest = open;
    }
    return longest;
  }

  Assignment& assignment_;
  Stabiliser& group_;
  bool clauses_, negations_;
  int64_t work_ = 0;
};

}  // namespace

int fix_orbits(Assignment& assignment, Stabiliser& group, bool clauses, bool negations, Budget& budget) {
  OrbitFixer fixer(assignment, group, clauses, negations);
  int64_t paid = fixer.work();
  auto may_go_on = [&] {
    budget.spend(fixer.work() - std::exchange(paid, fixer.work()));
    return !assignment.refuted() && !budget.exhausted();
  };
  int units = 0;
  for (int before = -1; before != units && may_go_on();) {
    before = units;
    const auto candidates = fixer.candidates(budget);
    budget.spend(assignment.formula().literals());
    // A much weaker candidate waits for the next look, which may offer a better one.
    for (auto [merit, l] : candidates) {
      if (merit <= candidates[0].merit / 2 || (units > before && !may_go_on())) break;
      units += fixer.fix(l);
    }
  }
  return units;
}

}  // namespace symbreak
