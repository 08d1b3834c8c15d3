#include "walk.hpp"

#include <array>
#include <utility>

namespace symbreak {
namespace {

constexpr int64_t kFirstWeight = 1000;
// A donor that has gained weight gives these thousandths of its weight and of the first weight. Any other
// gives all.
constexpr int64_t kOwnShare = 75, kFirstShare = 175;
constexpr int kRandomDonorOneIn = 10;
constexpr int kDonorDraws = 100;
constexpr size_t kComparedVariables = 100;

}  // namespace

void Walk::Set::set(int item, bool is_member) {
  if (is_member == (places_[item] >= 0)) return;
  if (is_member) {
    places_[item] = length(members_);
    return members_.push_back(item);
  }
  places_[members_[places_[item]] = members_.back()] = places_[item];
  places_[item] = -1;
  members_.pop_back();
}

Walk::Walk(const Formula& formula, uint64_t seed) : gains_(formula.variables()), seed_(mix(seed)) {
  ASSERT(formula.constraints().empty());
  std::vector<std::vector<int>> with(formula.literals());
  auto add = [&](std::span<const Lit> clause) {
    ASSERT(!clause.empty());
    for (Lit l : clause) with[literals_.neighbours.emplace_back(l)].push_back(literals_.size());
    literals_.end_vertex();
  };
  for (Lit l = 0; l < formula.literals(); ++l) {
    for (Lit partner : formula.partners(l)) {
      if (l < partner) add(std::array{l, partner});
    }
  }
  for (int v : formula.clauses()) add(formula.clause(v));
  for (const std::vector<int>& each : with) {
    clauses_of_.neighbours.insert(clauses_of_.neighbours.end(), each.begin(), each.end());
    clauses_of_.end_vertex();
  }
  clauses_.assign(literals_.size(), {kFirstWeight});
  false_ = Set(literals_.size());
  improving_ = Set(formula.variables());
  for (Var v = 0; v < formula.variables(); ++v) {
    for (int c : clauses_of_[values_.emplace_back(negated_if(random() & 1, positive(v)))]) {
      ++clauses_[c].true_count;
      clauses_[c].true_variables ^= v;
    }
  }
  for (int c = 0; c < literals_.size(); ++c) {
    false_.set(c, clauses_[c].true_count == 0);
    add_to_gains(c, kFirstWeight);
  }
}

bool Walk::run(Budget& budget) {
  while (!false_.members().empty() && !budget.exhausted()) {
    improving_.members().empty() ? shift_weights() : flip(best_variable());
    budget.spend(std::exchange(work_, 0));
  }
  return false_.members().empty();
}

void Walk::add_to_gains(int c, int64_t weight) {
  if (clauses_[c].true_count == 1) add_gain(clauses_[c].true_variables, -weight);
  if (clauses_[c].true_count > 0) return;
  for (Lit l : literals_[c]) add_gain(variable(l), weight);
  work_ += length(literals_[c]);
}

Var Walk::best_variable() {
  const std::vector<Var>& all = improving_.members();
  const size_t first = random() % all.size(), count = std::min(all.size(), kComparedVariables);
  Var best = all[first];
  for (size_t i = 1, at = first; i < count; ++i) {
    if (++at == all.size()) at = 0;
    if (gains_[all[at]] > gains_[best]) best = all[at];
  }
  work_ += count;
  return best;
}

void Walk::flip(Var v) {
  values_[v] = negation(values_[v]);
  for (int step : {1, -1}) {
    const auto changed = clauses_of_[negated_if(step < 0, values_[v])];
    for (int c : changed) {
      Clause& clause = clauses_[c];
      const bool matters = std::min(clause.true_count, clause.true_count + step) <= 1;
      if (matters) add_to_gains(c, -clause.weight);
      clause.true_count += step;
      clause.true_variables ^= v;
      if (!matters) continue;
      add_to_gains(c, clause.weight);
      false_.set(c, clause.true_count == 0);
    }
    work_ += 1 + 2 * length(changed);
  }
}

// The heaviest true neighbour, and at times any true clause. It has at least the first weight, or is -1.
int Walk::donor_for(int clause) {
  int donor = -1;
  if (random() % kRandomDonorOneIn) {
    int64_t heaviest = kFirstWeight - 1;
    for (Lit l : literals_[clause]) {
      for (int c : clauses_of_[l]) {
        if (clauses_[c].weight > heaviest && clauses_[c].true_count) heaviest = clauses_[donor = c].weight;
      }
      work_ += length(clauses_of_[l]);
    }
  }
  for (int draw = 0; donor < 0 && draw < kDonorDraws; ++draw, work_ += 4) {
    const int c = static_cast<int>(random() % clauses_.size());
    if (clauses_[c].true_count && clauses_[c].weight >= kFirstWeight) donor = c;
  }
  return donor;
}

// If no clause can give weight, a random flip keeps the walk moving.
void Walk::shift_weights() {
  bool has_shifted = false;
  for (int c : false_.members()) {
    const int donor = donor_for(c);
    if (donor < 0) continue;
    const int64_t weight = clauses_[donor].weight,
                  gift = weight == kFirstWeight ? weight
                                                : (kOwnShare * weight + kFirstShare * kFirstWeight) / 1000;
    clauses_[donor].weight -= gift;
    add_to_gains(donor, -gift);
    clauses_[c].weight += gift;
    add_to_gains(c, gift);
    has_shifted = true;
  }
  if (has_shifted) return;
  const auto clause = literals_[false_.members()[random() % false_.members().size()]];
  flip(variable(clause[random() % clause.size()]));
}

}  // namespace symbreak
