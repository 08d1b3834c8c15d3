// Chooses decisions.
//
// If the free literals of a clause are all images of each other under the symmetries of the assignment, then
// making any one of them true loses no generality: what is learned below it refutes the others too. Short
// proofs start with as many such decisions as there are, and activity takes over after them.
#include <cmath>
#include <set>

#include "solver.hpp"

namespace zap {

// A literal that falsifies many short clauses, like a pigeon in a hole, leads to learned clauses whose images
// say much. Without symmetry, the sign that satisfies those clauses is the better guess.
void Solver::choose_phases() {
  const bool symmetric = std::ranges::any_of(input_premises_, [](const Premise& p) {
    return p.group->log2_order() > policy::kLog2OrderForSymmetricPhases;
  });
  std::vector<double> weights(states_.size());
  for (Ref ref : inputs_) {
    for (Lit l : arena_[ref]) weights[l] += std::ldexp(1, -std::min(arena_[ref].size, 30));
  }
  for (Var v = 0; v < length(phases_); ++v) {
    const double difference = weights[positive(v)] - weights[negative(v)];
    if (difference != 0) phases_[v] = (difference > 0) == symmetric;
  }
}

// The clauses whose literals are in one orbit, but perhaps for one that guards them.
void Solver::find_choices() {
  choices_.clear();
  if (!context_.switches.symmetric_branching) return;
  auto is_product = [](const Premise& p) {
    return p.group->young() && !p.group->young()->tuples->is_plain();
  };
  if (!context_.switches.fast_paths || std::ranges::none_of(input_premises_, is_product)) return;
  branching_group_ = only_group_ ? only_group_ : product_extensions(input_premises_, context_.meter);
  if (!branching_group_ || !branching_group_->young()) return;
  const std::shared_ptr<const Tuples>& tuples = branching_group_->young()->tuples;
  branching_twins_ = Twins::of(tuples, context_);
  auto is_preferred = [&](Lit l) { return std::ranges::binary_search(preferred_, variable(l)); };
  for (Ref ref : inputs_) {
    const std::span<const Lit> literals = arena_[ref].literals();
    if (length(literals) < policy::kShortestChoice) continue;
    std::vector<Tuples::Atom> atoms;
    for (Lit l : literals) {
      if (const std::optional<Tuples::Atom> atom = tuples->atom(l)) atoms.push_back(*atom);
    }
    if (atoms.size() < literals.size()) continue;
    auto alike = [&](int i) {
      return std::ranges::count(atoms, atoms[i].predicate, &Tuples::Atom::predicate);
    };
    if (std::max(alike(0), alike(1)) < std::max(policy::kShortestChoice, length(atoms) - 1)) continue;
    choices_.push_back(
        {{literals.begin(), literals.end()}, std::move(atoms), std::ranges::any_of(literals, is_preferred)});
  }
  std::ranges::stable_sort(choices_, std::greater(),
                           [](const Choice& c) { return std::pair(c.preferred, c.literals.size()); });
  choices_.resize(std::min(choices_.size(), policy::kMostChoices));
}

Sweep Solver::planned_sweep() {
  Sweep sweep;
  for (Ref ref : inputs_) sweep.consider(arena_[ref].literals(), *groups_[arena_[ref].group], context_.meter);
  for (const OrbitPtr& orbit : input_orbits_) sweep.consider(orbit->base, *orbit->group, context_.meter);
  sweep.plan();
  return sweep;
}

Rows Solver::planned_rows() const {
  if (!branching_group_ || !branching_group_->young()) return {};
  return rows_of(*branching_group_->young()->tuples, order_ == Order::negated_rows);
}

Lit Solver::next_in_plan() {
  const auto open = std::ranges::find(plan_, kUnvalued, [&](Lit l) { return states_[l]; });
  context_.meter.add(open - plan_.begin());
  return open == plan_.end() ? -1 : *open;
}

// By the ground instances alone. A conflict counts most.
int Solver::count_implied(Lit l) {
  ASSERT(propagated_ == length(trail_));
  const int before = length(trail_);
  const uint8_t phase = phases_[variable(l)];
  open_level();
  assign(l, kNoRef);
  const int implied = propagate_instances() == kNoRef ? length(trail_) - before : INT32_MAX;
  backtrack(level() - 1);
  phases_[variable(l)] = phase;
  return implied;
}

Lit Solver::choose_symmetric_branch() {
  const Young& young = *branching_group_->young();
  branching_twins_->classify(query(0));
  auto orbit_of = [&](const Tuples::Atom& atom) {
    std::array<uint64_t, 2> hash{mix(atom.predicate, atom.sign), 0};
    const bool unordered = young.tuples->predicates()[atom.predicate].unordered;
    for (int i = 0; i < young.tuples->arity(atom); ++i) {
      hash[1] +=
          mix(mix(branching_twins_->twin(atom.points[i]), young.classes[atom.points[i]]), unordered ? 0 : i);
    }
    return hash;
  };
  std::set<std::array<uint64_t, 2>> tried;
  std::vector<std::pair<bool, Lit>> candidates;
  for (const Choice& choice : choices_) {
    context_.meter.add(10);
    int first = -1, i = 0;
    for (; i < length(choice.literals) && states_[choice.literals[i]] != kTrue; ++i) {
      if (states_[choice.literals[i]] == kFalse) continue;
      if (first < 0) first = i;
      if (orbit_of(choice.atoms[i]) != orbit_of(choice.atoms[first])) break;
    }
    if (i < length(choice.literals) || first < 0 || !tried.insert(orbit_of(choice.atoms[first])).second)
      continue;
    candidates.emplace_back(choice.preferred, choice.literals[first]);
    if (length(candidates) == policy::kMostProbes) break;
  }
  std::tuple<bool, int, Lit> best(false, 0, -1);
  for (auto [preferred, l] : candidates) best = std::max(best, std::tuple(preferred, count_implied(l), l));
  return std::get<2>(best);
}

// Returns -1 if every variable has a value.
Lit Solver::choose_branch() {
  ASSERT(symmetric_levels_ <= level());
  if ((!plan_.empty() || !choices_.empty()) && level() == symmetric_levels_ &&
      length(trail_) != barren_trail_) {
    if (const Lit l = plan_.empty() ? choose_symmetric_branch() : next_in_plan(); l >= 0) {
      ++symmetric_levels_;
      return l;
    }
    barren_trail_ = length(trail_);
  }
  decided_at_ = context_.meter.work();
  while (!activities_.empty()) {
    const Var v = activities_.pop();
    if (states_[positive(v)] == kUnvalued) return negated_if(phases_[v], positive(v));
  }
  return -1;
}

}  // namespace zap
