#include "order.hpp"

#include <deque>
#include <tuple>

#include "own.hpp"
#include "steps.hpp"
#include "symbreak/native/simplify/pairs.hpp"

namespace symbreak {
namespace {

// For each variable, the factors that move it, widest first, each followed by the variable's indices in it.
std::vector<std::vector<int>> coordinates(int variables, const Factors& factors) {
  std::vector<std::tuple<int, int, const Factor*, std::vector<Var>>> ranked;
  for (const Factor& factor : factors) {
    if (factor.degree() == 2) continue;  // which of two indices comes first is arbitrary in every column
    std::vector<Var> support = factor.support();
    ranked.emplace_back(-length(support), -factor.degree(), &factor, std::move(support));
  }
  std::ranges::sort(ranked);
  std::vector<std::vector<int>> keys(variables);
  for (int rank = 0; rank < length(ranked); ++rank) {
    const auto& [width, degree, factor, support] = ranked[rank];
    const auto indices = factor->indices();
    for (size_t i = 0; i < support.size(); ++i) {
      std::vector<int>& key = keys[support[i]];
      key.push_back(rank);
      key.insert(key.end(), indices[i].begin(), indices[i].end());
    }
  }
  return keys;
}

class Orbits {
 public:
  Orbits(int variables, const Factors& factors, const Permutations& others)
      : images_(variables), seen_(variables) {
    auto add = [&](const Permutation& g, bool near) {
      for (auto [from, to] : g.moves()) images_[variable(from)].emplace_back(to, near);
    };
    for (const Factor& factor : factors) {
      for (const Permutation& swap : factor.swaps) add(swap, factor.degree() > 2);
    }
    for (const Permutation& g : others) add(g, false);
  }

  bool is_waiting(Var v) const { return !images_[v].empty() && !seen_[v]; }
  int movers(Var v) const { return length(images_[v]); }

  // One literal for each variable in the orbit. Large factors are followed first, so that they keep the
  // signs.
  std::vector<Lit> take(Lit start) {
    std::vector<Lit> orbit;
    for (std::deque<Lit> queue{start}; !queue.empty();) {
      const Lit l = queue.front();
      queue.pop_front();
      if (!seen_.insert(variable(l))) continue;
      orbit.push_back(l);
      for (auto [image, near] : images_[variable(l)]) {
        if (seen_[variable(image)]) continue;
        queue.insert(near ? queue.begin() : queue.end(), negated_if(is_negative(l), image));
      }
    }
    return orbit;
  }

 private:
  std::vector<std::vector<std::pair<Lit, bool>>> images_;
  Marks seen_;
};

// The length of the longest clause of l that lies within the marked literals, after `sign` is applied.
int longest_clause_within(const Formula& formula, Lit l, const Marks& orbit, bool sign) {
  auto inside = [&](Lit member) { return orbit[negated_if(sign, member)]; };
  int longest = std::ranges::any_of(formula.partners(negated_if(sign, l)), inside) ? 2 : 0;
  for (int vertex : formula.rows(negated_if(sign, l))) {
    const auto clause = formula.row(vertex);
    if (!formula.implies_clause(vertex)) continue;
    if (length(clause) > longest && std::ranges::all_of(clause, inside)) longest = length(clause);
  }
  return longest;
}

struct RankedOrbit {
  std::vector<Lit> literals;
  bool leads = false, is_gate = false;
  int step = 0;
  std::tuple<int, int, int> rank{};
};

std::vector<RankedOrbit> moved_orbits(int variables, const Factors& factors, const Permutations& others,
                                      const std::vector<Lit>& leading) {
  Orbits waiting(variables, factors, others);
  std::vector<RankedOrbit> orbits;
  for (Lit l : leading) {
    if (waiting.is_waiting(variable(l))) orbits.push_back({waiting.take(l), true});
  }
  std::vector<Var> starts;
  for (Var v = 0; v < variables; ++v) {
    if (waiting.is_waiting(v)) starts.push_back(v);
  }
  std::ranges::stable_sort(starts, {}, [&](Var v) { return waiting.movers(v); });
  for (Var v : starts) {
    if (waiting.is_waiting(v)) orbits.push_back({waiting.take(positive(v))});
  }
  return orbits;
}

// The better sign is the one that is seldom true, like a pigeon in a hole: it says more when it is. `implied`
// decides where it is clear, and otherwise the clauses of one variable do.
bool is_negation_rare(const Formula& formula, const std::vector<Lit>& orbit, const Marks& inside,
                      const Marks& implied) {
  constexpr int kClearLead = 3;
  int lead = 0, all = 0;
  for (Lit l : orbit) {
    lead += implied[l] - implied[negation(l)];
    all += implied[l] + implied[negation(l)];
  }
  if (std::abs(lead) >= std::max(kClearLead, all / 2)) return lead > 0;
  auto rarity = [&, l = orbit[0]](bool sign) {
    const Lit opposite = negation(negated_if(sign, l));
    return std::tuple(conflicts_of(formula, negation(opposite)), length(formula.clauses(opposite)),
                      longest_clause_within(formula, l, inside, sign));
  };
  return rarity(true) > rarity(false);
}

// A predicate for an unrolled plan says most if it compares the steps one after another.
std::vector<int> steps_in(const Formula& formula, const Factors& factors,
                          const std::vector<RankedOrbit>& orbits) {
  if (std::ranges::none_of(factors, [](const Factor& factor) { return factor.degree() > 2; })) return {};
  std::vector<std::vector<Lit>> members;
  for (const RankedOrbit& orbit : orbits) members.push_back(orbit.literals);
  return steps_of(formula, members);
}

}  // namespace

bool is_unrolled(const Formula& formula, const Factors& factors, const Permutations& others) {
  return !steps_in(formula, factors, moved_orbits(formula.variables(), factors, others, {})).empty();
}

Ordering choose_order(const Formula& formula, const Factors& factors, const Permutations& others,
                      const std::vector<Lit>& leading) {
  std::vector<RankedOrbit> orbits = moved_orbits(formula.variables(), factors, others, leading);
  // A variable that nothing moves is never an input, since it cannot stand for the gate in a comparison.
  std::vector<int> sizes(formula.variables(), std::numeric_limits<int>::max());
  for (const RankedOrbit& orbit : orbits) {
    for (Lit l : orbit.literals) sizes[variable(l)] = length(orbit.literals);
  }
  std::vector<Var> own;
  for (RankedOrbit& orbit : orbits) {
    auto is_in_smaller_orbit = [&](Var v) { return sizes[v] < length(orbit.literals); };
    orbit.is_gate = is_gate(formula, variable(orbit.literals[0]), is_in_smaller_orbit);
    if (!orbit.is_gate) std::ranges::transform(orbit.literals, std::back_inserter(own), variable);
  }
  Marks inside(formula.literals()), implied(formula.literals());
  implied.assign(implied_by_chance(formula, std::move(own)));
  for (RankedOrbit& orbit : orbits) {
    if (orbit.leads) continue;
    const Lit l = orbit.literals[0];
    inside.assign(orbit.literals);
    const bool sign = is_negation_rare(formula, orbit.literals, inside, implied);
    const bool covered = longest_clause_within(formula, l, inside, sign) > 0;
    for (Lit& member : orbit.literals) member = negated_if(sign, member);
    const int clauses = length(formula.graph()[l]) + length(formula.graph()[negation(l)]);
    orbit.rank = {covered ? 1 : 2, -clauses, -length(orbit.literals)};
  }
  const std::vector<int> steps = steps_in(formula, factors, orbits);
  for (size_t i = 0; i < steps.size(); ++i) orbits[i].step = steps[i];
  std::ranges::stable_sort(orbits, {},
                           [](const RankedOrbit& orbit) { return std::pair(orbit.step, orbit.rank); });

  const auto keys = coordinates(formula.variables(), factors);
  Ordering order;
  for (RankedOrbit& orbit : orbits) {
    std::ranges::stable_sort(orbit.literals,
                             [&](Lit a, Lit b) { return keys[variable(a)] < keys[variable(b)]; });
    std::vector<Lit>& part = orbit.is_gate ? order.gates : order.own;
    part.insert(part.end(), orbit.literals.begin(), orbit.literals.end());
  }
  return order;
}

}  // namespace symbreak
