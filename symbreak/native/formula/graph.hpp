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
  void end_vertex() { starts.push_back(static_cast<uint32_t>(neighbours.size())); }
  std::span<const int> operator[](int v) const {
    ASSERT(0 <= v && v < size());
    return {neighbours.data() + starts[v], neighbours.data() + starts[v + 1]};
  }
};

}  // namespace symbreak
