// Stabiliser chains (ZAP III, section 3.1). Level i stands for the subgroup that fixes the first i base
// points.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "dense.hpp"

namespace symbreak {

// Is told of all work. It may throw, which leaves no incomplete chain behind.
using Charge = std::function<void(int64_t)>;

class Chain {
 public:
  // Schreier-Sims, with every Schreier generator checked. The base starts with `prefix`, less redundant
  // points. If the order is known, random elements that reach it take the place of the checks.
  // With an infinite order they are drawn until they add nothing, and the chain may miss some elements.
  Chain(int points, const Perms& generators, std::span<const int> prefix, const Charge& charge,
        std::optional<double> log2_order = std::nullopt);
  // The same group on another base. Its order is known, so sifting random elements is exact.
  Chain(const Chain& group, std::span<const int> prefix, const Charge& charge);

  // The same chain among more points, which the group fixes. Its own points keep their order.
  Chain widened(std::span<const int> renamed, int points) const;

  int points() const { return points_; }
  int depth() const { return length(levels_); }
  // The level from which on the whole prefix is fixed.
  int prefix_depth() const { return prefix_depth_; }
  int base(int level) const { return orbit(level)[0]; }
  const std::vector<int>& orbit(int level) const { return levels_[level].orbit; }
  double log2_order() const;
  std::vector<const Perm*> generators(int level) const;
  Perms copy_generators(int level) const;
  // The least member of each point's orbit, for each level from 0 to the depth.
  const std::vector<std::vector<int>>& orbit_minima() const;

  // The product of an element of the level that takes its base point to `point`, and then of t.
  Perm step(int level, int point, Perm t) const;
  bool contains(Perm g) const { return sift(g, 0) == depth() && is_identity(g); }
  // An element with the given images, which are -1 after some first part of the prefix.
  std::optional<Perm> agreeing(const Perm& images) const;

 private:
  // A point is reached from its parent by a label. Points that would lie too deep get a label of their own.
  struct Edge {
    int parent = -1, label = -1, depth = 0;
  };
  struct Level {
    std::vector<int> orbit;
    std::vector<Edge> tree;  // by point; empty while the orbit is one point
    Perms labels, inverses;
    std::vector<int> generators;  // among the labels
    std::vector<int> checked;     // for each generator, the orbit's points whose Schreier generators sift

    bool has(int point) const { return point == orbit[0] || (!tree.empty() && tree[point].parent >= 0); }
  };

  void start(std::span<const int> prefix);
  void finish();
  bool fill(double log2_order, const std::function<Perm()>& draw, const Charge& charge);
  void add_generator(int level, Perm g, const Charge& charge);
  void close(int level, const Charge& charge);
  int add_label(Level& level, Perm g);
  void divide(Perm& g, const Level& level) const;
  int sift(Perm& g, int level) const;

  int points_, prefix_depth_ = 0;
  std::vector<Level> levels_;
  mutable int64_t passes_ = 0;  // over all points, which have not been charged yet
  mutable std::vector<std::vector<int>> orbit_minima_;
};

}  // namespace symbreak
