#include "swaps.hpp"

#include <map>

namespace symbreak {
namespace {

Graph graph_of(int literals, int vertices, const std::vector<std::pair<int, int>>& edges) {
  Graph graph{literals, std::vector<uint32_t>(vertices + 1), std::vector<int>(2 * edges.size())};
  for (auto [v, w] : edges) {
    ++graph.starts[v];
    ++graph.starts[w];
  }
  std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
  for (auto [v, w] : edges) {
    graph.neighbours[--graph.starts[v]] = w;
    graph.neighbours[--graph.starts[w]] = v;
  }
  return graph;
}

}  // namespace

SwapFinder::SwapFinder(const Formula& formula, Partition& partition)
    : formula_(formula),
      graph_(formula.graph()),
      partition_(partition),
      checker_(formula),
      root_cells_(partition.cells()),
      anchored_(graph_.size()),
      index_(graph_.size()),
      clause_hashes_(graph_.size() - graph_.literals),
      differs_(graph_.size()),
      in_copy_(graph_.size()) {
  for (int v = 0; v < graph_.size(); ++v) anchored_[v] = partition.cell_of(v);
}

std::vector<int> SwapFinder::in_new_cells() const {
  std::vector<int> vertices;
  for (int cell = root_cells_; cell < partition_.cells(); ++cell) {
    for (int v : partition_.members(cell)) vertices.push_back(v);
  }
  return vertices;
}

void SwapFinder::set_anchor(Lit anchor) {
  ASSERT(partition_.cells() == root_cells_);
  for (int v : left_root_) anchored_[v] = partition_.cell_of(v);
  anchor_ = anchor;
  anchor_steps_ = partition_.record(anchor);
  left_root_ = in_new_cells();
  for (int v : left_root_) anchored_[v] = partition_.cell_of(v);
  partition_.undo(root_cells_);
}

std::optional<int> SwapFinder::probe(Lit other) {
  ASSERT(anchor_ >= 0 && partition_.cells() == root_cells_);
  if (!partition_.replay(other_ = other, anchor_steps_)) return std::nullopt;
  literals_.clear();
  clauses_.clear();
  differs_.clear();
  for (Lit l : left_root_) add_if(anchored_[l] != partition_.cell_of(l), l);
  for (int v : in_new_cells()) add_if(anchored_[v] != partition_.cell_of(v), v);
  work_ += 2 * length(left_root_);
  return length(literals_) / 2;
}

std::optional<Permutation> SwapFinder::finish(bool is_line) {
  std::optional<Permutation> swap = checked_match(other_);
  if (!swap) {
    const size_t differing = literals_.size();
    if (is_line) add_minorities();
    add_gates(differing);
    if (literals_.size() > differing) swap = checked_match(other_);
  }
  abandon();
  return swap;
}

void SwapFinder::add_if(bool condition, int v) {
  if (!condition || v >= graph_.literals || !differs_.insert(v)) return;
  differs_.insert(negation(v));
  literals_.insert(literals_.end(), {v, negation(v)});
}

// A vertex that has both of two indices can move although it looks the same from either literal. That is
// usual for clauses, and so for the variables that encoders put in their place, which have few neighbours.
void SwapFinder::add_gates(size_t differing) {
  auto look = [&](int v) {
    if (v >= graph_.literals || partition_.is_fixed(v)) return;
    add_if(formula_.degree(variable(v)) <= kGateDegree, v);
  };
  for (size_t i = 0; i < differing; ++i) std::ranges::for_each(graph_[literals_[i]], look);
  for (int clause : clauses_) std::ranges::for_each(graph_[clause], look);
}

// A literal that has both indices can move although it looks the same from either: m[0,1] and m[1,0] do if
// the table may be transposed. The rest of its cell has only one of the two, and most of that differs.
void SwapFinder::add_minorities() {
  std::map<int, int> differing;
  for (Lit l : literals_) ++differing[partition_.cell_of(l)];
  for (auto [cell, count] : differing) {
    if (2 * count < partition_.size(cell)) continue;
    for (Lit l : partition_.members(cell)) add_if(true, l);
  }
}

std::optional<Permutation> SwapFinder::checked_match(Lit other) {
  std::ranges::sort(literals_);
  work_ += 20 * length(literals_);
  hash_clauses();
  std::optional<Moves> moves = match(other);
  if (!moves) return std::nullopt;
  Permutation swap(std::move(*moves));
  if (swap(anchor_) != other || !swap.is_involution() || !checker_.is_symmetry(swap)) return std::nullopt;
  return swap;
}

// Any clause or constraint with a literal that differs may move, but its other literals stay with it.
void SwapFinder::hash_clauses() {
  for (Lit l : literals_) {
    for (int v : graph_[l]) {
      if (v >= graph_.literals && differs_.insert(v)) clauses_.push_back(v);
    }
  }
  std::vector<int> sums;  // those with weights, all of which may move with them
  for (size_t i = 0; i < clauses_.size() && !formula_.constraints().empty(); ++i) {
    const int v = clauses_[i];
    if (formula_.is_clause(v) || !formula_.is_weighted(formula_.owner(v))) continue;
    if (formula_.owner(v) == v) sums.push_back(v);
    for (int w : graph_[v]) {
      if (w >= graph_.literals && differs_.insert(w)) clauses_.push_back(w);
    }
  }
  for (size_t i = 0; i < clauses_.size(); ++i) {
    graph_.prefetch(clauses_, i);
    const int v = clauses_[i];
    uint64_t hash = formula_.colour(v);
    for (Lit l : graph_[v]) hash += differs_[l] ? 0 : mix(l);
    clause_hashes_[v - graph_.literals] = mix(hash);
    work_ += length(graph_[v]);
  }
  for (int v : sums) {
    uint64_t& whole = clause_hashes_[v - graph_.literals];
    for (int w : graph_[v]) whole += clause_hashes_[w - graph_.literals];
    for (int w : graph_[v])
      clause_hashes_[w - graph_.literals] = mix(clause_hashes_[w - graph_.literals], whole);
  }
}

uint64_t SwapFinder::surroundings(Lit l) {
  uint64_t hash = 0;
  for (int v : graph_[l])
    hash += v >= graph_.literals ? clause_hashes_[v - graph_.literals] : differs_[v] ? 0 : mix(v);
  work_ += 2 * length(graph_[l]);
  return hash;
}

// Adds to each literal's colours those of the other literals that differ in its clauses.
void SwapFinder::spread(std::vector<Ends>& colours) {
  std::vector<Ends> sums(colours.size());
  auto add = [](Ends& sum, Ends ends) { sum = {sum.source + ends.source, sum.target + ends.target}; };
  auto mixed = [](Ends ends) { return Ends{mix(ends.source), mix(ends.target)}; };
  std::vector<int> members;
  for (size_t i = 0; i < clauses_.size(); ++i) {
    graph_.prefetch(clauses_, i);
    const uint64_t fixed = clause_hashes_[clauses_[i] - graph_.literals];
    Ends hash{fixed, fixed};
    members.clear();
    for (int v : graph_[clauses_[i]]) {
      if (v < graph_.literals && differs_[v]) members.push_back(index_[v]);
    }
    for (int member : members) add(hash, colours[member]);
    for (int member : members) add(sums[member], mixed(hash));
    work_ += length(graph_[clauses_[i]]) + length(members);
  }
  for (int i = 0; i < length(literals_); ++i) {
    for (Lit l : formula_.partners(literals_[i])) {
      if (differs_[l]) add(sums[i], colours[index_[l]]);
    }
    work_ += 20 + length(formula_.partners(literals_[i]));
    sums[i] = {mix(colours[i].source, sums[i].source), mix(colours[i].target, sums[i].target)};
  }
  for (int i = 0; i < length(literals_); ++i)
    colours[i] = {mix(sums[i].source, sums[i ^ 1].source), mix(sums[i].target, sums[i ^ 1].target)};
}

// Each literal that differs goes to the one whose colour as a target is its own as a source.
std::optional<SwapFinder::Moves> SwapFinder::match(Lit other) {
  const int count = length(literals_);
  std::vector<Ends> colours;
  for (int i = 0; i < count; i += 2) {
    const uint64_t near[] = {surroundings(literals_[i]), surroundings(literals_[i + 1])};
    for (int sign : {0, 1}) {
      const Lit l = literals_[i + sign];
      const uint64_t hash = mix(near[sign], near[1 - sign]);
      index_[l] = i + sign;
      // The way back, from `other` to the anchor, is set by two colours of its own.
      colours.push_back(
          {variable(l) == variable(other) ? mix(l != other) : mix(hash + anchored_[l]),
           variable(l) == variable(anchor_) ? mix(l != anchor_) : mix(hash + partition_.cell_of(l))});
    }
  }
  // Hashing is much cheaper than refinement, so it goes on for as long as it halves the ties.
  for (int ties_before = 2 * count;; spread(colours)) {
    Partition::Colours sources, targets;  // the targets are numbered from `count`
    for (int i = 0; i < count; ++i) {
      sources.emplace_back(colours[i].source, i);
      targets.emplace_back(colours[i].target, count + i);
    }
    std::ranges::sort(sources);
    std::ranges::sort(targets);
    Moves moves;
    int ties = 0;
    for (int i = 0; i < count; ++i) {
      if (sources[i].first != targets[i].first) return std::nullopt;
      ties += i > 0 && sources[i].first == sources[i - 1].first;
      if (sources[i].second % 2 == 0) {
        moves.push_back({literals_[sources[i].second], literals_[targets[i].second - count]});
      }
    }
    if (ties == 0) return moves;
    if (2 * ties > std::exchange(ties_before, ties)) {
      sources.insert(sources.end(), targets.begin(), targets.end());
      return match_by_refinement(std::move(sources));
    }
  }
}

// Two copies of the graph on the literals that differ, for the sources and for the targets. Each has only the
// clauses that can break its ties, whose colours are appended to those of the literals.
Graph SwapFinder::two_copies(Partition::Colours& colours) {
  const int count = length(literals_);
  std::vector<char> is_tied(2 * count);
  for (int i = 1; i < 2 * count; ++i) {
    if (i != count && colours[i].first == colours[i - 1].first)
      is_tied[colours[i].second] = is_tied[colours[i - 1].second] = true;
  }
  std::vector<int> rows[2];
  for (int copy : {0, 1}) {
    in_copy_.clear();
    auto take = [&](int v) {
      if (v >= graph_.literals && differs_[v] && in_copy_.insert(v)) rows[copy].push_back(v);
    };
    for (int i = 0; i < count; ++i) {
      if (is_tied[copy * count + i]) std::ranges::for_each(graph_[literals_[i]], take);
    }
    // A weighted sum and its weights come together.
    for (size_t i = 0; i < rows[copy].size() && !formula_.constraints().empty(); ++i)
      std::ranges::for_each(graph_[rows[copy][i]], take);
  }
  std::vector<std::pair<int, int>> edges;
  int vertices = 2 * count;
  for (int copy : {0, 1}) {
    for (int v : rows[copy]) {
      const int cell = copy == 0 ? anchored_[v] : partition_.cell_of(v);
      colours.emplace_back(mix(clause_hashes_[v - graph_.literals], cell), index_[v] = vertices++);
    }
    auto place = [&](int v) { return index_[v] + (v < graph_.literals ? copy * count : 0); };
    auto join = [&](int v, std::span<const int> neighbours) {
      for (int w : neighbours) {
        if (differs_[w] && w < v) edges.emplace_back(place(v), place(w));
      }
    };
    for (int v : rows[copy]) join(v, graph_[v]);
    for (Lit l : literals_) join(l, formula_.partners(l));
  }
  return graph_of(2 * count, vertices, edges);
}

// Refines the two copies side by side, until each cell is one source and its target. Ties go to the least
// target, so that all swaps treat interchangeable literals alike.
std::optional<SwapFinder::Moves> SwapFinder::match_by_refinement(Partition::Colours colours) {
  const int count = length(literals_);
  const Graph copies = two_copies(colours);
  Partition pairs(copies, std::move(colours));
  auto pair_up = [&](int source, int target) {
    const int cell = pairs.cell_of(source);
    if (cell != pairs.cell_of(count + target)) return false;
    if (pairs.size(cell) > 2) pairs.recolour({{0, source}, {0, count + target}});
    return true;
  };
  // The least index in the cell of v, among the sources or the targets.
  auto least = [&](int v, int offset) {
    int best = count;
    for (int w : pairs.members(pairs.cell_of(v))) best = w >= offset ? std::min(best, w - offset) : best;
    work_ += pairs.size(pairs.cell_of(v));
    return best;
  };
  Moves moves;
  for (int i = 0; i < count; i += 2) {
    const bool preimage_known = pairs.size(pairs.cell_of(count + i)) == 2;
    const bool may_stay = pairs.cell_of(i) == pairs.cell_of(count + i);
    const int image = may_stay ? i : preimage_known ? least(count + i, 0) : least(i, count);
    if (image == count || !pair_up(i, image) || !pair_up(image, i)) break;
    moves.push_back({literals_[i], literals_[image]});
  }
  work_ += 2 * pairs.work();
  return 2 * length(moves) == count ? std::optional(std::move(moves)) : std::nullopt;
}

}  // namespace symbreak
