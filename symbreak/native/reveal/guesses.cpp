#include "guesses.hpp"

namespace symbreak {
namespace {

// The most clauses of a variable in a knot, and the most literals of each.
constexpr size_t kLargestKnot = 400, kLongestInKnot = 6;

// An input is the problem's own if it feeds more gates, or has more clauses that lie aside from the circuit.
constexpr int kMostFed = 3, kMostAside = 4;

template <class IsHelper>
Helpers select(const Clauses& clauses, IsHelper is_helper) {
  Helpers helpers;
  for (Var v = 0; v < clauses.variables(); ++v) {
    if (!clauses.pinned(v) && !clauses.of(v).empty() && is_helper(v)) helpers.push_back(v);
  }
  return helpers;
}

bool is_only_in_gates(const Clauses& clauses, const Gates& gates, Var v) {
  size_t count = 0;
  for (int g = gates.first[v]; g < gates.first[v + 1]; ++g) count += gates.clauses[g].size();
  return count == clauses.of(v).size();
}

}  // namespace

Helpers wires(const Clauses& clauses, const Circuit& circuit) {
  return select(clauses, [&](Var v) { return circuit.depths[v] > 0; });
}

Helpers knots(const Clauses& clauses, const Circuit& circuit, const Helpers& known, Budget& budget) {
  UnionFind bundles(clauses.size());
  std::vector<char> is_knot(clauses.variables());
  // For each variable and each bundle near the candidate, the first of its clauses that leads there.
  Marks met(clauses.variables() + clauses.size()), queued(clauses.variables());
  std::vector<int> first(clauses.variables() + clauses.size());
  auto is_tied = [&](Var v) {
    const auto own = clauses.of(v);
    UnionFind ties(own.size());
    met.clear();
    auto meet = [&](int place, int i) {
      const bool fresh = met.insert(place);
      if (fresh) first[place] = i;
      ties.join(first[place], i);
      return fresh;
    };
    for (int i = 0; i < length(own) && ties.size(0) < length(own); ++i) {
      for (Lit l : clauses[own[i]]) {
        if (variable(l) == v || !meet(variable(l), i) || clauses.of(variable(l)).size() > 2 * kLargestKnot) continue;
        budget.spend(2 * length(clauses.of(variable(l))));
        for (int c : clauses.of(variable(l))) meet(clauses.variables() + bundles.find(c), i);
      }
    }
    return ties.size(0) == length(own);
  };
  std::vector<int> fed(clauses.variables());
  for (int g = 0; g < circuit.gates.size(); ++g) {
    const int c = circuit.gates.clauses[g][0];
    if (circuit.heads[c] != variable(circuit.gates.outputs[g])) continue;
    for (Lit l : clauses[c]) fed[variable(l)] += circuit.depths[variable(l)] == 0;
  }
  auto is_candidate = [&](Var v) {
    auto is_aside = [&](int c) {
      return !circuit.in_gate[c] && std::ranges::all_of(clauses[c], [&](Lit l) { return circuit.depths[variable(l)] == 0; });
    };
    if (is_knot[v] || (!known.empty() && std::ranges::count_if(clauses.of(v), is_aside) > kMostAside)) return false;
    return fed[v] <= kMostFed && !clauses.pinned(v) && clauses.of(v).size() <= kLargestKnot &&
           std::ranges::all_of(clauses.of(v), [&](int c) { return clauses[c].size() <= kLongestInKnot; });
  };
  Helpers wave = select(clauses, is_candidate), found = known;
  do {
    std::ranges::copy_if(wave, std::back_inserter(found), [&](Var v) { return !budget.exhausted() && is_tied(v); });
    for (Var v : found) {
      is_knot[v] = true;
      for (int c : clauses.of(v)) bundles.join(c, clauses.of(v)[0]);
    }
    wave.clear();
    queued.clear();
    for (Var v : std::exchange(found, {})) {
      for (int c : clauses.of(v)) {
        for (Lit l : clauses[c]) {
          if (queued.insert(variable(l)) && is_candidate(variable(l))) wave.push_back(variable(l));
        }
      }
    }
  } while (!wave.empty());
  return select(clauses, [&](Var v) { return is_knot[v]; });
}

Helpers relays(const Clauses& clauses) {
  return select(clauses, [&](Var v) {
    return std::ranges::all_of(clauses.of(v), [&](int c) { return clauses[c].size() == 2; });
  });
}

Helpers links(const Clauses& clauses, const Circuit& circuit) {
  const Gates& gates = circuit.gates;
  return select(clauses, [&](Var v) {
    if (clauses.with(positive(v)).size() == 1 && clauses.with(negative(v)).size() == 1) return true;
    const int g = gates.first[v], count = gates.first[v + 1] - g;
    if (count == 0 || !gates.is_conjunction[g]) return false;
    const Lit output = gates.outputs[g];
    if (count == 2)
      return gates.is_conjunction[g + 1] && gates.outputs[g + 1] == negation(output) && is_only_in_gates(clauses, gates, v);
    // A gate that has lost no clause to a rival is no exactly-one.
    const auto is_binary = [&](int c) { return c == gates.clauses[g][0] || clauses[c].size() == 2; };
    return count == 1 && circuit.depths[v] == 0 && std::ranges::all_of(clauses.with(output), is_binary) &&
           clauses.with(negation(output)).size() + 1 == gates.clauses[g].size();
  });
}

Helpers parity_links(const Clauses& clauses, const Gates& gates) {
  return select(clauses, [&](Var v) {
    const int g = gates.first[v];
    return gates.first[v + 1] == g + 2 && !gates.is_conjunction[g] && is_only_in_gates(clauses, gates, v);
  });
}

Helpers codes(const Clauses& clauses, const Circuit& circuit) {
  auto feeds = [&](Var v, int c) { return circuit.heads[c] >= 0 && circuit.heads[c] != v; };
  Marks beside(clauses.variables());
  return select(clauses, [&](Var v) {
    if (circuit.depths[v] > 0) return false;
    // Its gates all have the same inputs.
    beside.clear();
    size_t inputs = 0, widest = 0;
    for (int c : clauses.of(v)) {
      if (!feeds(v, c)) continue;
      widest = std::max(widest, clauses[c].size() - 1);
      for (Lit l : clauses[c]) inputs += variable(l) != circuit.heads[c] && beside.insert(variable(l));
    }
    return inputs > 1 && inputs == widest && std::ranges::all_of(clauses.of(v), [&](int c) {
             return feeds(v, c) || std::ranges::all_of(clauses[c], [&](Lit l) { return beside[variable(l)]; });
           });
  });
}

Splitter::Splitter(const Clauses& clauses)
    : clauses_(clauses),
      members_(clauses.variables()),
      seen_(clauses.variables()),
      visited_(clauses.size()),
      places_(clauses.variables() + clauses.size()) {}

std::vector<Helpers> Splitter::components(const Helpers& helpers) {
  members_.assign(helpers);
  seen_.clear();
  visited_.clear();
  std::vector<Helpers> found;
  for (Var first : helpers) {
    if (!seen_.insert(first)) continue;
    Helpers& part = found.emplace_back(1, first);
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

Helpers Splitter::joints(const Helpers& helpers, bool through_boundary) {
  // A graph of the helpers, the other variables and the clauses, in this order.
  std::vector<int> members;
  seen_.assign(helpers);
  visited_.clear();
  int variables = 0;
  for (Var v : helpers) places_[v] = variables++;
  Lists rows;
  for (Var v : helpers) {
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
  Helpers rest;
  for (int i = 0; i < length(helpers); ++i) {
    if (parts[i] >= 2) rest.push_back(helpers[i]);
  }
  return rest;
}

Helpers Splitter::without_hubs(const Helpers& helpers, double ratio) const {
  auto degree = [&](Var v) { return static_cast<double>(clauses_.of(v).size()); };
  Helpers rest = helpers;
  std::ranges::sort(rest, {}, degree);
  size_t cut = rest.size();
  double widest = ratio;
  for (size_t i = rest.size() / 2 + 1; i < rest.size(); ++i) {
    if (degree(rest[i]) < widest * degree(rest[i - 1])) continue;
    widest = degree(rest[i]) / degree(rest[i - 1]);
    cut = i;
  }
  rest.resize(cut);
  return rest;
}

Helpers Splitter::without_shared(const Helpers& helpers, const Circuit& circuit, int depth) {
  Helpers upper, lower;
  for (Var v : helpers) (circuit.depths[v] > depth ? upper : lower).push_back(v);
  const std::vector<Helpers> parts = components(upper);
  const int offset = clauses_.variables();
  for (int i = 0; i < length(parts); ++i) {
    for (Var v : parts[i]) {
      for (int c : clauses_.of(v)) places_[offset + c] = i;
    }
  }
  // From the top down, a helper joins the one part that uses it. A clause that no part holds is taken for one.
  std::ranges::stable_sort(lower, std::greater(), [&](Var v) { return circuit.depths[v]; });
  for (Var v : lower) {
    int part = -1;
    const bool serves_one = std::ranges::all_of(clauses_.of(v), [&](int c) {
      if (circuit.heads[c] == v) return true;
      if (!visited_[c]) return false;
      if (part < 0) part = places_[offset + c];
      return part == places_[offset + c];
    });
    if (!serves_one) continue;
    upper.push_back(v);
    for (int c : clauses_.of(v)) {
      visited_.insert(c);
      places_[offset + c] = part;
    }
  }
  return upper;
}

}  // namespace symbreak
