#include "subgroups.hpp"

namespace zap {
namespace {

// `may_go(p, q)` tells whether a solution can take p to q. `may_hold(level, t)` tells whether the coset of
// that level and t can hold a solution, and is exact at the last level.
template <class MayGo, class MayHold>
class SubgroupSearch {
 public:
  SubgroupSearch(const Chain& group, MayGo may_go, MayHold may_hold, Budget& budget)
      : group_(group), may_go_(may_go), may_hold_(may_hold), budget_(budget) {}

  // From the bottom up, each level needs one solution for each orbit of what has been found.
  Perms run() {
    Perms found;
    UnionFind orbits(group_.points());
    const Perm start = identity(group_.points());
    for (int level = group_.depth() - 1; level >= 0; --level) {
      std::vector<int> settled{group_.base(level)};
      for (int p : group_.orbit(level)) {
        if (budget_.exhausted()) return found;
        if (!may_go_(settled[0], p)) continue;
        if (std::ranges::any_of(settled, [&](int q) { return orbits.same(p, q); })) continue;
        if (std::optional<Perm> g = solution(level + 1, group_.step(level, p, start))) {
          for (int q = 0; q < group_.points(); ++q) orbits.join(q, (*g)[q]);
          ASSERT((*g)[group_.base(level)] == p);
          found.push_back(std::move(*g));
        } else {
          settled.push_back(p);
        }
      }
    }
    return found;
  }

 private:
  std::optional<Perm> solution(int level, Perm t) {
    if (!budget_.spend(5 * group_.points()) || !may_hold_(level, t)) return std::nullopt;
    if (may_hold_(group_.depth(), t)) return t;
    for (int p : group_.orbit(level)) {
      if (!may_go_(group_.base(level), t[p])) continue;
      if (std::optional<Perm> g = solution(level + 1, group_.step(level, p, t))) return g;
      if (budget_.exhausted()) break;
    }
    return std::nullopt;
  }

  const Chain& group_;
  MayGo may_go_;
  MayHold may_hold_;
  Budget& budget_;
};

}  // namespace

Perms set_stabiliser(const Chain& group, const std::vector<int>& colours, Budget& budget) {
  ASSERT(length(colours) == group.points());
  std::vector<uint64_t> hashes, balance;
  for (int colour : colours) hashes.push_back(mix(colour));
  auto may_go = [&](int p, int q) { return colours[p] == colours[q]; };
  // The image of each of the level's orbits must have the orbit's colours.
  auto may_hold = [&](int level, const Perm& t) {
    if (level == group.depth())
      return std::ranges::equal(colours, t, {}, {}, [&](int p) { return colours[p]; });
    const std::vector<int>& least = group.orbit_minima()[level];
    balance.assign(t.size(), 0);
    for (int p = 0; p < length(t); ++p) balance[least[p]] += hashes[p] - hashes[t[p]];
    return std::ranges::all_of(balance, std::logical_not());
  };
  return SubgroupSearch(group, may_go, may_hold, budget).run();
}

Perms intersection(const Chain& one, const Chain& other, Budget& budget) {
  ASSERT(one.points() == other.points());
  std::vector<int> base;
  for (int level = 0; level < one.depth(); ++level) base.push_back(one.base(level));
  const Chain alongside(other, base, budget);
  const std::vector<int>& least = alongside.orbit_minima()[0];
  auto may_go = [&](int p, int q) { return least[p] == least[q]; };
  auto may_hold = [&](int level, const Perm& t) {
    budget.spend(int64_t{3} * level * one.points());
    if (level == one.depth()) return alongside.contains(t);
    Perm images(one.points(), -1);
    for (int p : std::span(base).first(level)) images[p] = t[p];
    return alongside.agreeing(images).has_value();
  };
  return SubgroupSearch(one, may_go, may_hold, budget).run();
}

// Keeps the generators that fix the point, and adds Schreier generators for a few random products. A lost
// orbit would cost pruning at every later level, so more are tried while any orbit lies in pieces.
Perms some_stabiliser(const Perms& generators, int point, Random& random, Meter& meter) {
  Perms fixing;
  std::ranges::copy_if(generators, std::back_inserter(fixing),
                       [&](const Perm& g) { return g[point] == point; });
  if (fixing.size() == generators.size()) return fixing;
  const int points = length(generators[0]);
  meter.add(int64_t{policy::kStabiliserProducts} * points * length(generators));
  std::vector<int> orbit{point}, reached_by(points, -1);
  for (size_t next = 0; next < orbit.size(); ++next) {
    for (int i = 0; i < length(generators); ++i) {
      const int p = generators[i][orbit[next]];
      if (p != point && reached_by[p] < 0) {
        reached_by[p] = i;
        orbit.push_back(p);
      }
    }
  }
  auto join = [&](UnionFind& parts, const Perm& h) {
    int joined = 0;
    for (int p = 0; p < points; ++p) {
      if (h[p] != p && !parts.same(p, h[p])) {
        parts.join(p, h[p]);
        ++joined;
      }
    }
    return joined;
  };
  UnionFind orbits(points), pieces(points);
  int missing = -1;  // joins that the pieces lack; the point itself has to leave its orbit
  for (const Perm& h : generators) missing += join(orbits, h);
  for (const Perm& h : fixing) missing -= join(pieces, h);
  const size_t wanted = std::min(fixing.size() + policy::kStabiliserProducts, generators.size() + 1);
  Perm g = identity(points);
  for (int tries = 0; tries < policy::kStabiliserProducts + policy::kStabiliserRetries; ++tries) {
    if (tries >= policy::kStabiliserProducts) {
      if (missing == 0) break;
      meter.add(int64_t{points} * length(generators));
    }
    for (const Perm& factor : generators) {
      if (random.below(2)) g = product(std::move(g), factor);
    }
    Perm h = g;
    while (h[point] != point) {
      const Perm back = inverse(generators[reached_by[h[point]]]);
      h = product(std::move(h), back);
    }
    const int joined = join(pieces, h);
    missing -= joined;
    if (joined > 0 || (fixing.size() < wanted && !is_identity(h))) fixing.push_back(std::move(h));
  }
  return fixing;
}

}  // namespace zap
