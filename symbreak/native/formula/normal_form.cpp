#include "normal_form.hpp"

namespace symbreak {
namespace {

// Drops repeated literals. Returns false for a tautology.
bool tidy(std::vector<Lit>& clause, Marks& seen) {
  constexpr size_t kShort = 8;  // comparing all pairs is then quicker than marks, which miss the cache
  bool suspect = clause.size() > kShort;
  for (size_t i = 1; i < clause.size() && !suspect; ++i) {
    for (size_t k = 0; k < i; ++k) suspect |= variable(clause[i]) == variable(clause[k]);
  }
  if (!suspect) return true;
  seen.clear();
  std::erase_if(clause, [&](Lit l) { return !seen.insert(l); });
  return std::ranges::none_of(clause, [&](Lit l) { return seen[negation(l)]; });
}

// Passes each clause that is no tautology to `take`, with its index.
template <class Take>
void for_each_tidy_clause(const Cnf& cnf, const Numbering& numbering, Take take) {
  std::vector<Lit> literals(cnf.literals.size());
  std::ranges::transform(cnf.literals, literals.begin(), [&](int32_t l) { return numbering.literal(l); });
  Marks seen(literals.empty() ? 0 : 2 * numbering.variables());
  std::vector<Lit> clause;
  for (size_t i = 0; i < cnf.size(); ++i) {
    clause.assign(literals.begin() + cnf.starts[i], literals.begin() + cnf.starts[i + 1]);
    if (tidy(clause, seen)) take(clause, i);
  }
}

// Makes each variable stand once, with a positive weight.
void combine_terms(Constraint& sum) {
  std::vector<Term>& terms = sum.terms;
  for (Term& term : terms) {
    if (!is_negative(term.literal)) continue;
    sum.value -= term.weight;
    term = {negation(term.literal), -term.weight};
  }
  if (!std::ranges::is_sorted(terms, {}, &Term::literal)) std::ranges::sort(terms, {}, &Term::literal);
  for (size_t i = 0; i < terms.size(); ++i) {
    if (i + 1 < terms.size() && terms[i + 1].literal == terms[i].literal) {
      terms[i + 1].weight += std::exchange(terms[i].weight, 0);
    } else if (terms[i].weight < 0) {
      sum.value -= terms[i].weight;
      terms[i] = {negation(terms[i].literal), -terms[i].weight};
    }
  }
  std::erase_if(terms, [](const Term& term) { return term.weight == 0; });
}

void add_sums(Draft& draft, const Sums& sums, const Numbering& numbering) {
  Constraint sum;
  for (size_t i = 0; i < sums.size(); ++i) {
    for (Relation side : {Relation::at_least, Relation::at_most}) {
      if (sums.relations[i] != side && sums.relations[i] != Relation::equal) continue;
      auto directed = [&](const Integer& number) { return side == Relation::at_most ? -number : number; };
      sum.value = directed(sums.bounds[i]);
      sum.terms.clear();
      for (size_t k = sums.rows.starts[i]; k < sums.rows.starts[i + 1]; ++k) {
        sum.terms.push_back({numbering.literal(sums.rows.literals[k]), directed(sums.weights[k])});
      }
      combine_terms(sum);
      draft.add(sum);
    }
  }
}

void add_parities(Draft& draft, const Cnf& parities, const Numbering& numbering) {
  for (size_t i = 0; i < parities.size(); ++i) {
    Constraint parity{Role::parity, 1, {}};
    for (int32_t l : parities[i]) parity.terms.push_back({numbering.literal(l)});
    parity.sort();
    std::vector<Term> odd;  // the variables that stand an odd number of times
    for (const Term& term : parity.terms) {
      if (!odd.empty() && odd.back() == term) {
        odd.pop_back();
      } else {
        odd.push_back(term);
      }
    }
    parity.terms = std::move(odd);
    draft.add(parity);
  }
}

void add_costs(Draft& draft, const Costs& costs, const Numbering& numbering) {
  Constraint soft{Role::soft, 0, {}};
  for_each_tidy_clause(costs.clauses, numbering, [&](const std::vector<Lit>& clause, size_t i) {
    soft.value = costs.maximise ? -costs.weights[i] : costs.weights[i];
    soft.terms.clear();
    for (Lit l : clause) soft.terms.push_back({l});
    draft.add(soft);
  });
}

}  // namespace

Draft normal_form(const Problem& problem, const Numbering& numbering) {
  Draft draft;
  draft.reserve(problem.cnf.size() + problem.sums.size(),
                problem.cnf.literals.size() + problem.sums.weights.size());
  draft.terms.reserve(2 * problem.sums.weights.size() + problem.costs.clauses.literals.size());
  for_each_tidy_clause(problem.cnf, numbering,
                       [&](const std::vector<Lit>& clause, size_t) { draft.add(clause); });
  add_sums(draft, problem.sums, numbering);
  add_parities(draft, problem.parities, numbering);
  add_costs(draft, problem.costs, numbering);
  return draft;
}

}  // namespace symbreak
