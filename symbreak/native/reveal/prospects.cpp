#include "prospects.hpp"

#include "splitter.hpp"
#include "symbreak/native/detect/rigid.hpp"

namespace symbreak {
namespace {

// The share of evenly spaced variables that pass the test. Fewer variables than samples are all looked at.
template <class Test>
double share_of_variables(const Formula& formula, Test test) {
  int sampled = 0, passed = 0;
  for (Var v = 0; v < formula.variables(); v += std::max(1, formula.variables() / policy::kSamples)) {
    if (!formula.occurs(v)) continue;
    ++sampled;
    passed += test(v);
  }
  return passed / std::max<double>(sampled, 1);
}

// An auxiliary has few clauses or only binary ones. It has a binary clause, or two that share another
// variable, unless it only joins two clauses or stands for another literal.
bool may_be_auxiliary(const Formula& formula, Var v, Marks& beside) {
  const size_t rows = formula.rows(positive(v)).size() + formula.rows(negative(v)).size(),
               degree = formula.degree(v);
  auto is_alias = [&](Lit l) { return formula.graph()[l].size() == 1 && formula.rows(l).empty(); };
  if (rows == 0 || degree == 2 || is_alias(positive(v)) || is_alias(negative(v))) return true;
  beside.clear();
  for (Lit partner : formula.partners(positive(v))) beside.insert(negation(partner));
  if (std::ranges::any_of(formula.partners(negative(v)), [&](Lit partner) { return beside[partner]; }))
    return true;
  if (degree > policy::kUsualClauses ||
      formula.memberships(positive(v)).size() + formula.memberships(negative(v)).size() > 0)
    return false;
  beside.clear();
  auto repeats = [&](int c) {
    return std::ranges::any_of(
        formula.clause(c), [&](Lit l) { return variable(l) != v && !beside.insert(unsigned_literal(l)); });
  };
  return rows < degree || std::ranges::any_of(formula.clauses(positive(v)), repeats) ||
         std::ranges::any_of(formula.clauses(negative(v)), repeats);
}

// The clauses of a gate clash with each other on two variables.
bool is_in_gate(const Formula& formula, std::span<const Lit> clause, Marks& negated) {
  negated.clear();
  for (Lit l : clause) negated.insert(negation(l));
  const Lit rarest =
      negation(std::ranges::min(clause, {}, [&](Lit l) { return formula.degree(variable(l)); }));
  auto clashes = [&](Lit l) { return l != rarest && negated[l]; };
  return std::ranges::any_of(formula.partners(rarest), clashes) ||
         std::ranges::any_of(formula.clauses(rarest),
                             [&](int c) { return std::ranges::any_of(formula.clause(c), clashes); });
}

// Of the occurrences of literals in clauses.
double share_in_gates(const Formula& formula) {
  const Graph& graph = formula.graph();
  const size_t occurrences = graph.starts[formula.literals()];
  Marks negated(formula.literals());
  int passed = 0;
  for (size_t i = 0; i < policy::kSamples; ++i) {
    const size_t at = mix(i) % occurrences;
    const Lit l = static_cast<Lit>(std::ranges::upper_bound(graph.starts, at) - graph.starts.begin()) - 1;
    if (const int other = graph.neighbours[at]; other < formula.literals()) {
      passed += is_in_gate(formula, std::array{l, other}, negated);
    } else if (formula.is_clause(other)) {
      passed += is_in_gate(formula, formula.clause(other), negated);
    }
  }
  return passed / static_cast<double>(policy::kSamples);
}

// The share of the variables whose surroundings hardly any other has.
double share_of_loners(const Formula& formula) {
  const std::vector<uint32_t> colours = local_colours(formula);
  auto colour_of = [&](Var v) { return mix(colours[positive(v)]) + mix(colours[negative(v)]); };
  HashIndex index(formula.variables());
  std::vector<int> firsts(formula.variables()), sizes(formula.variables());
  for (Var v = 0; v < formula.variables(); ++v)
    ++sizes[firsts[v] = index.enter(colour_of(v), v, [&](Var w) { return colour_of(v) == colour_of(w); })];
  double lone = 0;
  for (Var v = 0; v < formula.variables(); ++v) lone += formula.occurs(v) && sizes[firsts[v]] < 3;
  return lone / formula.occurring();
}

// Encodings are separate circuits over shared inputs.
bool is_one_circuit(const Formula& formula) {
  const Clauses clauses(formula, {});
  const Auxiliaries computed = wires(clauses, Circuit(clauses));
  return std::ranges::any_of(Splitter(clauses).components(computed),
                             [&](const Auxiliaries& part) { return 2 * part.size() > computed.size(); });
}

}  // namespace

bool may_hide_symmetry(const Formula& formula) {
  Marks beside(formula.literals());
  auto is_auxiliary = [&](Var v) { return may_be_auxiliary(formula, v, beside); };
  if (share_of_variables(formula, is_auxiliary) < policy::kFewAuxiliaries) return false;
  if (formula.size() < policy::kLargeFormula) return true;
  const double loners = share_of_loners(formula);
  if (loners > policy::kManyLoners) return false;
  return loners < policy::kFewLoners || share_in_gates(formula) < policy::kNearlyAll ||
         !is_one_circuit(formula);
}

}  // namespace symbreak
