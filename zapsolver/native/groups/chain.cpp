#include "chain.hpp"

#include <cmath>
#include <utility>

namespace zap {

Chain::Chain(int points, const Perms& generators, std::span<const int> prefix, Budget& budget)
    : points_(points) {
  start(prefix);
  for (const Perm& g : generators) {
    if (contains(g)) continue;
    add_generator(0, g, budget);
    close(0, budget);
  }
  finish();
}

Chain::Chain(const Chain& group, std::span<const int> prefix, Budget& budget) : points_(group.points_) {
  start(prefix);
  Random random;
  // One point missing from an orbit changes the logarithm by far more than rounding does.
  const double complete = group.log2_order() - 0.25 / std::max(points_, 1);
  while (log2_order() < complete) {
    Perm g = identity(points_);
    for (int i = 0; i < group.depth(); ++i) {
      g = group.step(i, group.orbit(i)[random.below(length(group.orbit(i)))], std::move(g));
    }
    budget.charge(points_ * (1 + 2 * int64_t{group.depth()} + std::exchange(passes_, 0)));
    // An element that extends one orbit still serves the levels below.
    for (int level = sift(g, 0); !is_identity(g); level = sift(g, level)) add_generator(level, g, budget);
  }
  ASSERT(log2_order() < group.log2_order() + 1e-6);
  finish();
}

Chain Chain::widened(const Domain& own, const Domain& wider) const {
  ASSERT(own.points() == points_);
  ASSERT(std::ranges::includes(wider.variables(), own.variables()));
  Chain result = *this;
  if (wider.points() == points_) return result;
  result.points_ = wider.points();
  result.orbit_minima_.clear();
  std::vector<int> renamed;
  for (int p = 0; p < points_; ++p) renamed.push_back(wider.point(own.literal(p)));
  for (Level& level : result.levels_) {
    std::vector<Edge> tree(result.points_);
    for (int& p : level.orbit) {
      const Edge edge = level.tree[p];
      tree[p = renamed[p]] = {edge.parent < 0 ? -1 : renamed[edge.parent], edge.label, edge.depth};
    }
    level.tree = std::move(tree);
    for (Perms* perms : {&level.labels, &level.inverses}) {
      for (Perm& g : *perms) {
        Perm image = identity(result.points_);
        for (int p = 0; p < points_; ++p) image[renamed[p]] = renamed[g[p]];
        g = std::move(image);
      }
    }
  }
  return result;
}

void Chain::start(std::span<const int> prefix) {
  ASSERT(std::ranges::all_of(prefix, [&](int p) { return 0 <= p && p < points_; }));
  levels_.resize(prefix.size());
  for (size_t i = 0; i < prefix.size(); ++i) levels_[i].orbit = {prefix[i]};
  prefix_depth_ = length(prefix);
}

void Chain::finish() {
  auto redundant = [](const Level& level) { return level.orbit.size() == 1; };
  prefix_depth_ -=
      static_cast<int>(std::count_if(levels_.begin(), levels_.begin() + prefix_depth_, redundant));
  std::erase_if(levels_, redundant);
}

int Chain::add_label(Level& level, Perm g) {
  level.inverses.push_back(inverse(g));
  level.labels.push_back(std::move(g));
  return length(level.labels) - 1;
}

// The elements that carry the base point to the orbit's old points stay the same, so no check is repeated.
void Chain::add_generator(int i, Perm g, Budget& budget) {
  ASSERT(i <= depth() && length(g) == points_);
  ASSERT(!is_identity(g));
  if (i == depth()) {
    int moved = 0;
    while (g[moved] == moved) ++moved;
    levels_.emplace_back().orbit = {moved};
  }
  Level& level = levels_[i];
  const int fresh = add_label(level, std::move(g)), known = length(level.orbit);
  level.generators.push_back(fresh);
  level.checked.push_back(0);
  level.tree.resize(points_);
  for (int next = 0; next < length(level.orbit); ++next) {
    const int p = level.orbit[next];
    for (int label : std::span(level.generators).last(next < known ? 1 : level.generators.size())) {
      const int q = level.labels[label][p];
      if (level.has(q)) continue;
      if (level.tree[p].depth == policy::kDeepestEdge) {
        level.tree[p] = {level.orbit[0], add_label(level, step(i, p, identity(points_))), 1};
        budget.charge(int64_t{8} * points_);
      }
      level.tree[q] = {p, label, level.tree[p].depth + 1};
      level.orbit.push_back(q);
    }
  }
  budget.charge(4 * points_ + int64_t{length(level.orbit)} * length(level.generators));
}

// Makes the levels from `first` on a complete chain. A level is left only when those below it are complete.
void Chain::close(int first, Budget& budget) {
  for (int i = first; i >= first;) {
    Level& level = levels_[i];
    const auto open =
        std::ranges::find_if(level.checked, [&](int done) { return done < length(level.orbit); });
    if (open == level.checked.end()) {
      --i;
      continue;
    }
    const int label = level.generators[open - level.checked.begin()], p = level.orbit[(*open)++];
    const Edge& edge = level.tree[level.labels[label][p]];
    if (edge.parent == p && edge.label == label) continue;
    Perm schreier = step(i, p, level.labels[label]);
    divide(schreier, level);
    Perm residue = schreier;
    const bool member = sift(residue, i + 1) == depth() && is_identity(residue);
    budget.charge(points_ * (2 + std::exchange(passes_, 0)) + depth());
    if (!member) add_generator(++i, std::move(residue), budget);
  }
}

Perm Chain::step(int i, int point, Perm t) const {
  ASSERT(i < depth() && levels_[i].has(point));
  ASSERT(length(t) == points_);
  const Level& level = levels_[i];
  for (Perm next(points_); point != level.orbit[0]; point = level.tree[point].parent) {
    const Perm& label = level.labels[level.tree[point].label];
    for (int p = 0; p < points_; ++p) next[p] = t[label[p]];
    t.swap(next);
    ++passes_;
  }
  return t;
}

// Multiplies g by an element of the level so that it fixes the base point.
void Chain::divide(Perm& g, const Level& level) const {
  ASSERT(level.has(g[level.orbit[0]]));
  for (const int base = level.orbit[0]; g[base] != base; ++passes_) {
    const Perm& back = level.inverses[level.tree[g[base]].label];
    g = product(std::move(g), back);
  }
}

// Returns the level at which g leaves the chain, and keeps the residue in g.
int Chain::sift(Perm& g, int i) const {
  for (; i < depth() && levels_[i].has(g[base(i)]); ++i) divide(g, levels_[i]);
  return i;
}

std::optional<Perm> Chain::agreeing(const Perm& images) const {
  ASSERT(length(images) == points_);
  Perm t = identity(points_);
  for (int i = 0; i < prefix_depth_ && images[base(i)] >= 0; ++i) {
    const int p = static_cast<int>(std::ranges::find(t, images[base(i)]) - t.begin());
    if (!levels_[i].has(p)) return std::nullopt;
    t = step(i, p, std::move(t));
  }
  for (int p = 0; p < points_; ++p) {
    if (images[p] >= 0 && images[p] != t[p]) return std::nullopt;
  }
  return t;
}

double Chain::log2_order() const {
  double sum = 0;
  for (const Level& level : levels_) sum += std::log2(level.orbit.size());
  return sum;
}

std::vector<const Perm*> Chain::generators(int first) const {
  ASSERT(0 <= first && first <= depth());
  std::vector<const Perm*> found;
  for (const Level& level : std::span(levels_).subspan(first)) {
    for (int label : level.generators) found.push_back(&level.labels[label]);
  }
  return found;
}

Perms Chain::copy_generators(int first) const {
  Perms copies;
  for (const Perm* g : generators(first)) copies.push_back(*g);
  return copies;
}

const std::vector<std::vector<int>>& Chain::orbit_minima() const {
  if (!orbit_minima_.empty()) return orbit_minima_;
  orbit_minima_.assign(depth() + 1, identity(points_));
  UnionFind orbits(points_);
  for (int i = depth() - 1; i >= 0; --i) {
    for (int label : levels_[i].generators) {
      for (int p = 0; p < points_; ++p) orbits.join(p, levels_[i].labels[label][p]);
    }
    for (int& p : orbit_minima_[i]) p = orbits.find(p);
  }
  return orbit_minima_;
}

}  // namespace zap
