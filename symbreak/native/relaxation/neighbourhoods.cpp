#include "neighbourhoods.hpp"

namespace symbreak {

Neighbourhoods::Neighbourhoods(const Formula& formula, Budget& budget)
    : formula_(formula), assignment_(formula, false) {
  std::vector<std::tuple<int, size_t, Lit>> ranked;
  for (Lit l = 0; l < formula.literals() && !assignment_.refuted(); ++l) {
    if (!assignment_.is_free(l)) continue;
    const int64_t start = assignment_.work();
    const auto implied = budget.exhausted() ? std::nullopt : assignment_.probe(l);
    budget.spend(assignment_.work() - start);
    ranked.emplace_back(implied ? length(*implied) : 1 + length(formula.partners(negation(l))),
                        formula.degree(variable(l)), l);
  }
  std::ranges::sort(ranked, std::greater());
  for (auto [implied, degree, l] : ranked) by_strength_.push_back(l);
}

void Neighbourhoods::set_model(const std::vector<int32_t>& model) {
  // A literal that implies nothing is a gate that is defined one way, unless it is in about as many clauses
  // as those that do.
  constexpr size_t kGateShare = 3;
  Marks holds(formula_.literals());
  for (int32_t dimacs : model) {
    if (const Lit l = formula_.numbering().literal(dimacs); l >= 0) holds.insert(l);
  }
  const std::vector<Lit>& trail = assignment_.trail();
  const size_t root = trail.size();
  size_t strong = 0, degrees = 0;
  choices_.clear();
  owners_.assign(formula_.variables(), -1);
  for (Lit l : by_strength_) {
    if (!holds[l] || !assignment_.is_free(l)) continue;
    const size_t start = trail.size(), degree = formula_.degree(variable(l));
    if (!assignment_.assume(l)) break;
    if (trail.size() > start + 1) {
      ++strong;
      degrees += degree;
    }
    if (kGateShare * degree * strong < degrees) continue;
    for (size_t i = start; i < trail.size(); ++i) owners_[variable(trail[i])] = length(choices_);
    choices_.push_back(l);
  }
  assignment_.backtrack(root);
}

std::vector<int32_t> Neighbourhoods::kept(const std::vector<int32_t>& near, double share) {
  constexpr int kStepsPerChoice = 20;
  ASSERT(0 < share && share <= 1 && length(owners_) == formula_.variables());
  const Graph& graph = formula_.graph();
  const int wanted = std::min(length(choices_), 2 + static_cast<int>(share * length(choices_)));
  Marks is_freed(choices_.size());
  int freed = 0;
  // Each step of the walk goes on from one of the vertices that it has met.
  std::vector<int> met;
  auto meet = [&](int v) {
    if (v >= graph.literals) return;
    const int owner = owners_[variable(v)];
    if (owner >= 0 && !is_freed.insert(owner)) return;
    met.push_back(v);
    if (owner < 0) return;
    met.push_back(choices_[owner]);
    ++freed;
  };
  auto neighbour = [&](int v) { return graph[v].empty() ? v : graph[v][random_.below(length(graph[v]))]; };
  for (int32_t dimacs : near) {
    if (const Lit l = formula_.numbering().literal(dimacs); l >= 0) meet(l);
  }
  for (int steps = kStepsPerChoice * wanted; !met.empty() && freed < wanted && steps > 0; --steps) {
    const int next = neighbour(negated_if(random_.below(2), met[random_.below(length(met))]));
    meet(next < graph.literals ? next : neighbour(next));
  }
  while (freed < wanted) freed += is_freed.insert(random_.below(length(choices_)));
  std::vector<int32_t> rest;
  for (int i = 0; i < length(choices_); ++i) {
    if (!is_freed[i]) rest.push_back(formula_.numbering().dimacs(choices_[i]));
  }
  return rest;
}

}  // namespace symbreak
