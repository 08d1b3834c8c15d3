#include "splitter.hpp"

namespace symbreak {

Auxiliaries lowest(Auxiliaries auxiliaries, const Circuit& circuit) {
  int least = Circuit::kEndless;
  for (Var v : auxiliaries) least = std::min(least, circuit.depths[v]);
  std::erase_if(auxiliaries, [&](Var v) { return circuit.depths[v] > least; });
  return auxiliaries;
}

Splitter::Splitter(const Clauses& clauses)
    : clauses_(clauses),
      members_(clauses.variables()),
      seen_(clauses.variables()),
      visited_(clauses.size()),
      places_(clauses.variables()) {}

std::vector<Auxiliaries> Splitter::components(const Auxiliaries& auxiliaries) {
  members_.assign(auxiliaries);
  seen_.clear();
  visited_.clear();
  std::vector<Auxiliaries> found;
  for (Var first : auxiliaries) {
    if (!seen_.insert(first)) continue;
    Auxiliaries& part = found.emplace_back(1, first);
    for (size_t i = 0; i < part.size(); ++i) {
      for (int c : clauses_.of(part[i])) {
        if (!visited_.insert(c)) continue;
        for (Lit l : clauses_[c]) {
          if (members_[variable(l)] && seen_.insert(variable(l))) part.push_back(variable(l));
        }
      }
    }
  }
  return found;
}

Auxiliaries Splitter::joints(const Auxiliaries& auxiliaries, bool through_boundary) {
  // A graph of the auxiliaries, the other variables and the clauses, in this order.
  std::vector<int> members;
  seen_.assign(auxiliaries);
  visited_.clear();
  int variables = 0;
  for (Var v : auxiliaries) places_[v] = variables++;
  Lists rows;
  for (Var v : auxiliaries) {
    for (int c : clauses_.of(v)) {
      if (!visited_.insert(c)) continue;
      members.clear();
      for (Lit l : clauses_[c]) {
        if (through_boundary && seen_.insert(variable(l))) places_[variable(l)] = variables++;
        if (seen_[variable(l)]) members.push_back(places_[variable(l)]);
      }
      if (members.size() > 1) rows.add(members);
    }
  }
  const Lists columns = rows.transposed(variables);

  // Hopcroft and Tarjan's search for articulation points.
  struct Frame {
    int vertex;
    size_t next = 0;
  };
  std::vector<int> times(variables + rows.size()), lows(times.size()), parts(times.size());
  std::vector<Frame> stack{{0}};
  int now = times[0] = lows[0] = 1;
  while (true) {
    const int vertex = stack.back().vertex;
    const auto neighbours = vertex < variables ? columns[vertex] : rows[vertex - variables];
    if (stack.back().next < neighbours.size()) {
      const int other = neighbours[stack.back().next++] + (vertex < variables ? variables : 0);
      if (times[other]) {
        lows[vertex] = std::min(lows[vertex], times[other]);
      } else {
        times[other] = lows[other] = ++now;
        parts[other] = 1;
        stack.push_back({other});
      }
      continue;
    }
    stack.pop_back();
    if (stack.empty()) break;
    const int parent = stack.back().vertex;
    lows[parent] = std::min(lows[parent], lows[vertex]);
    parts[parent] += lows[vertex] >= times[parent];
  }
  Auxiliaries rest;
  for (int i = 0; i < length(auxiliaries); ++i) {
    if (parts[i] >= 2) rest.push_back(auxiliaries[i]);
  }
  return rest;
}

Auxiliaries Splitter::without(const Auxiliaries& auxiliaries, const Auxiliaries& others) {
  members_.assign(others);
  Auxiliaries rest = auxiliaries;
  std::erase_if(rest, [&](Var v) { return members_[v]; });
  return rest;
}

Auxiliaries Splitter::bridges(const Auxiliaries& auxiliaries, const Circuit& circuit) {
  Auxiliaries found = joints(auxiliaries, false);
  members_.assign(found);
  std::erase_if(found, [&](Var v) {
    auto defines_bridge = [&](int c) {
      return circuit.heads[c] >= 0 && circuit.heads[c] != v && members_[circuit.heads[c]];
    };
    return std::ranges::any_of(clauses_.of(v), defines_bridge);
  });
  return found.size() > policy::kFewInputs * auxiliaries.size() ? Auxiliaries() : found;
}

Auxiliaries Splitter::without_hubs(const Auxiliaries& auxiliaries) const {
  auto degree = [&](Var v) { return static_cast<double>(clauses_.of(v).size()); };
  Auxiliaries rest = auxiliaries;
  std::ranges::sort(rest, {}, degree);
  size_t cut = rest.size();
  double widest = policy::kHub;
  for (size_t i = rest.size() / 2 + 1; i < rest.size(); ++i) {
    if (degree(rest[i]) < widest * degree(rest[i - 1])) continue;
    widest = degree(rest[i]) / degree(rest[i - 1]);
    cut = i;
  }
  rest.resize(cut);
  return rest;
}

}  // namespace symbreak
