#include "digraph.hpp"

namespace symbreak {

// This is Gabow's path-based search.
std::vector<int32_t> cyclic_components(const Cnf& arcs) {
  std::vector<int32_t> components(arcs.size(), -1), open;
  std::vector<size_t> places(arcs.size(), 0), roots;  // a place in `open` counts from 1
  std::vector<std::pair<int32_t, uint32_t>> path;     // each node with its next arc
  const auto enter = [&](int32_t node) {
    open.push_back(node);
    roots.push_back(places[node] = open.size());
    path.emplace_back(node, arcs.starts[node]);
  };
  for (size_t start = 0; start < arcs.size(); ++start) {
    if (!places[start]) enter(static_cast<int32_t>(start));
    while (!path.empty()) {
      const auto [node, arc] = path.back();
      if (arc < arcs.starts[node + 1]) {
        ++path.back().second;
        const int32_t next = arcs.literals[arc];
        if (!places[next]) enter(next);
        while (components[next] < 0 && roots.back() > places[next]) roots.pop_back();
        continue;
      }
      path.pop_back();
      if (roots.back() != places[node]) continue;
      roots.pop_back();
      const int32_t name = open.size() > places[node] ? node : 0;
      for (; open.size() >= places[node]; open.pop_back()) components[open.back()] = name;
    }
  }
  return components;
}

}  // namespace symbreak
