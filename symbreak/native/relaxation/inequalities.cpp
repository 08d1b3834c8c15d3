#include "inequalities.hpp"

#include <array>
#include <set>

namespace symbreak {
namespace {

// Covers the binary clauses with cliques. Where a clause is in one largest clique, that is found, so that the
// cliques keep the formula's symmetry.
class CliqueCover {
 public:
  CliqueCover(const Formula& formula, Budget& budget)
      : formula_(formula),
        budget_(budget),
        near_(formula.literals()),
        common_(formula.literals()),
        counts_(formula.literals()),
        cliques_of_(formula.literals()),
        covered_(formula.literals()) {}

  // The cliques of three literals or more. Each binary clause that is in none goes to `pairs`.
  std::vector<std::vector<Lit>> run(std::vector<std::array<Lit, 2>>& pairs) {
    for (Lit a = 0; a < formula_.literals() && !budget_.exhausted(); ++a) {
      if (formula_.partners(a).empty()) continue;
      near_.assign(formula_.partners(a));
      covered_.clear();
      for (int clique : cliques_of_[a]) cover(cliques_[clique]);
      for (Lit b : formula_.partners(a)) {
        if (b < a || covered_[b] || budget_.exhausted()) continue;
        std::vector<Lit> clique = grow(a, b);
        if (clique.size() == 2) {
          pairs.push_back({a, b});
          continue;
        }
        ASSERT(is_clique(clique));
        for (Lit l : clique) cliques_of_[l].push_back(length(cliques_));
        cover(cliques_.emplace_back(std::move(clique)));
      }
    }
    return std::move(cliques_);
  }

 private:
  // Whether each two of the literals are a binary clause.
  bool is_clique(const std::vector<Lit>& literals) const {
    const std::set members(literals.begin(), literals.end());
    return std::ranges::all_of(literals, [&](Lit l) {
      return std::ranges::count_if(formula_.partners(l), [&](Lit m) { return members.contains(m); }) ==
             length(literals) - 1;
    });
  }

  void cover(const std::vector<Lit>& clique) {
    budget_.spend(length(clique));
    for (Lit l : clique) covered_.insert(l);
  }

  std::vector<Lit> grow(Lit a, Lit b) {
    std::vector<Lit> clique{a, b};
    std::vector<std::pair<int, Lit>> candidates;
    budget_.spend(1 + length(formula_.partners(b)));
    common_.clear();
    for (Lit c : formula_.partners(b)) {
      if (near_[c] && common_.insert(c)) candidates.emplace_back(0, c);
    }
    for (auto& [rank, c] : candidates) {
      budget_.spend(length(formula_.partners(c)));
      rank =
          -static_cast<int>(std::ranges::count_if(formula_.partners(c), [&](Lit d) { return common_[d]; }));
      counts_[c] = 0;
    }
    std::ranges::sort(candidates);
    const bool all_fit = !candidates.empty() && -candidates.back().first == length(candidates) - 1;
    for (auto [rank, c] : candidates) {
      if (!all_fit && counts_[c] != length(clique) - 2) continue;
      clique.push_back(c);
      if (all_fit) continue;
      budget_.spend(length(formula_.partners(c)));
      for (Lit d : formula_.partners(c)) ++counts_[d];
    }
    return clique;
  }

  const Formula& formula_;
  Budget& budget_;
  Marks near_, common_;
  std::vector<int> counts_;  // of a candidate: its neighbours among those that were taken
  std::vector<std::vector<int>> cliques_of_;
  std::vector<std::vector<Lit>> cliques_;
  Marks covered_;
};

void add_row(Inequalities& rows, std::span<const Lit> literals, int64_t bound,
             int64_t origin = Inequalities::kWritten) {
  rows.literals.insert(rows.literals.end(), literals.begin(), literals.end());
  rows.weights.resize(rows.literals.size(), 1);
  ASSERT(std::all_of(rows.weights.begin() + rows.starts.back(), rows.weights.end(),
                     [](int64_t weight) { return 0 < weight && weight < Inequalities::kHeaviest; }));
  rows.starts.push_back(static_cast<uint32_t>(rows.literals.size()));
  rows.bounds.push_back(bound);
  rows.origins.push_back(origin);
}

void add_sum(Inequalities& rows, const Constraint& sum) {
  Integer total;
  for (const Term& term : sum.terms) total += term.weight;
  if (total >= Inequalities::kHeaviest) return;
  for (const Term& term : sum.terms) {
    rows.literals.push_back(term.literal);
    rows.weights.push_back(term.weight.small());
  }
  add_row(rows, {}, sum.value.small());
  // The false literals fill a knapsack, which holds only so many times the lightest weight.
  const int64_t lightest = sum.terms.back().weight.small();
  ASSERT(sum.value <= total &&
         lightest == *std::min_element(rows.weights.end() - length(sum.terms), rows.weights.end()));
  if (lightest == 1) return;
  int64_t bound = -((total - sum.value).small() / lightest);
  for (const Term& term : sum.terms) {
    rows.literals.push_back(term.literal);
    bound += rows.weights.emplace_back(term.weight.small() / lightest);
  }
  add_row(rows, {}, bound, lightest);
}

// Returns false if the costs are too heavy.
bool add_objective(Inequalities& rows, const Formula& formula) {
  Integer total;
  rows.costs.resize(formula.literals());
  for (int v : formula.constraints()) {
    if (formula.role(v) != Role::soft) continue;
    if ((total += formula.value(v)) >= Inequalities::kHeaviest) return false;
    std::vector<Lit> clause(formula.row(v).begin(), formula.row(v).end());
    if (clause.size() == 1) {
      ASSERT(rows.costs[clause[0]] == 0 &&
             rows.costs[negation(clause[0])] == 0);  // The draft has merged them.
      rows.costs[negation(clause[0])] = formula.value(v).small();
      continue;
    }
    clause.push_back(positive(rows.variables++));
    rows.costs.insert(rows.costs.end(), {formula.value(v).small(), 0});
    add_row(rows, clause, 1);
  }
  return true;
}

}  // namespace

Inequalities inequalities_of(const Formula& formula, bool costs, Budget& budget) {
  Inequalities rows;
  rows.variables = formula.variables();
  if (costs && !add_objective(rows, formula)) return inequalities_of(formula, false, budget);
  Constraint sum;
  for (int v : formula.constraints()) {
    if (formula.role(v) != Role::at_least) continue;
    formula.read(v, sum);
    add_sum(rows, sum);
  }
  std::vector<std::array<Lit, 2>> pairs;
  for (const std::vector<Lit>& clique : CliqueCover(formula, budget).run(pairs)) {
    add_row(rows, clique, length(clique) - 1, Inequalities::kClique);
  }
  if (rows.size() == 0 && !costs) return {};

  // A half for each of two other variables satisfies a clause.
  Marks is_pressed(rows.variables);
  for (Lit l : rows.literals) is_pressed.insert(variable(l));
  // The ends of a counter's chain are in no clique. Neither is an at-most-one of two literals, which counts
  // if each of its variables shares a longer clause with a pressed variable.
  Marks is_near(rows.variables);
  for (int v : formula.clauses()) {
    if (std::ranges::none_of(formula.clause(v), [&](Lit l) { return is_pressed[variable(l)]; })) continue;
    for (Lit l : formula.clause(v)) is_near.insert(variable(l));
  }
  std::vector<Var> ends;
  for (auto [a, b] : pairs) {
    if (is_pressed[variable(a)] || is_pressed[variable(b)] || (is_near[variable(a)] && is_near[variable(b)]))
      ends.insert(ends.end(), {variable(a), variable(b)});
  }
  for (Var v : ends) is_pressed.insert(v);
  auto add_clause = [&](std::span<const Lit> clause) {
    int others = 0;
    auto is_second_other = [&](Lit l) { return !is_pressed[variable(l)] && ++others == 2; };
    if (costs || std::ranges::none_of(clause, is_second_other)) add_row(rows, clause, 1);
  };
  for (const auto& pair : pairs) add_clause(pair);
  for (int v : formula.clauses()) {
    if (length(rows.literals) < budget.left()) add_clause(formula.clause(v));
  }
  budget.spend(length(rows.literals));
  if (budget.exhausted() || rows.size() > Inequalities::kMostRows) return {};
  return rows;
}

}  // namespace symbreak
