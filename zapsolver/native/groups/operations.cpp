#include "operations.hpp"

#include <map>

#include "instances.hpp"
#include "recognition.hpp"
#include "subgroups.hpp"

namespace zap {
namespace {

GroupPtr group_of(const Domain& domain, const Perms& generators, Meter& meter) {
  Budget brief(meter, policy::kWorkToRecogniseResult);
  return recognise(domain.sparse(generators), brief);
}

bool lies_within(const Permutation& g, const Domain& domain) {
  return std::ranges::all_of(g.moves(), [&](auto move) { return domain.point(move.from) >= 0; });
}

}  // namespace

std::vector<int> order_factors(const Group& group, Meter& meter) {
  std::vector<int> factors;
  if (group.is_flips()) {
    factors.assign(group.checks_on(group.domain().variables(), meter).dimension(), 2);
  } else if (group.young()) {
    for (int size : group.young()->sizes()) {
      for (int i = 2; i <= size; ++i) factors.push_back(i);
    }
  } else {
    Budget unlimited(meter);
    const Chain& chain = group.chain(unlimited);
    for (int level = 0; level < chain.depth(); ++level) factors.push_back(length(chain.orbit(level)));
  }
  return factors;
}

bool contains(const Group& group, const Permutation& g, Meter& meter) {
  if (const std::optional<Young>& young = group.young()) {
    const std::optional<Perm> images = young->tuples->decode(g);
    return images && product(*images, young->classes) == young->classes;
  }
  Budget unlimited(meter);
  return lies_within(g, group.domain()) && group.chain(unlimited).contains(group.domain().dense(g));
}

std::vector<Clause> minimal_blocks(const Group& group, const Clause& seed) {
  const Domain domain(seed, group.generators());
  const Perms generators = domain.dense(group.generators());
  std::vector<const Perm*> pointers;
  for (const Perm& g : generators) pointers.push_back(&g);
  UnionFind joined = minimal_blocks(domain.points(), pointers, domain.points_of(seed));
  std::map<int, Clause> by_least;
  for (Lit l : closure(seed, group)) by_least[joined.find(domain.point(l))].push_back(l);
  std::vector<Clause> blocks;
  for (auto& [least, block] : by_least) blocks.push_back(std::move(block));
  return blocks;
}

GroupPtr point_stabiliser(const Group& group, const Clause& literals, Meter& meter) {
  Budget unlimited(meter);
  const Chain chain(group.chain(unlimited), group.domain().points_of(literals), unlimited);
  return group_of(group.domain(), chain.copy_generators(chain.prefix_depth()), meter);
}

// The sets' points come first in the base, where they prune soonest.
GroupPtr set_stabiliser(const Group& group, const std::vector<Clause>& sets, Meter& meter) {
  const Domain& domain = group.domain();
  std::vector<int> colours(domain.points()), base;
  std::map<std::pair<int, size_t>, int> refined;
  for (size_t i = 0; i < sets.size(); ++i) {
    for (int p : domain.points_of(sets[i])) {
      if (colours[p] == 0) base.push_back(p);
      colours[p] = refined.try_emplace({colours[p], i}, length(refined) + 1).first->second;
    }
  }
  Budget unlimited(meter);
  return group_of(domain, set_stabiliser(Chain(group.chain(unlimited), base, unlimited), colours, unlimited),
                  meter);
}

GroupPtr intersection(const Group& one, const Group& other, Meter& meter) {
  Permutations both = one.generators();
  both.insert(both.end(), other.generators().begin(), other.generators().end());
  const Domain domain({}, both);
  Budget unlimited(meter);
  auto widened = [&](const Group& group) { return group.domain().widened(group.chain(unlimited), domain); };
  return group_of(domain, intersection(widened(one), widened(other), unlimited), meter);
}

GroupPtr restriction(const Group& group, const Clause& literals, Meter& meter) {
  const Domain domain(literals, {});
  return group_of(domain, domain.dense(group.generators()), meter);
}

std::optional<Permutation> lift(const Group& group, const Permutation& g, const Clause& literals,
                                Meter& meter) {
  const Domain& domain = group.domain();
  if (!lies_within(g, domain) || !lies_within(g, Domain(literals, {}))) return std::nullopt;
  const std::vector<int> points = domain.points_of(literals);
  const Perm wanted = domain.dense(g);
  Perm images(domain.points(), -1);
  for (int p : points) images[p] = wanted[p];
  Budget unlimited(meter);
  const std::optional<Perm> element = Chain(group.chain(unlimited), points, unlimited).agreeing(images);
  return element ? std::optional(domain.sparse(*element)) : std::nullopt;
}

}  // namespace zap
