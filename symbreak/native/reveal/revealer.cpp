#include "revealer.hpp"

#include <array>
#include <cstdio>

namespace symbreak {
namespace {

// With fewer variables on its boundary, a module cannot put them in any order. Diagrams recurse once for each.
constexpr int kSmallestBoundary = 3, kLargestBoundary = 4096;
// Fewer literals with different weights are an accident among gates.
constexpr size_t kFewestWeighted = 5;
// An at-most-one up to this size becomes clauses, so that it may still turn out to be a piece of a larger one.
constexpr int kMostPairs = 24;
// The work for a module: so much for each pair of a clause and a variable of the boundary.
constexpr int64_t kWorkPerPair = 16, kLeastWork = 2000;
// A step in a diagram against a visit of an edge.
constexpr int64_t kStepCost = 4;
constexpr int kMostLayers = 3, kMostCuts = 7;
constexpr int kThorough = 20;
constexpr double kSlightHub = 1.5, kPlainHub = 4;

// The sum as clauses, if it is a small at-most-one, or a clause or conjunction under some conditions.
std::optional<Lists> as_clauses(const Constraint& sum) {
  if (sum.role != Role::at_least) return std::nullopt;
  std::vector<Lit> enough, others;
  Integer total, lightest = sum.value;
  for (const Term& term : sum.terms) {
    (term.weight >= sum.value ? enough : others).push_back(term.literal);
    if (term.weight < sum.value) total += term.weight;
    lightest = std::min(lightest, term.weight);
  }
  Lists clauses;
  if (others.empty()) {
    clauses.add(enough);
  } else if (total - lightest < sum.value) {
    enough.push_back(0);
    for (Lit l : others) {
      enough.back() = l;
      clauses.add(enough);
    }
  } else if (enough.empty() && total == length(others) && sum.value == total - 1 && total <= kMostPairs) {
    for (size_t i = 0; i < others.size(); ++i) {
      for (size_t k = 0; k < i; ++k) clauses.add(std::array{others[k], others[i]});
    }
  } else {
    return std::nullopt;
  }
  return clauses;
}

bool is_accident(const Description& description) {
  return description.intricacy() > 1 && std::ranges::any_of(description.constraints, [](const Constraint& sum) {
           return sum.terms.size() < kFewestWeighted && !as_clauses(sum);
         });
}

}  // namespace

Revealer::Revealer(const Formula& formula, const std::vector<Var>& kept, Budget& work, Budget& misses)
    : clauses_(formula, kept),
      work_(work),
      misses_(misses),
      places_(formula.variables()),
      counts_(formula.variables()),
      members_(formula.variables()),
      touched_(formula.variables()) {}

bool Revealer::remove_aliases() {
  work_.spend(2 * clauses_.total());
  if (!symbreak::remove_aliases(clauses_)) return false;
  circuit_.reset();
  return true;
}

Helpers Revealer::guessed(Guess guess) {
  if (guess == Guess::relays) return relays(clauses_);
  if (!circuit_) {
    work_.spend(8 * clauses_.total());
    circuit_.emplace(clauses_);
  }
  if (guess == Guess::links) return links(clauses_, *circuit_);
  if (guess == Guess::parity_links) return parity_links(clauses_, circuit_->gates);
  if (guess == Guess::codes) return codes(clauses_, *circuit_);
  if (guess == Guess::knots) return knots(clauses_, *circuit_, {}, work_);
  const Helpers computed = wires(clauses_, *circuit_);
  return guess == Guess::wires ? computed : knots(clauses_, *circuit_, computed, work_);
}

bool Revealer::replace(Guess guess, bool thorough) {
  const Helpers helpers = guessed(guess);
  thorough_ = thorough;
  if (getenv("DBG")) fprintf(stderr, "guess %d: %d helpers, %d clauses\n", int(guess), length(helpers), clauses_.size());
  if (helpers.empty()) return false;
  own_ = Marks(clauses_.size());
  touched_.clear();
  Splitter splitter(clauses_);
  for (const Helpers& part : splitter.components(helpers)) search(part, splitter, guess <= Guess::wires_and_knots ? 0 : kMostCuts);
  join_alike();
  if (!clauses_.commit()) return false;
  work_.spend(3 * clauses_.total());
  circuit_.reset();
  return true;
}

// If the helpers as a whole encode nothing, some are the problem's own. The gentlest cut that applies comes first.
void Revealer::search(const Helpers& helpers, Splitter& splitter, int cuts) {
  if (work_.exhausted() || misses_.exhausted()) return;
  if (cuts == 0) {
    if (const Helpers rest = splitter.without_hubs(helpers, kPlainHub); rest.size() < helpers.size()) {
      for (const Helpers& part : splitter.components(rest)) search(part, splitter, 1);
      return;
    }
  }
  const Helpers joints = helpers.size() > 1 && cuts < kMostCuts ? splitter.joints(helpers, true) : Helpers();
  if (attempt(helpers, cuts > 0, length(joints)) || cuts >= kMostCuts || helpers.size() < 2) return;
  for (Var v : helpers) misses_.spend(4 * length(clauses_.of(v)));
  auto without = [&](Helpers joints, bool only_lowest) {
    auto depth = [&](Var v) { return circuit_->depths[v]; };
    const int lowest = joints.empty() ? 0 : depth(std::ranges::min(joints, {}, depth));
    members_.assign(joints);
    Helpers rest = helpers;
    std::erase_if(rest, [&](Var v) { return members_[v] && (!only_lowest || depth(v) == lowest); });
    return rest;
  };
  Helpers rest = without(joints, cuts < kMostLayers);
  auto is_whole = [&] { return rest.size() == helpers.size(); };
  if (is_whole()) rest = splitter.without_hubs(helpers, kSlightHub);
  for (int depth = 1; is_whole() && thorough_ && depth <= kMostLayers; ++depth)
    rest = splitter.without_shared(helpers, *circuit_, depth);
  if (is_whole() && thorough_) rest = without(splitter.joints(helpers, false), false);
  if (is_whole()) return;
  if (getenv("DBG")) fprintf(stderr, " cut %d: %d -> %d\n", cuts, length(helpers), length(rest));
  for (const Helpers& part : splitter.components(rest)) search(part, splitter, cuts + 1);
}

// Some encodings have parts that share no helper, such as the bits of a binary one.
void Revealer::join_alike() {
  for (const auto& [_, parts] : std::exchange(halves_, {})) {
    Helpers all;
    for (const Helpers& part : parts) all.insert(all.end(), part.begin(), part.end());
    if (parts.size() > 1) attempt(all, false, 0);
  }
  halves_.clear();
}

// Any variable that only these clauses mention is a helper too.
std::optional<Module> Revealer::module_of(const Helpers& helpers) {
  own_clauses_.clear();
  own_.clear();
  members_.clear();
  std::vector<Var> all;
  for (Var helper : helpers) {
    if (touched_[helper] || clauses_.pinned(helper)) return std::nullopt;
    for (int c : clauses_.of(helper)) {
      if (clauses_.removed(c)) return std::nullopt;
      if (!own_.insert(c)) continue;
      own_clauses_.push_back(c);
      work_.spend(2 * length(clauses_[c]));
      for (Lit l : clauses_[c]) {
        const Var v = variable(l);
        if (members_.insert(v)) {
          all.push_back(v);
          counts_[v] = 0;
        }
        ++counts_[v];
      }
    }
  }
  const auto inner = std::ranges::stable_partition(
      all, [&](Var v) { return clauses_.pinned(v) || touched_[v] || counts_[v] < length(clauses_.of(v)); });
  Module module{{}, length(all) - length(inner), all};
  if (module.boundary < kSmallestBoundary || module.boundary > kLargestBoundary) return std::nullopt;
  for (int i = 0; i < length(all); ++i) places_[all[i]] = i;
  std::vector<Lit> clause;
  for (int c : own_clauses_) {
    clause.clear();
    for (Lit l : clauses_[c]) clause.push_back(local(l));
    module.clauses.add(clause);
  }
  return module;
}

// The other clauses within the boundary. Encoders write some of those too.
std::vector<int> Revealer::context_of(const std::vector<Var>& boundary) {
  std::vector<int> context;
  for (int i = 0; i < length(boundary); ++i) places_[boundary[i]] = i;
  for (Var v : boundary) {
    diagrams_.spend(length(clauses_.of(v)) / kStepCost);
    for (int c : clauses_.of(v)) {
      if (variable(clauses_[c][0]) == v && !own_[c] &&
          std::ranges::all_of(clauses_[c], [&](Lit l) { return members_[variable(l)]; }))
        context.push_back(c);
    }
  }
  return context;
}

Function Revealer::function_of(int clause) {
  Function f = kFalse;
  for (Lit l : clauses_[clause])
    f = diagrams_.either(f, diagrams_.variable(places_[variable(l)]) ^ is_negative(l));
  return f;
}

// A piece of a larger module has few helpers, or has some of the larger one's on its boundary.
bool Revealer::looks_whole(const Module& module) const {
  if (!circuit_ || module.boundary < 8 || 2 * length(module.variables) < 3 * module.boundary) return false;
  return std::ranges::none_of(std::span(module.variables).first(module.boundary), [&](Var v) {
    return circuit_->depths[v] > 1 ||
           std::ranges::any_of(clauses_.of(v), [&](int c) { return own_[c] && circuit_->heads[c] == v; });
  });
}

bool Revealer::is_implied(Function f, int clause) {
  // One assignment that falsifies the clause settles most, where a conjunction would cost the whole diagram.
  const Function falsified = complement(function_of(clause));
  Function g = f;
  for (Function rest = falsified; !is_constant(g); diagrams_.spend(1)) {
    const Level at = std::max(diagrams_.level(g), diagrams_.level(rest));
    auto leads_on = [&](bool value) { return diagrams_.branch(rest, at, value) != kFalse; };
    const bool value = leads_on(true) && (!leads_on(false) || diagrams_.branch(g, at, false) == kFalse);
    g = diagrams_.branch(g, at, value);
    rest = diagrams_.branch(rest, at, value);
  }
  return g == kFalse && diagrams_.both(f, falsified) == kFalse;
}

bool Revealer::attempt(const Helpers& helpers, bool is_part, int joints) {
  std::optional<Module> module = module_of(helpers);
  if (!module) return false;
  auto hash_of = [&](size_t count) {
    const auto first = module->variables.begin();
    return std::accumulate(first, first + count, uint64_t{0}, [](uint64_t sum, Var v) { return sum + mix(v); });
  };
  const uint64_t hash = mix(hash_of(module->variables.size()), module->clauses.total());
  std::vector<Helpers>& alike = halves_[hash_of(module->boundary)];
  alike.push_back(helpers);
  if (failed_.contains(hash)) return false;

  const int64_t fair = (kLeastWork + kWorkPerPair * module->clauses.size() * module->boundary) * (thorough_ ? kThorough : 1);
  // Many joints are either a tree of gates, which is easy, or gates that are counted.
  const bool is_tree = 4 * joints >= module->boundary;
  diagrams_.reset(std::min({is_tree ? kLeastWork + module->clauses.size() * module->boundary : fair, work_.left() / kStepCost, misses_.left() / kStepCost / 2}));
  std::optional<Description> best;
  std::vector<Var> boundary;
  bool hard = false, deferred = false;
  try {
    order_boundary(*module, diagrams_);
    auto [f, variables] = project(*module, diagrams_);
    boundary = std::move(variables);
    best = describe(f, diagrams_, thresholds_);
    std::vector<int> context = context_of(boundary);
    Function said = f;
    auto try_with = [&](auto is_wanted) {
      if (best && best->intricacy() == 1) return;
      std::vector<Function> parts;
      for (int c : context) {
        if (is_wanted(c) && (clauses_[c].size() == 2 || length(context) <= module->clauses.size()))
          parts.push_back(function_of(c));
      }
      const Function g = diagrams_.both(f, diagrams_.all_of(parts));
      auto fuller = g == f ? std::nullopt : describe(g, diagrams_, thresholds_);
      if (!fuller || (best && fuller->intricacy() >= best->intricacy())) return;
      best = fuller;
      said = g;
    };
    if (!context.empty()) {
      const std::vector<char> hurts = harmful_literals(f, module->boundary, diagrams_);
      auto fits = [&](int c) { return std::ranges::none_of(clauses_[c], [&](Lit l) { return hurts[local(l)]; }); };
      try_with(fits);
      if (!best && !std::ranges::all_of(context, fits)) try_with([](int) { return true; });
    }
    if (best && is_accident(*best)) best.reset();
    deferred = best && !thorough_ && best->intricacy() > 1 && (is_part || !looks_whole(*module));
    if (deferred) best.reset();
    for (int c : context) {
      if (best && is_implied(said, c)) own_clauses_.push_back(c);
    }
  } catch (const TooHard&) {
    best.reset();
    hard = true;
  }
  if (getenv("DBG")) fprintf(stderr, "  module b=%d h=%d c=%d work=%ld %s %d\n", module->boundary, length(module->variables) - module->boundary, module->clauses.size(), diagrams_.work(), best ? "ok" : hard ? "hard" : "no", best ? best->intricacy() : 0);
  if (getenv("B")) { for (int i = 0; i < module->boundary; ++i) fprintf(stderr, " %d", clauses_.formula().numbering().dimacs(2 * module->variables[i])); fprintf(stderr, "\n"); }
  work_.spend(kStepCost * diagrams_.work());
  if (best) {
    alike.pop_back();
    install(boundary, *best);
  } else {
    misses_.spend(kStepCost * diagrams_.work() + module->clauses.total());
    if (!deferred && (thorough_ || !hard)) failed_.insert(hash);
  }
  return best.has_value();
}

void Revealer::install(const std::vector<Var>& boundary, Description description) {
  for (int c : own_clauses_) clauses_.remove(c);
  for (Var v : boundary) touched_.insert(v);
  for (Constraint& constraint : description.constraints) {
    for (Term& term : constraint.terms)
      term.literal = negated_if(is_negative(term.literal), positive(boundary[variable(term.literal)]));
    if (const std::optional<Lists> clauses = as_clauses(constraint)) {
      for (int c = 0; c < clauses->size(); ++c) clauses_.add((*clauses)[c]);
    } else {
      clauses_.add(constraint);
    }
  }
  found_.push_back(std::move(description));
}

bool may_have_encodings(const Formula& formula) {
  constexpr int kSamples = 2000, kRarest = 100;
  const int step = std::max(1, formula.variables() / kSamples);
  Marks beside(formula.variables());
  int sampled = 0, tight = 0;
  for (Var v = 0; v < formula.variables(); v += step) {
    if (!formula.occurs(v)) continue;
    ++sampled;
    // A helper has a binary clause, or two clauses that share another variable.
    bool found = !formula.partners(positive(v)).empty() || !formula.partners(negative(v)).empty();
    beside.clear();
    for (Lit l : {positive(v), negative(v)}) {
      for (int c : formula.clauses(l)) {
        found = found || std::ranges::any_of(formula.clause(c), [&](Lit m) { return m != l && !beside.insert(variable(m)); });
      }
    }
    tight += found || formula.rows(positive(v)).size() + formula.rows(negative(v)).size() == 2;
  }
  return tight * kRarest > sampled;
}

}  // namespace symbreak
