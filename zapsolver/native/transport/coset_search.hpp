// One search of a coset tree: Procedures 5.27, 6.7 and 7.13, which differ only in what they do at a leaf.
#pragma once

#include "coset_tree.hpp"
#include "transporter.hpp"

namespace zap {

class CosetSearch {
 public:
  // Gets the points of an instance within the bound, and returns whether to stop.
  using Listener = std::function<bool(const std::vector<int>&)>;

  // `states` are by point. Unless `anchor` is -1, it is the image of the first base point.
  CosetSearch(const CosetTree& tree, const std::vector<int>& states, int anchor, int bound, int64_t nodes,
              Context& context);

  // Returns whether the listener stopped the search. It hears of an instance in each double coset, at least.
  bool run(const Listener& listener);
  bool gave_up() const { return nodes_left_ <= 0; }
  // Procedure 7.11: the unvalued points for whose sake nodes were pruned.
  const std::vector<char>& responsible() const { return responsible_; }
  // Generators of K, which keeps the states and the anchor. There are none until `find_symmetries` is called.
  const Perms& symmetries() const { return stabilisers_[0].generators; }
  void find_symmetries();

 private:
  struct Stabiliser {
    Perms generators;
    std::vector<int> least;  // of each point's orbit
  };

  bool is_pruned_by_overlap(int level, const Perm& t);
  bool is_pruned_by_lemma_24(int level, int image);
  bool is_pruned_by_lemma_26(int level, const Perm& t) const;
  const Stabiliser& stabiliser(int level);
  bool visit(int level, const Perm& t);

  const CosetTree& tree_;
  const std::vector<int>& states_;
  const int anchor_, bound_;
  Context& context_;
  const Listener* listener_ = nullptr;
  int64_t nodes_left_, branches_ = 0;
  bool knows_symmetries_ = false;
  std::vector<int> images_;              // of the base points, on the current path
  std::vector<Stabiliser> stabilisers_;  // within K, of the first few images
  std::vector<char> responsible_;
};

}  // namespace zap
