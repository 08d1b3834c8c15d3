#include "relays.hpp"

#include <array>
#include <map>

#include "symbreak/native/detect/partition.hpp"

namespace symbreak {
namespace {

// With fewer neighbours, a set of relays cannot put them in any order.
constexpr int kFewestNeighbours = 3;
// Rarer relays are accidents of a large formula, and not worth the passes over it.
constexpr int64_t kVariablesPerRelay = 1024;

struct RelaySets {
  int count = 0;
  std::vector<Var> variables;
};

// The connected sets of relays that are worth removing, by a bound on the work for each.
std::map<int64_t, RelaySets> relays_by_cost(const Formula& formula) {
  auto is_relay = [&](Var v) {
    return formula.rows(positive(v)).empty() && formula.rows(negative(v)).empty() &&
           !formula.numbering().frozen(v);
  };
  std::map<int64_t, RelaySets> by_cost;
  Marks seen(formula.variables()), neighbours(formula.variables());
  std::vector<Var> set;
  for (Var first = 0; first < formula.variables(); ++first) {
    if (!is_relay(first) || !seen.insert(first)) continue;
    set.assign(1, first);
    neighbours.clear();
    int64_t edges = 0, count = 0;
    for (size_t i = 0; i < set.size(); ++i) {
      for (Lit l : {positive(set[i]), negation(positive(set[i]))}) {
        edges += length(formula.partners(l));
        for (Lit partner : formula.partners(l)) {
          const Var v = variable(partner);
          if (!is_relay(v)) {
            count += neighbours.insert(v);
          } else if (seen.insert(v)) {
            set.push_back(v);
          }
        }
      }
    }
    if (count < kFewestNeighbours) continue;
    RelaySets& alike = by_cost[count * edges];
    alike.variables.insert(alike.variables.end(), set.begin(), set.end());
    ++alike.count;
  }
  return by_cost;
}

}  // namespace

std::optional<Formula> without_relays(const Formula& formula, Budget& budget) {
  std::vector<char> removed(formula.variables());
  for (const auto& [cost, sets] : relays_by_cost(formula)) {
    budget.spend(cost * sets.count);
    if (budget.exhausted()) break;
    for (Var v : sets.variables) removed[v] = true;
  }
  if (std::ranges::count(removed, 1) * kVariablesPerRelay <= formula.variables()) return std::nullopt;

  // If l is false, its partners are true, and so are those of their negations. Each path of that kind through
  // relays is a resolution.
  Draft draft;
  Marks reached(formula.literals());
  std::vector<Lit> falsified;
  for (Lit l = 0; l < formula.literals(); ++l) {
    if (removed[variable(l)]) continue;
    reached.clear();
    for (falsified.assign(1, l); !falsified.empty();) {
      const Lit next = falsified.back();
      falsified.pop_back();
      for (Lit partner : formula.partners(next)) {
        if (!reached.insert(partner)) continue;
        if (removed[variable(partner)]) {
          falsified.push_back(negation(partner));
        } else if (partner == l) {
          draft.add(std::array{l});
        } else if (variable(l) < variable(partner)) {
          draft.add(std::array{l, partner});
        }
      }
    }
  }
  for (int v : formula.clauses()) draft.add(formula.clause(v));
  formula.copy_constraints(draft);
  return Formula(formula, std::move(draft));
}

bool reveals_symmetry(const Formula& projection, const Formula& formula) {
  std::vector<Lit> literals;
  for (Lit l = 0; l < projection.literals(); ++l) {
    if (projection.occurs(variable(l))) literals.push_back(l);
  }
  auto cells = [&](const Partition& partition) {
    Marks seen(partition.cells());
    return std::ranges::count_if(literals, [&](Lit l) { return seen.insert(partition.cell_of(l)); });
  };
  Partition after(projection);
  if (cells(after) == length(literals)) return false;
  Partition before(formula);
  if (cells(after) < cells(before)) return true;
  // A balanced tree of helpers leaves its inputs alike, but not all equally far from each other.
  const Lit l = std::ranges::max(literals, {}, [&](Lit m) { return after.size(after.cell_of(m)); });
  after.individualise(l);
  before.individualise(l);
  return cells(after) < cells(before);
}

}  // namespace symbreak
