#include "parities.hpp"

namespace symbreak {
namespace {

constexpr size_t kLongestSpeltParity = 30;

// The parity that forbids the one assignment that the clause does.
void read_parity(std::span<const Lit> clause, Constraint& parity) {
  parity.role = Role::parity;
  parity.value = 1;
  parity.terms.clear();
  for (Lit l : clause) parity.terms.push_back({l});
  parity.sort();
}

// Each clause whose literals occur often enough, after a hash of its parity, in order.
std::vector<std::pair<uint64_t, int>> clauses_by_parity(const Formula& formula) {
  std::vector<std::pair<uint64_t, int>> found;
  for (int v : formula.clauses()) {
    const std::span<const Lit> clause = formula.clause(v);
    if (clause.size() < 3 || clause.size() > kLongestSpeltParity) continue;
    const size_t least = size_t{1} << (clause.size() - 2);
    if (std::ranges::any_of(clause, [&](Lit l) { return formula.clauses(negation(l)).size() < least; }))
      continue;
    uint64_t hash = std::ranges::count_if(clause, is_negative) % 2;
    for (Lit l : clause) hash += mix(unsigned_literal(l) + 1);
    found.emplace_back(hash, v);
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace

std::optional<Formula> with_parities(const Formula& formula, double least_share, double least_overlap) {
  const std::vector<std::pair<uint64_t, int>> sorted = clauses_by_parity(formula);
  std::vector<char> replaced(formula.graph().size());
  std::vector<int> firsts;
  size_t ends = 0, terms = 0, variables = 0;
  Marks seen(formula.variables());
  Constraint parity, other;
  for (size_t first = 0, last = 0; first < sorted.size(); first = last) {
    while (last < sorted.size() && sorted[last].first == sorted[first].first) ++last;
    const auto alike = std::span(sorted).subspan(first, last - first);
    const std::span<const Lit> clause = formula.clause(alike[0].second);
    if (alike.size() != size_t{1} << (clause.size() - 1)) continue;  // no clause is there twice
    read_parity(clause, parity);
    auto agrees = [&](std::pair<uint64_t, int> entry) {
      read_parity(formula.clause(entry.second), other);
      return other.value == parity.value && other.terms == parity.terms;
    };
    if (!std::ranges::all_of(alike, agrees)) continue;
    for (auto [hash, v] : alike) replaced[v] = true;
    firsts.push_back(alike[0].second);
    ends += 2 * alike.size() * clause.size();
    terms += clause.size();
    for (Lit l : clause) variables += seen.insert(variable(l));
  }
  for (int v : formula.constraints()) {
    if (formula.role(v) != Role::parity) continue;
    formula.read(v, parity);
    terms += parity.terms.size();
    for (const Term& term : parity.terms) variables += seen.insert(variable(term.literal));
  }
  if (ends <= least_share * formula.graph().neighbours.size() || terms < least_overlap * variables)
    return std::nullopt;
  Draft draft = formula.copy_clauses([&](int v) { return !replaced[v]; });
  formula.copy_constraints(draft);
  std::ranges::sort(firsts);
  for (int v : firsts) {
    read_parity(formula.clause(v), parity);
    draft.add(parity);
  }
  return Formula(formula, std::move(draft));
}

}  // namespace symbreak
