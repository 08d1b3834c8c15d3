#include "remainder.hpp"

#include <map>

namespace symbreak {

std::vector<int> descend_known_orbits(Partition& partition, Stabiliser& group, Budget& budget) {
  std::vector<int> sizes;
  for (size_t before = SIZE_MAX; before != sizes.size();) {
    before = sizes.size();
    budget.spend(partition.cells());
    for (int cell = 0; cell < partition.cells(); ++cell) {
      while (partition.is_open(cell) && !budget.exhausted()) {
        const int64_t start = group.work();
        const Lit l = std::ranges::min(partition.members(cell), {},
                                       [&](Lit m) { return std::pair(group.movers(variable(m)), m); });
        const std::vector<Lit>& orbit = group.orbit(l);
        const bool transitive =
            length(orbit) == partition.size(cell) &&
            std::ranges::all_of(orbit, [&](Lit m) { return partition.cell_of(m) == cell; });
        if (transitive) {
          sizes.push_back(partition.size(cell));
          partition.individualise(l);
          group.fix(l);
        }
        budget.spend(group.work() - start);
        if (!transitive) break;
      }
    }
  }
  return sizes;
}

void colour_by_indices(const Formula& formula, Partition& partition, Stabiliser& group) {
  Partition::Colours colours;
  for (Lit l = 0; l < formula.literals(); ++l) {
    if (const uint64_t hash = group.index_hash(variable(l))) colours.emplace_back(hash, l);
  }
  partition.recolour(std::move(colours));
}

void split_by_probing(Partition& partition, Stabiliser& group, Budget& budget) {
  constexpr int kSample = 8;  // this many equal traces suggest that the cell is one orbit
  for (int cell = 0; cell < partition.cells(); ++cell) {
    if (!partition.is_open(cell) || partition.size(cell) <= kSample) continue;
    const std::vector<Lit> members(partition.members(cell).begin(), partition.members(cell).end());
    std::map<Lit, uint64_t> traces;
    int probes = 0;
    bool differ = false;
    for (Lit l : members) {
      if (traces.contains(l)) continue;
      if (budget.exhausted()) return;
      if (++probes > kSample && !differ) break;
      const int cells = partition.cells();
      const int64_t start = partition.work();
      const uint64_t trace = partition.individualise(l);
      partition.undo(cells);
      budget.spend(partition.work() - start);
      differ |= !traces.empty() && traces.begin()->second != trace;
      for (Lit image : group.orbit(l)) traces[image] = trace;
    }
    if (!differ) continue;
    Partition::Colours colours;
    for (Lit l : members) colours.emplace_back(traces[l], l);
    partition.recolour(std::move(colours));
  }
}

namespace {

// The cells that the members of `cell` have some edges to, but not all that there could be.
std::vector<int> partly_joined(const Graph& graph, const Partition& partition, int cell) {
  std::vector<int> ends, cells;
  for (int w : graph[partition.members(cell)[0]]) {
    if (!partition.is_fixed(w)) ends.push_back(partition.cell_of(w));
  }
  std::ranges::sort(ends);
  for (auto first = ends.begin(), last = first; first != ends.end(); first = last) {
    last = std::find_if(first, ends.end(), [&](int other) { return other != *first; });
    if (last - first < partition.size(*first) - (*first == cell)) cells.push_back(*first);
  }
  return cells;
}

// `index` is scratch space with an entry per vertex.
Part make_part(const Graph& graph, const Partition& partition, const std::vector<int>& cells,
               std::vector<int>& index, Marks& joined) {
  std::vector<int> vertices;
  for (int cell : cells)
    vertices.insert(vertices.end(), partition.members(cell).begin(), partition.members(cell).end());
  std::ranges::sort(vertices);
  for (int i = 0; i < length(vertices); ++i) index[vertices[i]] = i;
  Part part;
  part.colours.resize(vertices.size());
  for (int colour = 0; colour < length(cells); ++colour) {
    joined.assign(partly_joined(graph, partition, cells[colour]));
    for (int v : partition.members(cells[colour])) {
      part.colours[index[v]] = colour;
      for (int w : graph[v]) {
        if (v < w && joined[partition.cell_of(w)]) part.edges.insert(part.edges.end(), {index[v], index[w]});
      }
    }
  }
  for (int i = 0; i < length(vertices) && vertices[i] < graph.literals; i += 2) {
    const int pairing = length(part.colours), cell = partition.cell_of(vertices[i]);
    ASSERT(vertices[i + 1] == negation(vertices[i]));
    part.variables.push_back(variable(vertices[i]));
    part.colours.push_back(length(cells));
    part.edges.insert(part.edges.end(), {i, pairing, i + 1, pairing});
    part.only_flips &= partition.size(cell) == 2 && partition.cell_of(vertices[i + 1]) == cell;
  }
  return part;
}

}  // namespace

std::vector<Part> split_into_parts(const Formula& formula, const Partition& partition) {
  const Graph& graph = formula.graph();
  std::vector<int> open;
  for (int cell = 0; cell < partition.cells(); ++cell) {
    if (partition.size(cell) > 1) open.push_back(cell);
  }
  if (open.empty()) return {};
  UnionFind linked(partition.cells());
  for (int cell : open) {
    if (partition.is_open(cell)) linked.join(cell, partition.cell_of(negation(partition.members(cell)[0])));
    for (int other : partly_joined(graph, partition, cell)) linked.join(cell, other);
  }
  std::map<int, std::vector<int>> components;
  for (int cell : open) components[linked.find(cell)].push_back(cell);
  std::vector<int> index(graph.size());
  Marks joined(partition.cells());
  std::vector<Part> parts;
  for (const auto& [root, cells] : components)
    parts.push_back(make_part(graph, partition, cells, index, joined));
  return parts;
}

}  // namespace symbreak
