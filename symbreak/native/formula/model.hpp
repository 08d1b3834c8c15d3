// The check of a solver's model against a problem, and its cost.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "problem.hpp"

namespace symbreak {

class Model {
 public:
  // Literals up to the model's length, which is all of a solver's usual model, get a table. The rest are
  // searched, so that memory does not follow the highest variable.
  Model(std::vector<int32_t> literals)
      : reach_(static_cast<int64_t>(literals.size())),
        table_(2 * literals.size() + 1),
        rest_(std::move(literals)) {
    for (int32_t literal : rest_) {
      if (in_table(literal)) table_[reach_ + literal] = true;
    }
    std::erase_if(rest_, [&](int32_t literal) { return in_table(literal); });
    std::ranges::sort(rest_);
  }

  bool lists(int32_t literal) const {
    return in_table(literal) ? table_[reach_ + literal] : std::ranges::binary_search(rest_, literal);
  }
  // Variables that are not listed are false.
  bool is_true(int32_t literal) const { return literal > 0 ? lists(literal) : !lists(-literal); }

 private:
  bool in_table(int64_t literal) const { return -reach_ <= literal && literal <= reach_; }

  int64_t reach_;
  std::vector<bool> table_;
  std::vector<int32_t> rest_;
};

inline std::optional<size_t> first_falsified(const Cnf& cnf, const Model& model) {
  for (size_t i = 0; i < cnf.size(); ++i) {
    if (std::ranges::none_of(cnf[i], [&](int32_t l) { return model.lists(l); })) return i;
  }
  return std::nullopt;
}

inline std::optional<size_t> first_even(const Cnf& parities, const Model& model) {
  for (size_t i = 0; i < parities.size(); ++i) {
    if (std::ranges::count_if(parities[i], [&](int32_t l) { return model.is_true(l); }) % 2 == 0) return i;
  }
  return std::nullopt;
}

inline std::optional<size_t> first_falsified(const Sums& sums, const Model& model) {
  for (size_t i = 0; i < sums.size(); ++i) {
    Integer sum;
    for (size_t k = sums.rows.starts[i]; k < sums.rows.starts[i + 1]; ++k) {
      if (model.is_true(sums.rows.literals[k])) sum += sums.weights[k];
    }
    if (sum < sums.bounds[i] && sums.relations[i] != Relation::at_most) return i;
    if (sum > sums.bounds[i] && sums.relations[i] != Relation::at_least) return i;
  }
  return std::nullopt;
}

inline Integer value(const Costs& costs, const Model& model) {
  Integer sum;
  for (size_t i = 0; i < costs.size(); ++i) {
    if (std::ranges::none_of(costs.clauses[i], [&](int32_t l) { return model.is_true(l); }))
      sum += costs.weights[i];
  }
  return sum;
}

}  // namespace symbreak
