#include "rows.hpp"

#include <cmath>
#include <tuple>

#include "zapsolver/native/groups/policy.hpp"

namespace zap {

Rows rows_of(const Tuples& tuples, int sign) {
  Rows rows;
  std::vector<std::tuple<int, int, Lit>> cells;
  for (const Tuples::Predicate& predicate : tuples.predicates()) {
    if (predicate.arguments.size() != 2) continue;
    Tuples::Argument row = predicate.arguments[0], column = predicate.arguments[1];
    if (row.degree < column.degree) std::swap(row, column);
    if (column.degree < policy::kShortestRow) continue;
    rows.log2_order = std::max(rows.log2_order, std::lgamma(row.degree + 1) / std::log(2));
    for (int i = 0; i < row.degree; ++i) {
      for (int j = 0; j < column.degree; ++j) {
        const Lit l = tuples.table()[predicate.start + i * row.stride + j * column.stride];
        if (l >= 0) cells.emplace_back(i, j, negated_if(sign, l));
      }
    }
  }
  std::ranges::stable_sort(cells, {}, [](auto cell) { return std::pair(get<0>(cell), get<1>(cell)); });
  for (const auto& cell : cells) rows.order.push_back(get<2>(cell));
  return rows;
}

}  // namespace zap
