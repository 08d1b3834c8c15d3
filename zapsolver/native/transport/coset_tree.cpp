#include "coset_tree.hpp"

#include <map>

#include "zapsolver/native/groups/subgroups.hpp"

namespace zap {

CosetTree::CosetTree(const Chain& group, std::vector<int> clause, Budget& budget, Meter& meter)
    : clause_(std::move(clause)), chain_(group, clause_, budget), levels_(depth() + 1) {
  for (int level = 0; level <= depth(); ++level) find_blocks(level, budget);
  find_rivals(meter);
}

void CosetTree::find_blocks(int level, Budget& budget) {
  const std::vector<int>& least = chain_.orbit_minima()[level];
  const std::vector<const Perm*> generators = chain_.generators(level);
  std::map<int, std::vector<int>> seeds, members;
  for (int p : clause_) seeds[least[p]].push_back(p);
  for (int p = 0; p < chain_.points(); ++p) {
    if (seeds.contains(least[p])) members[least[p]].push_back(p);
  }
  for (auto& [name, points] : members) {
    const std::vector<int>& seed = seeds[name];
    int block = length(seed);
    if (seed.size() > 1 && seed.size() < points.size()) {
      budget.charge(chain_.points() + 4 * points.size() * generators.size());
      UnionFind blocks = minimal_blocks(chain_.points(), generators, seed);
      std::ranges::stable_sort(points, {}, [&](int p) { return blocks.find(p); });
      block = blocks.size(seed[0]);
    }
    ASSERT(length(seed) <= block);
    ASSERT(length(points) % block == 0);
    levels_[level].orbits.push_back({std::move(points), block, length(seed)});
  }
}

void CosetTree::find_rivals(Meter& meter) {
  std::vector<int> colours(chain_.points());
  for (int p : clause_) colours[p] = 1;
  Budget budget(meter, policy::pruning_group_work(chain_.points(), chain_.depth()));
  const Perms stabiliser = set_stabiliser(chain_, colours, budget);
  // The level at which each point of the clause is settled: the next level's group is the first to fix it.
  std::vector<int> settled_at(chain_.points(), -1);
  for (int level = 0; level < depth(); ++level) {
    for (const Level::Orbit& orbit : levels_[level].orbits) {
      for (int p : orbit.points) settled_at[p] = orbit.points.size() > 1 ? level : settled_at[p];
    }
  }
  UnionFind orbits(chain_.points());
  // The generators were found from the bottom up, so those of each level's stabiliser come first.
  auto g = stabiliser.begin();
  for (int k = depth() - 1; k >= 0; --k) {
    auto fixes_earlier = [&](const Perm& h) {
      for (int i = 0; i < k; ++i) {
        if (h[chain_.base(i)] != chain_.base(i)) return false;
      }
      return true;
    };
    for (; g != stabiliser.end() && fixes_earlier(*g); ++g) {
      for (int p : clause_) orbits.join(p, (*g)[p]);
    }
    levels_[k].alike = orbits.size(chain_.base(k));
    for (int p : clause_) {
      if (!orbits.same(p, chain_.base(k))) continue;
      ASSERT(settled_at[p] >= k);
      Level& later = levels_[settled_at[p]];
      if (p == chain_.base(settled_at[p])) later.rivals.push_back(k);
      if (p != chain_.base(k)) later.settled_rivals.emplace_back(k, p);
    }
  }
  for (int p = 0; p < chain_.points(); ++p) alike_.push_back(orbits.find(p));
}

}  // namespace zap
