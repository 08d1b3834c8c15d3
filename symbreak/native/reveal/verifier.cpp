#include "verifier.hpp"

#include "automaton.hpp"

namespace symbreak {

Verifier::Verifier(const Clauses& clauses, Budget& timer)
    : clauses_(clauses),
      diagrams_(timer),
      places_(clauses.variables()),
      counts_(clauses.variables()),
      members_(clauses.variables()) {}

bool Verifier::take(const std::vector<Var>& auxiliaries) {
  if (own_.size() < static_cast<size_t>(clauses_.size())) own_ = Marks(clauses_.size());
  own_clauses_.clear();
  own_.clear();
  members_.clear();
  std::vector<Var> all;
  auto take_clauses_of = [&](Var auxiliary) {
    for (int c : clauses_.of(auxiliary)) {
      if (!own_.insert(c)) continue;
      own_clauses_.push_back(c);
      for (Lit l : clauses_[c]) {
        if (members_.insert(variable(l))) counts_[all.emplace_back(variable(l))] = 0;
        ++counts_[variable(l)];
      }
    }
  };
  if (!std::ranges::all_of(auxiliaries, [&](Var v) { return clauses_.is_free(v); })) return false;
  std::ranges::for_each(auxiliaries, take_clauses_of);
  if (std::ranges::any_of(own_clauses_, [&](int c) { return clauses_.removed(c); })) return false;
  const auto inner = std::ranges::stable_partition(
      all, [&](Var v) { return !clauses_.is_free(v) || counts_[v] < length(clauses_.of(v)); });
  module_ = {{}, length(all) - length(inner), all};
  if (module_.boundary > policy::kLargestBoundary) return false;
  for (int i = 0; i < length(all); ++i) places_[all[i]] = i;
  std::vector<Lit> clause;
  for (int c : own_clauses_) {
    clause.clear();
    for (Lit l : clauses_[c]) clause.push_back(local(l));
    module_.clauses.add(clause);
  }
  return true;
}

// The other clauses within the boundary, whose variables now get their levels as places.
std::vector<int> Verifier::context_of(const std::vector<Var>& boundary) {
  std::vector<int> context;
  for (int i = 0; i < length(boundary); ++i) places_[boundary[i]] = i;
  for (Var v : boundary) {
    diagrams_.spend(length(clauses_.of(v)) / 8);
    for (int c : clauses_.of(v)) {
      if (variable(clauses_[c][0]) == v && !own_[c] &&
          std::ranges::all_of(clauses_[c], [&](Lit l) { return members_[variable(l)]; }))
        context.push_back(c);
    }
  }
  return context;
}

Function Verifier::function_of(int clause) {
  std::vector<Function> parts;
  for (Lit l : clauses_[clause]) parts.push_back(diagrams_.variable(places_[variable(l)]) ^ !is_negative(l));
  return complement(diagrams_.all_of(parts));
}

bool Verifier::is_implied(Function f, int clause) {
  // One assignment that falsifies the clause settles most, where a conjunction would cost the whole diagram.
  const Function falsified = complement(function_of(clause));
  Function g = f;
  int steps = 0;
  for (Function rest = falsified; !is_constant(g); ++steps) {
    const Level at = std::max(diagrams_.level(g), diagrams_.level(rest));
    auto leads_on = [&](bool value) { return diagrams_.branch(rest, at, value) != kFalse; };
    const bool value = leads_on(true) && (!leads_on(false) || diagrams_.branch(g, at, false) == kFalse);
    g = diagrams_.branch(g, at, value);
    rest = diagrams_.branch(rest, at, value);
  }
  diagrams_.spend(steps / 8);
  return g == kFalse && diagrams_.both(f, falsified) == kFalse;
}

std::optional<Verdict> Verifier::verdict(Limits limits) {
  diagrams_.reset(limits.along_tree);
  try {
    const auto projection = project_along_tree(module_, diagrams_);
    // A count takes no more to describe than a few times what it took to project.
    diagrams_.allow(projection ? 4 * diagrams_.work() + limits.describing
                               : diagrams_.work() + limits.quantifying);
    return described(projection ? *projection : project_by_quantifying(module_, diagrams_));
  } catch (const TooHard&) {
    return std::nullopt;
  }
}

std::optional<Verdict> Verifier::described(const Projection& projection) {
  const Function f = projection.function;
  std::optional<Description> best = describe(f, diagrams_, thresholds_);
  const std::vector<int> context = context_of(projection.variables);

  // Encoders also write clauses without an auxiliary. Those that make the constraint plainer are taken to be
  // such.
  Function said = f;
  auto try_with = [&](auto is_wanted) {
    std::vector<Function> parts;
    for (int c : context) {
      if (is_wanted(c) && (clauses_[c].size() == 2 || context.size() <= own_clauses_.size()))
        parts.push_back(function_of(c));
    }
    const Function g = diagrams_.both(f, diagrams_.all_of(parts));
    const auto fuller = g == f ? std::nullopt : describe(g, diagrams_, thresholds_);
    if (!fuller || (best && fuller->intricacy() >= best->intricacy())) return;
    best = fuller;
    said = g;
  };
  if (!context.empty() && (!best || best->intricacy() > 1)) {
    const std::vector<char> harms = harmful_literals(f, module_.boundary, diagrams_);
    auto fits = [&](int c) {
      return std::ranges::none_of(clauses_[c], [&](Lit l) { return harms[local(l)]; });
    };
    try_with(fits);
    if (!best && !std::ranges::all_of(context, fits)) try_with([](int) { return true; });
  }
  if (!best) return std::nullopt;

  Verdict verdict{std::move(*best), own_clauses_, projection.definitions, projection.variables};
  std::ranges::copy_if(context, std::back_inserter(verdict.clauses),
                       [&](int c) { return is_implied(said, c); });
  for (Constraint& constraint : verdict.description.constraints) {
    for (Term& term : constraint.terms)
      term.literal =
          negated_if(is_negative(term.literal), positive(projection.variables[variable(term.literal)]));
  }
  ASSERT(diagrams_.level(said) < module_.boundary);
  return verdict;
}

}  // namespace symbreak
