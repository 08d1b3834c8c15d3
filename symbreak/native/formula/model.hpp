// The check of a solver's model against a formula.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "cnf.hpp"

namespace symbreak {

// The first clause that has no literal in `model`.
inline std::optional<size_t> first_falsified(const Cnf& cnf, std::vector<int32_t> model) {
  // Literals up to the model's length, which is all of a solver's usual model, get a table. The rest are
  // searched, so that memory does not follow the highest variable.
  const auto reach = static_cast<int64_t>(model.size());
  const auto in_table = [reach](int64_t literal) { return -reach <= literal && literal <= reach; };
  std::vector<bool> table(2 * model.size() + 1);
  for (int32_t literal : model) {
    if (in_table(literal)) table[reach + literal] = true;
  }
  std::erase_if(model, in_table);
  std::ranges::sort(model);
  const auto holds = [&](int32_t literal) -> bool {
    return in_table(literal) ? table[reach + literal] : std::ranges::binary_search(model, literal);
  };
  for (size_t i = 0; i < cnf.size(); ++i) {
    if (std::ranges::none_of(cnf[i], holds)) return i;
  }
  return std::nullopt;
}

}  // namespace symbreak
