#include "looks.hpp"

#include <unordered_set>

namespace symbreak {
namespace {

// Whether most variables of the boundary have as many clauses outside as many others do.
bool is_uniform(const Verifier& verifier) {
  const int boundary = verifier.module().boundary;
  std::map<int, int> by_degree;
  for (Var v : verifier.boundary()) {
    const int degree = verifier.clauses_outside(v);
    if (degree > 2 || verifier.clauses().pinned(v)) ++by_degree[degree];
  }
  int alike = 0;
  for (auto [_, count] : by_degree) alike += 4 * count >= boundary ? count : 0;
  return 4 * alike >= 3 * boundary;
}

}  // namespace

// An encoding of a count has about as many auxiliaries as inputs or more, and little but gates if it is not
// monotone. If it hides a symmetry, then it has a copy, or its boundary is uniform.
Looks looks_of(const Verifier& verifier, const std::optional<Circuit>& circuit, int auxiliaries, int joints,
               bool has_copy) {
  const int64_t boundary = verifier.module().boundary;
  if (4 * joints >= boundary) return Looks::tree;
  if (!circuit || 3 * auxiliaries < 2 * boundary || !(has_copy || is_uniform(verifier))) return Looks::plain;
  if (verifier.is_monotone()) return auxiliaries >= 2 * boundary ? Looks::counter : Looks::adder;
  const std::vector<int>& own = verifier.own_clauses();
  const int64_t defining = std::ranges::count_if(own, [&](int c) { return circuit->heads[c] >= 0; });
  // Gates that do not feed each other add nothing up.
  std::unordered_set<int> depths;
  for (int c : own) {
    if (circuit->heads[c] >= 0) depths.insert(circuit->depths[circuit->heads[c]]);
  }
  if (depths.size() == 1 && !depths.contains(Circuit::kEndless)) return Looks::plain;
  return auxiliaries <= 4 * boundary * boundary && 2 * defining >= length(own) ? Looks::adder : Looks::plain;
}

bool looks_whole(const Verifier& verifier, const std::optional<Circuit>& circuit) {
  const Module& module = verifier.module();
  if (!circuit || module.boundary <= policy::kSmallestCount + 1 ||
      2 * length(module.variables) < 3 * module.boundary)
    return false;
  const std::unordered_set<Var> boundary(verifier.boundary().begin(), verifier.boundary().end());
  return std::ranges::none_of(boundary, [&](Var v) { return circuit->depths[v] > 1; }) &&
         std::ranges::none_of(verifier.own_clauses(),
                              [&](int c) { return boundary.contains(circuit->heads[c]); });
}

Auxiliaries missed_auxiliaries(const Verifier& verifier) {
  const Clauses& clauses = verifier.clauses();
  Auxiliaries missed(verifier.boundary().begin(), verifier.boundary().end());
  auto degree = [&](Var v) { return clauses.of(v).size(); };
  std::ranges::sort(missed, {}, degree);
  const size_t usual = degree(missed[missed.size() / 2]);
  auto is_slight = [&](Var v) { return clauses.is_free(v) && policy::kSlightHub * degree(v) <= usual; };
  std::erase_if(missed, [&](Var v) { return !is_slight(v) && !verifier.is_enclosed(v); });
  return 3 * missed.size() <= verifier.boundary().size() ? missed : Auxiliaries();
}

bool has_own_inputs(const Module& module, int auxiliaries) {
  return length(module.variables) - module.boundary - auxiliaries >
         module.boundary / 2 + auxiliaries / 16 + 2;
}

int64_t fair_steps(const Module& module, int auxiliaries, Looks looks, bool thorough) {
  const int64_t pairs = int64_t{module.clauses.size()} * std::min(module.boundary, 4 * auxiliaries);
  if (looks == Looks::tree) return policy::kLeastSteps + policy::kTreeSteps * pairs;
  const bool is_deep = thorough || looks >= Looks::adder;
  return policy::kLeastSteps + (is_deep ? policy::kThoroughSteps : policy::kQuickSteps) * pairs;
}

bool is_accident(const Description& description) {
  return description.intricacy() > 1 &&
         std::ranges::any_of(description.constraints, [](const Constraint& sum) {
           return length(sum.terms) + 1 < policy::kSmallestCount && !as_clauses(sum);
         });
}

}  // namespace symbreak
