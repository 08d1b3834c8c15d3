#include "chain.hpp"

#include <cmath>
#include <utility>

namespace symbreak {

namespace {

constexpr int kDeepestEdge = 5;           // of a Schreier tree
constexpr int kMostMisses = 1000;         // random elements in a row that add nothing
constexpr int kMostMissesUnchecked = 30;  // the same, where a subgroup would do

}  // namespace

Chain::Chain(int points, const Perms& generators, std::span<const int> prefix, const Charge& charge,
             std::optional<double> log2_order)
    : points_(points) {
  start(prefix);
  // The generators, and then a walk by product replacement.
  Perms pool = log2_order ? generators : Perms();
  Perm walk = identity(points);
  Random random;
  auto draw = [&, given = 0]() mutable {
    if (given < length(pool)) return pool[given++];
    const int one = random.below(length(pool)), other = random.below(length(pool));
    if (one != other) pool[one] = product(std::move(pool[one]), pool[other]);
    return walk = product(std::move(walk), pool[one]);
  };
  if (pool.empty() || !(fill(*log2_order, draw, charge) || std::isinf(*log2_order))) {
    start(prefix);
    for (const Perm& g : generators) {
      if (contains(g)) continue;
      add_generator(0, g, charge);
      close(0, charge);
    }
  }
  finish();
}

Chain::Chain(const Chain& group, std::span<const int> prefix, const Charge& charge) : points_(group.points_) {
  start(prefix);
  Random random;
  auto draw = [&] {
    Perm g = identity(points_);
    for (int i = 0; i < group.depth(); ++i) {
      g = group.step(i, group.orbit(i)[random.below(length(group.orbit(i)))], std::move(g));
    }
    charge(points_ * 2 * int64_t{group.depth()});
    return g;
  };
  while (!fill(group.log2_order(), draw, charge)) continue;
  finish();
}

// Adds elements of the group until the chain has its order. Returns false if they stop adding to it.
bool Chain::fill(double log2_complete, const std::function<Perm()>& draw, const Charge& charge) {
  const int patience = std::isinf(log2_complete) ? kMostMissesUnchecked : kMostMisses;
  // One point missing from an orbit changes the logarithm by far more than rounding does.
  for (int misses = 0; log2_order() < log2_complete - 0.25 / std::max(points_, 1);) {
    Perm g = draw();
    charge(points_ * (1 + std::exchange(passes_, 0)));
    if (++misses > patience) return false;
    // An element that extends one orbit still serves the levels below.
    for (int level = sift(g, 0); !is_identity(g); level = sift(g, level)) {
      add_generator(level, g, charge);
      misses = 0;
    }
  }
  ASSERT(log2_order() < log2_complete + 1e-6);
  return true;
}

Chain Chain::widened(std::span<const int> renamed, int points) const {
  ASSERT(length(renamed) == points_ && std::ranges::is_sorted(renamed));
  Chain result = *this;
  if (points == points_) return result;
  result.points_ = points;
  result.orbit_minima_.clear();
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
  levels_.assign(prefix.size(), Level());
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
void Chain::add_generator(int i, Perm g, const Charge& charge) {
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
      if (level.tree[p].depth == kDeepestEdge) {
        level.tree[p] = {level.orbit[0], add_label(level, step(i, p, identity(points_))), 1};
        charge(int64_t{8} * points_);
      }
      level.tree[q] = {p, label, level.tree[p].depth + 1};
      level.orbit.push_back(q);
    }
  }
  charge(4 * points_ + int64_t{length(level.orbit)} * length(level.generators));
}

// Makes the levels from `first` on a complete chain. A level is left only when those below it are complete.
void Chain::close(int first, const Charge& charge) {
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
    charge(points_ * (2 + std::exchange(passes_, 0)) + depth());
    if (!member) add_generator(++i, std::move(residue), charge);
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

}  // namespace symbreak
