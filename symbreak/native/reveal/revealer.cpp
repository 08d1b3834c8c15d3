#include "revealer.hpp"

namespace symbreak {
namespace {

// A step in a diagram against a visit of an edge.
constexpr int64_t kStepCost = 8;
// A module may take so many steps for each pair of a clause and a variable of the boundary, and some more.
constexpr int64_t kStepsPerPair = 16, kThoroughStepsPerPair = 320, kLeastSteps = 2000;
// Only so many of those variables count for each helper.
constexpr int kWidthPerHelper = 4;
// What each literal of a replaced module adds to the credit. Any circuit has small ones and chains of
// clauses.
constexpr int64_t kReward = 300, kSmallReward = 60, kSmallestCount = 6;
// What each literal of a circuit that is no encoding takes from it.
constexpr int64_t kCircuitFine = 30;
// A module that is not monotone may risk only this part of the stake.
constexpr int64_t kShareOfStake = 24;
// How often a module is cut, and how many layers of gates are taken off it one by one.
constexpr int kMostCuts = 7, kMostLayers = 3;
// A variable with so many times the clauses of a module's others is plainly no helper, or may be none.
constexpr double kPlainHub = 4, kSlightHub = 1.5;
constexpr int kFewestOutside = 3, kWidestGates = 256;
// Once so many modules of one size have failed in a row, the others are taken to be copies of them.
constexpr int kMostLosses = 2;
// Fewer literals with different weights are an accident among gates.
constexpr size_t kFewestWeighted = 5;
// With fewer variables on its boundary, a module cannot put them in any order.
constexpr int kSmallestBoundary = 3;

bool is_accident(const Description& description) {
  return description.intricacy() > 1 &&
         std::ranges::any_of(description.constraints, [](const Constraint& sum) {
           return sum.terms.size() < kFewestWeighted && !as_clauses(sum);
         });
}

uint64_t hash_of(std::span<const Var> variables) {
  return std::accumulate(variables.begin(), variables.end(), uint64_t{0},
                         [](uint64_t sum, Var v) { return sum + mix(v); });
}

int count_occurring(const Clauses& clauses) {
  return std::ranges::count_if(std::views::iota(0, clauses.variables()),
                               [&](Var v) { return clauses.occurs(v); });
}

}  // namespace

Revealer::Revealer(const Formula& formula, const std::vector<Var>& kept, Budget& work, Budget& credit,
                   int64_t stake)
    : clauses_(formula, kept),
      verifier_(clauses_),
      work_(work),
      credit_(credit),
      stake_(stake),
      occurring_(count_occurring(clauses_)) {}

double Revealer::share_removed() const {
  const int removed = credit_.left() > 0 ? occurring_ - count_occurring(clauses_) : helpers_replaced_;
  return removed / std::max<double>(occurring_, 1);
}

std::vector<Description> Revealer::found() const {
  auto remains = [&](const Constraint& constraint) {
    return std::ranges::all_of(constraint.terms,
                               [&](const Term& term) { return clauses_.occurs(variable(term.literal)); });
  };
  std::vector<Description> last;
  std::ranges::copy_if(found_, std::back_inserter(last), [&](const Description& each) {
    return std::ranges::all_of(each.constraints, remains);
  });
  return last;
}

void Revealer::pay(int64_t work) {
  work_.spend(work);
  if (has_begun_) credit_.spend(work);
}

void Revealer::forget_guesses() {
  pay(3 * clauses_.total());
  circuit_.reset();
  guesses_.clear();
}

bool Revealer::remove_aliases() {
  pay(clauses_.total());
  if (!symbreak::remove_aliases(clauses_)) return false;
  forget_guesses();
  return true;
}

const Helpers& Revealer::guessed(Guess guess) {
  if (guesses_.contains(guess)) return guesses_[guess];
  if (guess == Guess::all) return guesses_[guess] = unpinned(clauses_);
  if (guess == Guess::relays) return guesses_[guess] = relays(clauses_);
  if (!circuit_) {
    pay(6 * clauses_.total());
    circuit_.emplace(clauses_);
  }
  if (guess == Guess::wires) return guesses_[guess] = wires(clauses_, *circuit_);
  if (guess == Guess::links) return guesses_[guess] = links(clauses_, *circuit_);
  if (guess == Guess::parity_links) return guesses_[guess] = parity_links(clauses_, circuit_->gates);
  if (guess == Guess::codes) return guesses_[guess] = codes(clauses_, *circuit_);
  const int64_t allowed = 3 * credit_.left();
  Budget all(3 * allowed), misses(allowed);
  Helpers found =
      knots(clauses_, *circuit_, guess == Guess::knots ? Helpers() : guessed(Guess::wires), all, misses);
  work_.spend(3 * allowed - all.left());
  credit_.spend((allowed - misses.left()) / 6);
  return guesses_[guess] = std::move(found);
}

bool Revealer::replace(Guess guess, bool thorough) {
  if (is_spent()) return false;
  const Helpers& helpers = guessed(guess);
  has_begun_ |= guess == Guess::wires_and_knots;
  if (helpers.empty()) return false;
  is_sure_ = guess == Guess::all;
  thorough_ = thorough || is_sure_;
  Splitter splitter(clauses_);
  const bool may_cut = guess <= Guess::wires_and_knots;
  std::vector<Helpers> parts = splitter.components(helpers);
  std::ranges::stable_sort(parts, {}, &Helpers::size);
  for (size_t i = 0; i < parts.size(); ++i) {
    // Copies may differ by a few helpers that a guess has missed.
    auto is_copy = [&](size_t k) {
      return k > 0 && k < parts.size() && 64 * parts[k - 1].size() >= 63 * parts[k].size();
    };
    has_copy_ = is_copy(i) || is_copy(i + 1);
    search(parts[i], splitter, may_cut ? 0 : kMostCuts);
  }
  // Some encodings have parts that share no helper, such as the bits of a binary one.
  for (const auto& [_, alike] : std::exchange(alike_, {})) {
    Helpers all;
    for (const Helpers& part : alike) all.insert(all.end(), part.begin(), part.end());
    if (alike.size() > 1 && !is_spent()) attempt(all, false, 0);
  }
  alike_.clear();
  if (!clauses_.commit()) return false;
  forget_guesses();
  return true;
}

// If the helpers as a whole encode nothing, some are the problem's own. The gentlest cut that applies comes
// first.
void Revealer::search(const Helpers& helpers, Splitter& splitter, int cuts) {
  if (is_spent()) return;
  for (Var v : helpers) pay((has_copy_ ? 1 : 6) * length(clauses_.of(v)));
  Helpers rest = cuts == 0 ? splitter.without_hubs(helpers, kPlainHub) : helpers;
  auto is_whole = [&] { return rest.size() == helpers.size(); };
  if (is_whole()) {
    const bool may_cut = helpers.size() > 1 && cuts < kMostCuts;
    const Helpers joints = may_cut ? splitter.joints(helpers, true) : Helpers();
    if (attempt(helpers, cuts > 0, length(joints)) || !may_cut) return;
    rest = splitter.without(helpers, cuts < kMostLayers ? lowest(joints, *circuit_) : joints);
  }
  if (is_whole()) rest = splitter.without_hubs(helpers, kSlightHub);
  for (int depth = 1; is_whole() && thorough_ && depth <= kMostLayers; ++depth)
    rest = splitter.without_shared(helpers, *circuit_, depth);
  if (is_whole() && thorough_) rest = splitter.without(helpers, splitter.joints(helpers, false));
  if (is_whole()) return;
  for (const Helpers& part : splitter.components(rest)) search(part, splitter, cuts + 1);
}

// An encoding of a count has about as many helpers as inputs or more, and little but gates if it is not
// monotone. If it hides a symmetry, then it has a copy, or the variables of its boundary look alike from
// outside.
bool Revealer::is_promising(const Helpers& helpers) const {
  const Module& module = verifier_.module();
  if (!circuit_ || 3 * length(helpers) < 2 * module.boundary) return false;
  const std::vector<int>& own = verifier_.own_clauses();
  auto is_defining = [&](int c) { return circuit_->heads[c] >= 0; };
  const bool is_gates = module.boundary <= kWidestGates &&
                        length(helpers) <= 4 * module.boundary * module.boundary &&
                        2 * std::ranges::count_if(own, is_defining) >= length(own);
  if (!is_gates && !verifier_.is_monotone()) return false;
  if (has_copy_) return true;
  std::map<int, int> by_degree;
  for (Var v : verifier_.boundary()) {
    const int degree = verifier_.clauses_outside(v);
    if (degree >= kFewestOutside || clauses_.pinned(v)) ++by_degree[degree];
  }
  int alike = 0;
  for (auto [_, count] : by_degree) alike += 4 * count >= module.boundary ? count : 0;
  return 4 * alike >= 3 * module.boundary;
}

// A piece of a larger module has few helpers, or has some of the larger one's on its boundary.
bool Revealer::looks_whole() const {
  const Module& module = verifier_.module();
  if (!circuit_ || module.boundary < 8 || 2 * length(module.variables) < 3 * module.boundary) return false;
  const std::unordered_set<Var> boundary(verifier_.boundary().begin(), verifier_.boundary().end());
  return std::ranges::none_of(boundary, [&](Var v) { return circuit_->depths[v] > 1; }) &&
         std::ranges::none_of(verifier_.own_clauses(),
                              [&](int c) { return boundary.contains(circuit_->heads[c]); });
}

bool Revealer::attempt(const Helpers& helpers, bool is_part, int joints) {
  if (!verifier_.take(helpers)) return false;
  const Module& module = verifier_.module();
  if (!is_sure_ && module.boundary < kSmallestBoundary) return false;
  // With many inputs that nothing else mentions, this is a circuit in its own right.
  if (length(module.variables) - module.boundary - length(helpers) >
      module.boundary / 2 + length(helpers) / 16 + 2) {
    credit_.spend(kCircuitFine * module.clauses.total());
    return false;
  }
  const uint64_t hash = mix(hash_of(module.variables), module.clauses.total());
  std::vector<Helpers>& alike = alike_[hash_of(verifier_.boundary())];
  alike.push_back(helpers);
  int& losses =
      losses_[mix(mix(module.boundary, module.variables.size()), 2 * module.clauses.total() + thorough_)];
  if (failed_.contains(hash) || losses >= kMostLosses) return false;
  ++losses;

  // Many joints are either a tree of gates, which is easy, or gates that are counted.
  const bool is_tree = 4 * joints >= module.boundary;
  const bool may_risk = !is_tree && is_promising(helpers),
             is_monotone = may_risk && length(helpers) >= 2 * module.boundary && verifier_.is_monotone();
  const int64_t per_pair = is_tree ? 1 : thorough_ || is_monotone ? kThoroughStepsPerPair : kStepsPerPair;
  const int width = std::min(module.boundary, kWidthPerHelper * length(helpers));
  const int64_t fair = kLeastSteps + per_pair * module.clauses.size() * width;
  const int64_t stake = is_monotone ? stake_ : may_risk ? stake_ / kShareOfStake : 0;
  const int64_t means = std::min(work_.left(), std::max(stake, credit_.left() / 2));
  std::optional<Verdict> verdict;
  bool is_final = true;
  try {
    verdict = verifier_.verdict(std::min(fair, means / kStepCost));
  } catch (const TooHard&) {
    is_final = thorough_ || is_monotone;
  }
  const int64_t cost = kStepCost * verifier_.steps();
  work_.spend(cost);
  if (verdict && (is_sure_ || !is_accident(verdict->description))) {
    losses = -kMostLosses;
    if (!thorough_ && verdict->description.intricacy() > 1 && (is_part || !looks_whole())) {
      // The thorough search will take it, if nothing better comes first.
      credit_.spend(-std::min(2 * cost, kReward * module.clauses.total()));
      return false;
    }
    alike.pop_back();
    const bool is_count = module.boundary >= kSmallestCount && length(verdict->clauses) >= module.boundary;
    credit_.spend(-(is_count ? kReward : kSmallReward) * module.clauses.total());
    helpers_replaced_ += length(module.variables) - module.boundary;
    install(std::move(*verdict));
    return true;
  }
  if (is_final) failed_.insert(hash);
  if (stake > credit_.left() / 2) {
    stake_ = std::max(stake_ - (is_monotone ? 4 : 3 * kShareOfStake) * cost, stake_ / 4);
  } else {
    credit_.spend(cost);
  }
  return false;
}

void Revealer::install(Verdict verdict) {
  for (int c : verdict.clauses) clauses_.remove(c);
  for (const Constraint& constraint : verdict.description.constraints) {
    if (const std::optional<Lists> clauses = as_clauses(constraint)) {
      for (int c = 0; c < clauses->size(); ++c) clauses_.add((*clauses)[c]);
    } else {
      clauses_.add(constraint);
    }
  }
  found_.push_back(std::move(verdict.description));
}

}  // namespace symbreak
