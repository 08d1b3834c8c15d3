#include "coset_search.hpp"

#include "zapsolver/native/groups/subgroups.hpp"

namespace zap {

CosetSearch::CosetSearch(const CosetTree& tree, const std::vector<int>& states, int anchor, int bound,
                         int64_t nodes, Context& context)
    : tree_(tree),
      states_(states),
      anchor_(anchor),
      bound_(bound),
      context_(context),
      nodes_left_(nodes + tree.depth() + 2),
      images_(tree.depth()),
      stabilisers_(1),
      responsible_(states.size()) {}

bool CosetSearch::run(const Listener& listener) {
  ASSERT(length(states_) == tree_.chain().points());
  ASSERT(anchor_ < 0 || tree_.depth() > 0);
  listener_ = &listener;
  const Perm start = identity(length(states_));
  if (anchor_ < 0) return visit(0, start);
  images_[0] = anchor_;
  return visit(1, tree_.chain().step(0, anchor_, start));
}

void CosetSearch::find_symmetries() {
  if (knows_symmetries_) return;
  std::vector<int> colours = states_;
  if (anchor_ >= 0) colours[anchor_] = -1;
  const Chain& chain = tree_.chain();
  Budget budget(context_.meter, policy::pruning_group_work(chain.points(), chain.depth()));
  stabilisers_[0].generators = set_stabiliser(chain, colours, budget);
  knows_symmetries_ = true;
}

const CosetSearch::Stabiliser& CosetSearch::stabiliser(int level) {
  while (length(stabilisers_) <= level) {
    const int image = images_[stabilisers_.size() - 1];
    stabilisers_.push_back(
        {some_stabiliser(stabilisers_.back().generators, image, context_.random, context_.meter), {}});
  }
  Stabiliser& group = stabilisers_[level];
  if (group.least.empty()) {
    context_.meter.add(3 * states_.size() * (1 + group.generators.size()));
    UnionFind orbits(states_.size());
    for (const Perm& g : group.generators) {
      for (int p = 0; p < length(g); ++p) orbits.join(p, g[p]);
    }
    for (int p = 0; p < length(states_); ++p) group.least.push_back(orbits.find(p));
  }
  return group;
}

bool CosetSearch::is_pruned_by_overlap(int level, const Perm& t) {
  const auto& orbits = tree_.level(level).orbits;
  auto is_true = [&](int p) { return states_[t[p]] == kTrue; };
  auto is_not_false = [&](int p) { return states_[t[p]] != kFalse; };
  if (std::ranges::any_of(orbits, [&](auto& orbit) { return CosetTree::overlap(orbit, is_true) > 0; }))
    return true;
  std::vector<const CosetTree::Level::Orbit*> crowded;
  int sum = 0;
  for (auto orbit = orbits.begin(); orbit != orbits.end() && sum <= bound_; ++orbit) {
    if (const int overlap = CosetTree::overlap(*orbit, is_not_false)) {
      sum += overlap;
      crowded.push_back(&*orbit);
    }
  }
  if (sum <= bound_) return false;
  for (const auto* orbit : crowded) {
    for (int p : orbit->points) responsible_[t[p]] |= states_[t[p]] == kUnvalued;
  }
  return true;
}

// With an anchor, J and K keep the first base point and its image, so the first level has no say.
bool CosetSearch::is_pruned_by_lemma_24(int level, int image) {
  return knows_symmetries_ && std::ranges::any_of(tree_.level(level).rivals, [&](int k) {
           return (k > 0 || anchor_ < 0) && (k == level ? image : images_[k]) > stabiliser(k).least[image];
         });
}

bool CosetSearch::is_pruned_by_lemma_26(int level, const Perm& t) const {
  return std::ranges::any_of(tree_.level(level).settled_rivals, [&](auto rival) {
    return (rival.first > 0 || anchor_ < 0) && images_[rival.first] > t[rival.second];
  });
}

bool CosetSearch::visit(int level, const Perm& t) {
  ASSERT(level <= tree_.depth());
  context_.meter.add(5 * t.size());
  if (is_pruned_by_overlap(level, t)) return false;
  ++context_.nodes;
  --nodes_left_;
  if (level == tree_.depth()) return (*listener_)(product(tree_.clause(), t));
  const Switches& use = context_.switches;
  std::vector<int> children = tree_.chain().orbit(level);
  std::ranges::sort(children, {}, [&](int p) { return t[p]; });
  ASSERT(tree_.level(level).alike <= length(children));
  if (use.lemma_25) children.resize(children.size() - tree_.level(level).alike + 1);
  const int64_t before = nodes_left_;
  for (int p : children) {
    if (gave_up()) break;
    if (states_[t[p]] == kTrue) continue;
    if (use.lemma_24 && nodes_left_ < before && ++branches_ == policy::kReturnsBeforeK) find_symmetries();
    if (is_pruned_by_lemma_24(level, t[p])) continue;
    images_[level] = t[p];
    stabilisers_.resize(std::min(length(stabilisers_), level + 1));
    const Perm child = tree_.chain().step(level, p, t);
    if (!(use.lemma_26 && is_pruned_by_lemma_26(level, child)) && visit(level + 1, child)) return true;
  }
  return false;
}

}  // namespace zap
