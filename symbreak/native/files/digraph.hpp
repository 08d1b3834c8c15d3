// A directed graph as rows of integers, with a row of successors for each node.
#pragma once

#include "parsed.hpp"

namespace symbreak {

// For each of `count` keys, the values that `visit` pairs with it.
template <class Visit>
Cnf grouped_by_key(size_t count, Visit visit) {
  Cnf rows;
  rows.starts.assign(count + 2, 0);
  visit([&](size_t key, int32_t) { ++rows.starts[key + 2]; });
  for (size_t i = 2; i < rows.starts.size(); ++i) rows.starts[i] += rows.starts[i - 1];
  rows.literals.resize(rows.starts.back());
  visit([&](size_t key, int32_t value) { rows.literals[rows.starts[key + 1]++] = value; });
  rows.starts.pop_back();
  return rows;
}

// For each node, a positive number for its strongly connected component, or 0 if it is alone there.
std::vector<int32_t> cyclic_components(const Cnf& arcs);

}  // namespace symbreak
