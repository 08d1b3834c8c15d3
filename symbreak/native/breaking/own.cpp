#include "own.hpp"

#include "symbreak/native/groups/dense.hpp"
#include "symbreak/native/simplify/assignment.hpp"

namespace symbreak {
namespace {

constexpr size_t kLargestDefinition = 200;  // clauses
constexpr int kDefinitionBranches = 200;

using Remainders = std::vector<std::vector<Lit>>;

// Whether the clauses are seen to have no model, within so many branches.
bool are_contradictory(const Remainders& clauses, int& branches) {
  if (clauses.empty() || --branches < 0) return false;
  const auto& shortest = *std::ranges::min_element(clauses, {}, &std::vector<Lit>::size);
  if (shortest.empty()) return true;
  for (Lit l : {shortest[0], negation(shortest[0])}) {
    Remainders rest;
    for (const auto& clause : clauses) {
      if (std::ranges::find(clause, l) == clause.end()) std::erase(rest.emplace_back(clause), negation(l));
    }
    if (!are_contradictory(rest, branches)) return false;
  }
  return true;
}

}  // namespace

bool is_gate(const Formula& formula, Var v, const std::function<bool(Var)>& may_be_input) {
  auto is_input = [&](Lit l) { return variable(l) == v || may_be_input(variable(l)); };
  Remainders definition;
  int sides_with_constraints = 0;
  for (Lit l : {positive(v), negative(v)}) {
    size_t defining = 0;
    bool has_constraint = false;
    auto take = [&](std::span<const Lit> clause) {
      if (!std::ranges::all_of(clause, is_input)) return;
      ++defining;
      if (definition.size() < kLargestDefinition)
        std::erase(definition.emplace_back(clause.begin(), clause.end()), l);
    };
    for (const Lit& partner : formula.partners(l)) take({&partner, 1});
    for (int vertex : formula.clauses(l)) take(formula.clause(vertex));
    for (int vertex : formula.memberships(l)) {
      bool on_inputs = formula.role(formula.owner(vertex)) != Role::soft;
      formula.for_each_term(formula.owner(vertex), [&](Lit m, const Integer&) { on_inputs &= is_input(m); });
      defining += on_inputs;
      has_constraint |= on_inputs;
    }
    if (defining > 0 && defining == formula.graph()[l].size()) return true;
    sides_with_constraints += has_constraint;
  }
  int branches = kDefinitionBranches;
  return sides_with_constraints == 2 || are_contradictory(definition, branches);
}

bool is_plain_gate(const Formula& formula, Var v) {
  return is_gate(formula, v, [&](Var input) { return formula.degree(input) > formula.degree(v); });
}

std::vector<std::vector<Var>> layers_of_gates(const Formula& formula, const std::vector<Var>& known,
                                              Budget& budget) {
  Marks is_known(formula.variables());
  is_known.assign(known);
  std::vector<std::vector<Var>> layers;
  while (!budget.exhausted()) {
    std::vector<Var> layer;
    for (Var v = 0; v < formula.variables(); ++v) {
      if (!is_known[v] && is_gate(formula, v, [&](Var input) { return is_known[input]; })) layer.push_back(v);
    }
    if (layer.empty()) break;
    for (Var v : layers.emplace_back(std::move(layer))) is_known.insert(v);
    budget.spend(formula.size());
  }
  return layers;
}

std::vector<Lit> implied_by_chance(const Formula& formula, std::vector<Var> variables) {
  Assignment assignment(formula, false);
  Random random;
  std::vector<Lit> implied;
  for (bool consistent = !assignment.refuted(); consistent && !variables.empty();) {
    std::swap(variables[random.below(length(variables))], variables.back());
    const Lit l = negated_if(random.below(2), positive(variables.back()));
    variables.pop_back();
    if (!assignment.is_free(l)) continue;
    const size_t decision = assignment.trail().size();
    consistent = assignment.assume(l);
    implied.insert(implied.end(), assignment.trail().begin() + decision + 1, assignment.trail().end());
  }
  return implied;
}

}  // namespace symbreak
