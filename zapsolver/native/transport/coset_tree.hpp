// The coset decomposition of a group along the points of a clause, with all that its search can know
// beforehand.
#pragma once

#include "zapsolver/native/groups/domain.hpp"

namespace zap {

// A node at level i is a coset Ht, where H fixes the first i base points. At the last level, H fixes the
// clause.
class CosetTree {
 public:
  // The clause is a list of points, and the base takes them in that order.
  CosetTree(const Chain& group, std::vector<int> clause, Budget& budget, Meter& meter);

  struct Level {
    // An orbit of H that meets the clause, in the smallest blocks of which one holds the clause's part.
    struct Orbit {
      std::vector<int> points;  // block by block
      int block, in_clause;
    };
    std::vector<Orbit> orbits;
    // For Lemma 5.25: the length of the base point's orbit under the elements of J that lie in H.
    int alike = 1;
    // For Lemma 5.24: the levels, up to this one, whose such orbits hold this level's base point.
    std::vector<int> rivals;
    // For Lemma 5.26: the same for each point that choosing an image at this level settles, as (level,
    // point).
    std::vector<std::pair<int, int>> settled_rivals;
  };

  const Chain& chain() const { return chain_; }
  const std::vector<int>& clause() const { return clause_; }
  int depth() const { return chain_.prefix_depth(); }
  const Level& level(int i) const { return levels_[i]; }
  // Whether an element of J, the stabiliser of the clause, is known to take one point to the other.
  bool are_alike(int p, int q) const { return alike_[p] == alike_[q]; }

  // Procedure 5.19 for one orbit: so many of the clause's points there have images that `counts` holds for.
  template <class Counts>
  static int overlap(const Level::Orbit& orbit, Counts counts) {
    int least = orbit.block;
    for (auto block = orbit.points.begin(); block != orbit.points.end(); block += orbit.block) {
      least = std::min<int>(least, std::count_if(block, block + orbit.block, counts));
      if (orbit.in_clause + least <= orbit.block) return 0;
    }
    return orbit.in_clause + least - orbit.block;
  }

 private:
  void find_blocks(int level, Budget& budget);
  void find_rivals(Meter& meter);

  std::vector<int> clause_;
  Chain chain_;
  std::vector<Level> levels_;
  std::vector<int> alike_;
};

}  // namespace zap
