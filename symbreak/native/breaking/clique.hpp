// Large cliques, by branch and bound with greedy colourings.
#pragma once

#include "symbreak/native/base/tools.hpp"

namespace symbreak {

// The largest clique found within the budget; the search also ends at `enough` vertices. Among equals it
// prefers vertices of high degree. The lists are symmetric and ascending, without repeats or loops.
std::vector<int> large_clique(const std::vector<std::vector<int>>& adjacent, int enough, Budget& budget);

// Up to `limit` cliques of one size.
std::vector<std::vector<int>> cliques_of_size(const std::vector<std::vector<int>>& adjacent, int size,
                                              size_t limit, Budget& budget);

}  // namespace symbreak
