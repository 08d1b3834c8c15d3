#include "guesses.hpp"

namespace symbreak {
namespace {

template <class IsAuxiliary>
Auxiliaries select(const Clauses& clauses, IsAuxiliary is_auxiliary) {
  Auxiliaries auxiliaries;
  for (Var v = 0; v < clauses.variables(); ++v) {
    if (!clauses.pinned(v) && !clauses.of(v).empty() && is_auxiliary(v)) auxiliaries.push_back(v);
  }
  return auxiliaries;
}

bool is_only_in_gates(const Clauses& clauses, const Gates& gates, Var v) {
  size_t count = 0;
  for (int g = gates.first[v]; g < gates.first[v + 1]; ++g) count += gates.clauses[g].size();
  return count == clauses.of(v).size();
}

}  // namespace

Auxiliaries wires(const Clauses& clauses, const Circuit& circuit) {
  return select(clauses, [&](Var v) { return circuit.depths[v] > 0; });
}

Auxiliaries knots(const Clauses& clauses, const Circuit& circuit, Budget& budget, Budget& misses) {
  UnionFind bundles(clauses.size());
  std::vector<char> is_knot(clauses.variables());
  // For each variable and each bundle near the candidate, the first of its clauses that leads there.
  Marks met(clauses.variables() + clauses.size()), queued(clauses.variables());
  std::vector<int> first(clauses.variables() + clauses.size());
  auto is_tied = [&](Var v) {
    const auto own = clauses.of(v);
    const int64_t before = budget.left();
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
        if (variable(l) == v || !meet(variable(l), i) ||
            clauses.of(variable(l)).size() > 2 * policy::kMostClauses)
          continue;
        budget.spend(2 * length(clauses.of(variable(l))));
        for (int c : clauses.of(variable(l))) meet(clauses.variables() + bundles.find(c), i);
      }
    }
    if (ties.size(0) < length(own)) misses.spend(before - budget.left());
    return ties.size(0) == length(own);
  };
  std::vector<int> fed(clauses.variables());
  for (int g = 0; g < circuit.gates.size(); ++g) {
    const int c = circuit.gates.clauses[g][0];
    if (circuit.heads[c] != variable(circuit.gates.outputs[g])) continue;
    for (Lit l : clauses[c]) fed[variable(l)] += circuit.depths[variable(l)] == 0;
  }
  auto is_candidate = [&](Var v) {
    auto is_short = [&](int c) { return clauses[c].size() + 2 <= policy::kLongestRule; };
    return !is_knot[v] && fed[v] <= policy::kMostFed && !clauses.pinned(v) &&
           clauses.of(v).size() <= policy::kMostClauses && std::ranges::all_of(clauses.of(v), is_short);
  };
  auto tie = [&](Var v) {
    is_knot[v] = true;
    for (int c : clauses.of(v)) bundles.join(c, clauses.of(v)[0]);
  };
  Auxiliaries wave = select(clauses, is_candidate), found;
  do {
    std::ranges::copy_if(wave, std::back_inserter(found),
                         [&](Var v) { return !budget.exhausted() && !misses.exhausted() && is_tied(v); });
    std::ranges::for_each(found, tie);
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

Auxiliaries unpinned(const Clauses& clauses) {
  return select(clauses, [](Var) { return true; });
}

Auxiliaries relays(const Clauses& clauses) {
  return select(clauses, [&](Var v) {
    return std::ranges::all_of(clauses.of(v), [&](int c) { return clauses[c].size() == 2; });
  });
}

Auxiliaries links(const Clauses& clauses, const Circuit& circuit) {
  const Gates& gates = circuit.gates;
  return select(clauses, [&](Var v) {
    if (clauses.with(positive(v)).size() == 1 && clauses.with(negative(v)).size() == 1) return true;
    const int g = gates.first[v], count = gates.first[v + 1] - g;
    if (count == 0 || !gates.is_conjunction[g]) return false;
    const Lit output = gates.outputs[g];
    if (count == 2)
      return gates.is_conjunction[g + 1] && gates.outputs[g + 1] == negation(output) &&
             is_only_in_gates(clauses, gates, v);
    // A gate that has lost no clause to another gate is no exactly-one.
    const auto is_binary = [&](int c) { return c == gates.clauses[g][0] || clauses[c].size() == 2; };
    return count == 1 && circuit.depths[v] == 0 && std::ranges::all_of(clauses.with(output), is_binary) &&
           clauses.with(negation(output)).size() + 1 == gates.clauses[g].size();
  });
}

Auxiliaries parity_links(const Clauses& clauses, const Gates& gates) {
  return select(clauses, [&](Var v) {
    const int g = gates.first[v];
    return gates.first[v + 1] == g + 2 && !gates.is_conjunction[g] && is_only_in_gates(clauses, gates, v);
  });
}

Auxiliaries codes(const Clauses& clauses, const Circuit& circuit) {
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
             return feeds(v, c) ||
                    std::ranges::all_of(clauses[c], [&](Lit l) { return beside[variable(l)]; });
           });
  });
}

}  // namespace symbreak
