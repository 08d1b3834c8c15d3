#include "partition.hpp"

#include "light.hpp"
#include "rigid.hpp"

namespace symbreak {
namespace {

// If one cell in so many is touched, a look at each is quicker than sorting those.
constexpr int kDenseOneIn = 32;

// A flag for each variable that is seen to be fixed before the whole graph is refined.
std::vector<char> fixed_in_advance(const Formula& formula, Budget* timer) {
  const std::optional<Formula> light = light_part(formula);
  if (!light) return rigid_variables(formula);
  const Partition partition(*light, timer);
  std::vector<char> fixed(formula.variables());
  for (Var v = 0; v < formula.variables(); ++v) fixed[v] = partition.is_fixed(positive(v));
  return fixed;
}

}  // namespace

Partition::Partition(const Graph& graph, Colours colours) : graph_(graph) {
  lay_out(std::vector<char>(graph.size()));
  recolour(std::move(colours));
}

// Fixed vertices never split anything: their neighbours start with a colour that tells of them.
Partition::Partition(const Formula& formula, Budget* timer, const std::vector<uint32_t>& apart)
    : graph_(formula.graph()), timer_(timer) {
  const std::vector<char> rigid = fixed_in_advance(formula, timer);
  std::vector<char> fixed(graph_.size());
  Colours colours;
  for (int v = 0; v < graph_.size(); ++v) {
    auto is_rigid = [&](int w) { return w >= graph_.literals || rigid[variable(w)]; };
    fixed[v] = v < graph_.literals ? is_rigid(v) : std::ranges::all_of(graph_[v], is_rigid);
  }
  // A weighted sum and its weights move together.
  for (int v : formula.constraints()) {
    if (!formula.is_weighted(v)) continue;
    fixed[v] = std::ranges::all_of(graph_[v], [&](int w) { return fixed[w]; });
    for (int w : graph_[v]) fixed[w] = fixed[v];
  }
  for (int v = 0; v < graph_.size(); ++v) {
    if (fixed[v]) continue;
    uint64_t colour = formula.colour(v) + (v < length(apart) ? mix(apart[v], 0) : 0);
    for (int neighbour : graph_[v]) colour += fixed[neighbour] ? mix(neighbour) : 0;
    if (colour) colours.emplace_back(colour, v);
  }
  lay_out(fixed);
  recolour(std::move(colours));
  timer_ = nullptr;
  if (refined_ < cells()) {
    order_.clear();
    cells_.clear();
    lay_out(std::vector<char>(graph_.size(), true));
  }
}

// A cell for each fixed vertex, then one for the other literals and one for the other clauses.
void Partition::lay_out(const std::vector<char>& fixed) {
  order_.reserve(graph_.size());
  place_.resize(graph_.size());
  vertices_.resize(graph_.size());
  cells_.reserve(graph_.size());
  auto append = [&](int v, bool new_cell) {
    if (new_cell) cells_.push_back({length(order_), 0, -1});
    ++cells_.back().size;
    vertices_[v].cell = cells() - 1;
    place_[v] = length(order_);
    order_.push_back(v);
  };
  for (int v = 0; v < graph_.size(); ++v) {
    if (fixed[v]) append(v, true);
  }
  refined_ = cells();
  for (int v = 0, previous = -1; v < graph_.size(); ++v) {
    if (fixed[v]) continue;
    append(v, previous < 0 || (previous < graph_.literals && v >= graph_.literals));
    previous = v;
  }
}

std::vector<int> Partition::open_sizes() const {
  std::vector<int> sizes;
  for (int cell = 0; cell < cells(); ++cell) {
    if (is_open(cell)) sizes.push_back(size(cell));
  }
  return sizes;
}

uint64_t Partition::recolour(Colours colours) {
  split_by(std::move(colours));
  refine();
  return trace_;
}

std::vector<uint64_t> Partition::record(int v) {
  std::vector<uint64_t> steps;
  for (split_by({{0, v}}); refined_ < cells(); steps.push_back(trace_)) refine_step();
  return steps;
}

bool Partition::replay(int v, const std::vector<uint64_t>& steps) {
  split_by({{0, v}});
  for (uint64_t expected : steps) {
    if (refined_ == cells()) return false;
    refine_step();
    if (trace_ != expected) return false;
  }
  return refined_ == cells();
}

void Partition::split_by(Colours colours) {
  if (!std::ranges::is_sorted(colours)) std::ranges::sort(colours);
  uint32_t rank = 0;
  for (size_t i = 0; i < colours.size(); ++i) {
    rank += i == 0 || colours[i].first != colours[i - 1].first;
    ASSERT(vertices_[colours[i].second].count == 0);
    vertices_[colours[i].second].count = rank;
    touched_.push_back(colours[i].second);
  }
  trace_ = 0;
  split_touched();
}

void Partition::undo(int count) {
  ASSERT(count <= cells() && touched_.empty());
  for (; cells() > count; cells_.pop_back()) {
    const Cell& child = cells_.back();
    Cell& parent = cells_[child.parent];
    ASSERT(child.parent >= 0);
    for (int v : members(cells() - 1)) vertices_[v].cell = child.parent;
    parent.start = std::min(parent.start, child.start);
    parent.size += child.size;
  }
  refined_ = count;
}

void Partition::refine_step() {
  count_neighbours(refined_++);
  split_touched();
}

// New cells are never the largest piece of their parent, which is Hopcroft's rule for what must be queued.
void Partition::refine() {
  while (refined_ < cells() && !(timer_ && timer_->exhausted())) {
    const int64_t before = work_;
    refine_step();
    if (timer_) timer_->spend(work_ - before);
  }
}

// Edges count two and the negation one, so that the count tells them apart.
void Partition::count_neighbours(int cell) {
  auto touch = [&](int v, uint32_t weight) {
    if (vertices_[v].count == 0) touched_.push_back(v);
    vertices_[v].count += weight;
  };
  const auto vertices = members(cell);
  for (size_t i = 0; i < vertices.size(); ++i) {
    graph_.prefetch(vertices, i);
    const int v = vertices[i];
    if (v < graph_.literals) touch(negation(v), 1);
    for (int neighbour : graph_[v]) touch(neighbour, 2);
    work_ += 1 + length(graph_[v]);
  }
}

void Partition::split_touched() {
  work_ += 2 * length(touched_);
  for (int v : touched_) {
    Cell& cell = cells_[vertices_[v].cell];
    if (cell.size == 1) {
      vertices_[v].count = 0;
      continue;
    }
    if (cell.touched++ == 0) touched_cells_.push_back(vertices_[v].cell);
    const int target = cell.start + cell.size - cell.touched, other = order_[target];
    std::swap(order_[place_[v]], order_[target]);
    place_[other] = place_[v];
    place_[v] = target;
  }
  touched_.clear();
  if (kDenseOneIn * length(touched_cells_) > cells()) {
    touched_cells_.clear();
    for (int cell = 0; cell < cells(); ++cell) {
      if (cells_[cell].touched) touched_cells_.push_back(cell);
    }
  } else {
    std::ranges::sort(touched_cells_);
  }
  for (int cell : touched_cells_) split(cell);
  touched_cells_.clear();
}

// The touched vertices stand at the end of the cell.
void Partition::split(int cell) {
  const int start = cells_[cell].start, end = start + cells_[cell].size;
  const int first_touched = end - std::exchange(cells_[cell].touched, 0);
  sort_by_count(first_touched, end);
  ASSERT(start <= first_touched && first_touched < end);
  bounds_.clear();
  if (start < first_touched) bounds_.push_back(start);
  uint32_t previous = 0;
  for (int i = first_touched; i < end; ++i) {
    const uint32_t count = std::exchange(vertices_[order_[i]].count, 0);
    if (count == previous) continue;
    bounds_.push_back(i);
    trace_ = mix(trace_, (static_cast<uint64_t>(i) << 32) + count);
    previous = count;
  }
  if (bounds_.size() == 1) return;
  bounds_.push_back(end);
  auto piece_size = [&](int piece) { return bounds_[piece + 1] - bounds_[piece]; };
  int largest = 0;
  for (int piece = 1; piece + 1 < length(bounds_); ++piece) {
    if (piece_size(piece) > piece_size(largest)) largest = piece;
  }
  for (int piece = 0; piece + 1 < length(bounds_); ++piece) {
    if (piece == largest) continue;
    for (int i = bounds_[piece]; i < bounds_[piece + 1]; ++i) vertices_[order_[i]].cell = cells();
    cells_.push_back({bounds_[piece], piece_size(piece), cell});
  }
  cells_[cell].start = bounds_[largest];
  cells_[cell].size = piece_size(largest);
}

void Partition::sort_by_count(int first, int last) {
  auto count = [&](int v) { return vertices_[v].count; };
  uint32_t low = count(order_[first]), high = low;
  for (int i = first + 1; i < last; ++i) {
    low = std::min(low, count(order_[i]));
    high = std::max(high, count(order_[i]));
  }
  if (low == high) return;
  if (high - low > static_cast<uint32_t>(last - first)) {
    std::ranges::sort(order_.begin() + first, order_.begin() + last, {}, count);
  } else {
    buckets_.assign(high - low + 2, 0);
    buffer_.assign(order_.begin() + first, order_.begin() + last);
    for (int v : buffer_) ++buckets_[count(v) - low + 1];
    std::partial_sum(buckets_.begin(), buckets_.end(), buckets_.begin());
    for (int v : buffer_) order_[first + buckets_[count(v) - low]++] = v;
  }
  for (int i = first; i < last; ++i) place_[order_[i]] = i;
}

}  // namespace symbreak
