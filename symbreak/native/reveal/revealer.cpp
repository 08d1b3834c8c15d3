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
constexpr int64_t kWorkPerPair = 40, kLeastWork = 2000;
// A step in a diagram against a visit of an edge.
constexpr int64_t kStepCost = 4;
constexpr int kDeepestShared = 3;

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

bool is_large(const Module& module) {
  return module.boundary >= 8 && 2 * length(module.variables) >= 3 * module.boundary;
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
  if (guess == Guess::codes) return codes(clauses_, *circuit_);
  if (guess == Guess::knots) return knots(clauses_, {}, work_);
  const Helpers computed = wires(clauses_, *circuit_);
  return guess == Guess::wires ? computed : knots(clauses_, computed, work_);
}

bool Revealer::replace(Guess guess, bool small) {
  const Helpers helpers = guessed(guess);
  small_ = small;
  if (getenv("DBG")) fprintf(stderr, "guess %d: %d helpers, %d clauses\n", int(guess), length(helpers), clauses_.size());
  if (helpers.empty()) return false;
  own_ = Marks(clauses_.size());
  touched_.clear();
  Splitter splitter(clauses_);
  for (const Helpers& part : splitter.components(helpers)) search(part, splitter, guess <= Guess::wires_and_knots ? 0 : -1);
  join_alike();
  if (!clauses_.commit()) return false;
  work_.spend(3 * clauses_.total());
  circuit_.reset();
  return true;
}

// If the helpers as a whole encode nothing, some are the problem's own. Each stage cuts at more of them.
void Revealer::search(const Helpers& helpers, Splitter& splitter, int stage) {
  if (work_.exhausted() || misses_.exhausted() || attempt(helpers) || stage < 0) return;
  for (; stage < (small_ ? kDeepestShared + 2 : 1) && helpers.size() > 1; ++stage) {
    const Helpers rest = stage == 0                ? splitter.without_joints(helpers, true)
                         : stage <= kDeepestShared ? splitter.without_shared(helpers, *circuit_, stage)
                                                   : splitter.without_joints(helpers, false);
    for (Var v : helpers) misses_.spend(2 * length(clauses_.of(v)));
    if (rest.size() == helpers.size()) continue;
    if (getenv("DBG")) fprintf(stderr, " stage %d: %d -> %d\n", stage, length(helpers), length(rest));
    for (const Helpers& part : splitter.components(rest)) search(part, splitter, stage ? 0 : 1);
    return;
  }
}

// Some encodings have parts that share no helper, such as the bits of a binary one.
void Revealer::join_alike() {
  for (const auto& [_, parts] : std::exchange(halves_, {})) {
    Helpers all;
    for (const Helpers& part : parts) all.insert(all.end(), part.begin(), part.end());
    if (parts.size() > 1) attempt(all);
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
std::vector<int> Revealer::context_of(const Module& module) {
  std::vector<int> context;
  for (int i = 0; i < module.boundary; ++i) places_[module.variables[i]] = i;
  for (Var v : std::span(module.variables).first(module.boundary)) {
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
    f = diagrams_.either(f, diagrams_.variable(places_[variable(l)] * kSpacing) ^ is_negative(l));
  return f;
}

bool Revealer::attempt(const Helpers& helpers) {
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

  const int64_t fair = kLeastWork + (getenv("W") ? atoi(getenv("W")) : kWorkPerPair) * module->clauses.size() * module->boundary;
  diagrams_.reset(std::min({fair, work_.left() / kStepCost, misses_.left() / kStepCost / 2}));
  std::optional<Description> best;
  bool hard = false;
  try {
    order_boundary(*module, diagrams_);
    const Function f = project(*module, diagrams_);
    best = describe(f, diagrams_, thresholds_);
    std::vector<int> context = context_of(*module);
    const auto implied = [&](Function g) {
      return std::ranges::partition(context, [&](int c) { return diagrams_.both(g, complement(function_of(c))) == kFalse; });
    };
    Function said = f;
    if (!context.empty() && (!best || best->intricacy() > 1) && length(context) <= module->clauses.size()) {
      const std::vector<char> hurts = harmful_literals(f, module->boundary, diagrams_);
      for (int c : context) {
        if (std::ranges::none_of(clauses_[c], [&](Lit l) { return hurts[local(l)]; }))
          said = diagrams_.both(said, function_of(c));
      }
      auto fuller = said == f ? std::nullopt : describe(said, diagrams_, thresholds_);
      if (fuller && (!best || fuller->intricacy() < best->intricacy())) {
        best = fuller;
      } else {
        said = f;
      }
    }
    if (best && is_accident(*best)) best.reset();
    if (best && !small_ && best->intricacy() > 1 && !is_large(*module)) return false;
    if (best) {
      const auto others = implied(said);
      own_clauses_.insert(own_clauses_.end(), context.begin(), others.begin());
    }
  } catch (const TooHard&) {
    best.reset();
    hard = true;
  }
  if (getenv("DBG")) fprintf(stderr, "  module b=%d h=%d c=%d work=%ld %s %d\n", module->boundary, length(module->variables) - module->boundary, module->clauses.size(), diagrams_.work(), best ? "ok" : hard ? "hard" : "no", best ? best->intricacy() : 0);
  work_.spend(kStepCost * diagrams_.work());
  if (best) {
    alike.pop_back();
    install(*module, *best);
  } else {
    misses_.spend(kStepCost * diagrams_.work() + module->clauses.total());
    failed_.insert(hash);
  }
  return best.has_value();
}

void Revealer::install(const Module& module, Description description) {
  for (int c : own_clauses_) clauses_.remove(c);
  for (Var v : module.variables) touched_.insert(v);
  for (Constraint& constraint : description.constraints) {
    for (Term& term : constraint.terms)
      term.literal = negated_if(is_negative(term.literal), positive(module.variables[variable(term.literal)]));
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
