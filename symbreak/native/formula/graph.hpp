// The coloured graph of a formula (Sakallah 10.6), with binary clauses as edges.
#pragma once

#include <span>
#include <vector>

#include "symbreak/native/base/literal.hpp"
#include "symbreak/native/base/tools.hpp"

namespace symbreak {

// The first vertices are literals and the rest are clauses and constraints. The pairing of a literal with its
// negation is not stored as an edge, so it cannot be confused with a binary clause.
struct Graph {
  int literals = 0;
  std::vector<uint32_t> starts{0};
  std::vector<int> neighbours;

  int size() const { return length(starts) - 1; }
  // The neighbours that were appended since the last call are those of a new vertex.
  // For a loop that is at the i-th of these vertices: fetches the neighbours of later ones into the cache.
  void prefetch(std::span<const int> vertices, size_t i) const {
    constexpr size_t kAhead = 6, kPerLine = 16;
    if (i + 2 * kAhead >= vertices.size()) return;
    __builtin_prefetch(&starts[vertices[i + 2 * kAhead]]);
    const auto next = (*this)[vertices[i + kAhead]];
    __builtin_prefetch(next.data());
    __builtin_prefetch(next.data() + std::min(next.size(), kPerLine));
  }
  void end_vertex() { starts.push_back(static_cast<uint32_t>(neighbours.size())); }
  std::span<const int> operator[](int v) const {
    ASSERT(0 <= v && v < size());
    return {neighbours.data() + starts[v], neighbours.data() + starts[v + 1]};
  }
};

}  // namespace symbreak
