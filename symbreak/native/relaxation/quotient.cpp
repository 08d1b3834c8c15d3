#include "quotient.hpp"

#include <cmath>
#include <map>

#include "symbreak/native/detect/partition.hpp"

namespace symbreak {
namespace {

// The literals, the rows, and for each row whose weights differ a vertex for each weight.
Graph incidence_graph(const Inequalities& rows, Partition::Colours& colours) {
  const int literals = 2 * rows.variables;
  int vertices = literals + rows.size();
  std::vector<std::pair<int, int>> edges;
  for (Lit l = 0; l < length(rows.costs); ++l) {
    if (rows.costs[l]) colours.emplace_back(rows.costs[l], l);
  }
  for (int row = 0; row < rows.size(); ++row) {
    colours.emplace_back(2 * rows.bounds[row] + 2 * Inequalities::kHeaviest, literals + row);
    int64_t weight = 1;
    int owner = literals + row;
    for (uint32_t i : rows.places(row)) {
      if (rows.weights[i] != weight) {
        weight = rows.weights[i];
        edges.emplace_back(literals + row, owner = vertices++);
        colours.emplace_back(2 * weight + 2 * Inequalities::kHeaviest + 1, owner);
      }
      edges.emplace_back(rows.literals[i], owner);
    }
  }
  Graph graph;
  graph.literals = literals;
  graph.starts.assign(vertices + 1, 0);
  for (auto [u, v] : edges) ++graph.starts[u], ++graph.starts[v];
  std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
  graph.neighbours.resize(2 * edges.size());
  for (auto [u, v] : edges) {
    graph.neighbours[--graph.starts[u]] = v;
    graph.neighbours[--graph.starts[v]] = u;
  }
  return graph;
}

int64_t rounded_up(int64_t value, int64_t divisor) { return value / divisor + (value % divisor > 0); }

}  // namespace

Quotient::Quotient(Inequalities inequalities)
    : inequalities_(std::move(inequalities)),
      cell_of_(2 * inequalities_.variables, -1),
      sums_(inequalities_.variables),
      first_rows_(inequalities_.variables),
      met_(inequalities_.variables) {
  if (inequalities_.size() == 0 && inequalities_.costs.empty()) return;
  Partition::Colours colours;
  const Graph graph = incidence_graph(inequalities_, colours);
  const Partition partition(graph, std::move(colours));
  auto cost = [&](Lit l) { return inequalities_.costs.empty() ? 0 : inequalities_.costs[l]; };
  for (int cell = 0; cell < partition.cells(); ++cell) {
    const auto members = partition.members(cell);
    const Lit l = members[0];
    // In a cell that holds its own negations, the coefficients of each variable cancel.
    if (l >= graph.literals || partition.cell_of(negation(l)) <= cell) continue;
    if (graph[l].empty() && graph[negation(l)].empty() && cost(l) == cost(negation(l))) continue;
    for (Lit m : members) {
      ASSERT(cost(m) == cost(l) && cost(negation(m)) == cost(negation(l)) && cell_of_[negation(m)] < 0);
      cell_of_[m] = length(cells_);
    }
    cells_.emplace_back(members.begin(), members.end());
    costs_.push_back(cost(l) - cost(negation(l)));
    constant_ += cost(negation(l)) * length(members);
  }
  for (int cell = 0; cell < partition.cells(); ++cell) {
    const int first = partition.members(cell)[0] - graph.literals;
    if (first < 0 || first >= inequalities_.size()) continue;
    std::vector<int> members;
    for (int v : partition.members(cell)) members.push_back(v - graph.literals);
    nonzeros_ += length(rows_.emplace_back(added_up(members)).terms);
  }
}

Quotient::Row Quotient::added_up(std::span<const int> members) {
  const Inequalities& all = inequalities_;
  // The literal of each variable whose coefficient is added up.
  auto counted = [&](Lit l) { return cell_of_[l] >= 0 || (cell_of_[negation(l)] < 0 && !is_negative(l)); };
  UnionFind linked(members.size());
  std::vector<int64_t> bounds;
  std::vector<Var> variables;
  met_.clear();
  for (int k = 0; k < length(members); ++k) {
    bounds.push_back(all.bounds[members[k]]);
    for (uint32_t i : all.places(members[k])) {
      const Var v = variable(all.literals[i]);
      if (met_.insert(v)) {
        first_rows_[v] = k;
        variables.push_back(v);
      }
      linked.join(first_rows_[v], k);
      const bool is_counted = counted(all.literals[i]);
      sums_[v] += is_counted ? all.weights[i] : -all.weights[i];
      bounds[k] -= is_counted ? 0 : all.weights[i];
    }
  }
  Row row;
  std::vector<std::pair<int, int64_t>> terms;
  int64_t divisor = 0;
  for (Var v : variables) {
    if (const int64_t sum = std::exchange(sums_[v], 0)) {
      terms.emplace_back(std::max(cell_of_[positive(v)], cell_of_[negative(v)]), sum);
      divisor = std::gcd(divisor, sum);
    }
  }
  row.divisor = std::max<int64_t>(divisor, 1);
  std::ranges::sort(terms);
  for (size_t i = 0; i < terms.size(); i += cells_[terms[i].first].size()) {
    const auto [cell, sum] = terms[i];
    // Every answer rests on this, so it is checked in all builds.
    if (cell < 0 || i + cells_[cell].size() > terms.size() || terms[i + cells_[cell].size() - 1] != terms[i])
      throw std::logic_error("the literals of a cell have different coefficients");
    row.terms.emplace_back(cell, sum / row.divisor);
  }
  std::vector<int> group_of(members.size());
  for (int k = 0; k < length(members); ++k) {
    const int first = linked.find(k);
    ASSERT(first <= k && all.bounds[members[k]] == all.bounds[members[0]]);
    if (first == k) {
      group_of[k] = length(row.groups);
      row.groups.emplace_back();
    } else {
      bounds[first] += bounds[k];
    }
    row.groups[group_of[first]].push_back(members[k]);
  }
  for (int k = 0; k < length(members); ++k)
    row.bound += linked.find(k) == k ? rounded_up(bounds[k], row.divisor) : 0;
  return row;
}

bool Quotient::seems_feasible(Budget& budget) const {
  // Going past the row's plane speeds up the approach. The tolerance is a share of one of the row's literals.
  constexpr double kOvershoot = 1.5, kTolerance = 0.002;
  std::vector<double> counts;
  for (const auto& cell : cells_) counts.push_back(cell.size() / 2.0);
  for (bool violated = true; violated;) {
    budget.spend(nonzeros_ + 1);
    if (budget.exhausted()) return false;
    violated = false;
    for (const Row& row : rows_) {
      double missing = static_cast<double>(row.bound), norm = 0, largest = 0;
      for (auto [cell, coefficient] : row.terms) missing -= static_cast<double>(coefficient) * counts[cell];
      if (missing <= 0) continue;
      for (auto [cell, coefficient] : row.terms) {
        const double weight = std::abs(static_cast<double>(coefficient)),
                     size = static_cast<double>(cells_[cell].size());
        if (coefficient > 0 ? counts[cell] < size : counts[cell] > 0) norm += weight * weight * size;
        largest = std::max(largest, weight);
      }
      if (missing <= kTolerance * largest) continue;
      if (norm == 0) return false;
      violated = true;
      for (auto [cell, coefficient] : row.terms) {
        const double size = static_cast<double>(cells_[cell].size());
        const double step = kOvershoot * missing / norm * static_cast<double>(coefficient) * size;
        counts[cell] = std::clamp(counts[cell] + step, 0.0, size);
      }
    }
  }
  return true;
}

}  // namespace symbreak
