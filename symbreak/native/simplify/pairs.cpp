#include "pairs.hpp"

#include <array>
#include <map>

#include "symbreak/native/detect/rigid.hpp"

namespace symbreak {

std::optional<Formula> with_pairs(const Formula& formula, Budget& budget) {
  // The size of an at-most-one constraint, or zero for any other.
  auto size_of = [&](int v) {
    const int size = length(formula.graph()[v]);
    return formula.role(v) == Role::at_least && !formula.is_weighted(v) && formula.value(v) == size - 1 ? size
                                                                                                        : 0;
  };
  std::map<int, int64_t> work_by_size;
  for (int v : formula.constraints()) {
    if (const int64_t size = size_of(v)) work_by_size[size] += size * (size - 1);
  }
  int largest = 0;
  int64_t changed = 0;
  for (auto [size, work] : work_by_size) {
    budget.spend(work);
    if (budget.exhausted()) continue;
    largest = size;
    changed += work / (size - 1);
  }
  if (largest == 0 || stays_rigid(formula, changed)) return std::nullopt;

  Draft draft = formula.copy_clauses([](int) { return true; });
  formula.reserve_constraints(draft);
  Constraint constraint;
  for (int v : formula.constraints()) {
    if (const int size = size_of(v); size == 0 || size > largest) {
      formula.read(v, constraint);
      draft.add(constraint);
      continue;
    }
    const auto row = formula.row(v);
    for (size_t i = 0; i < row.size(); ++i) {
      for (Lit other : row.first(i)) draft.add(std::array{other, row[i]});
    }
  }
  return Formula(formula, std::move(draft));
}

double conflicts_of(const Formula& formula, Lit l) {
  double conflicts = length(formula.partners(negation(l)));
  for (int v : formula.memberships(negation(l))) {
    if (formula.role(v) == Role::weight) conflicts += 1;
    if (formula.role(v) != Role::at_least) continue;
    const double needed = static_cast<double>(formula.value(v).small());
    conflicts += needed / std::max(1.0, length(formula.row(v)) - needed);
  }
  return conflicts;
}

}  // namespace symbreak
