// The search for the places of a pattern's points, with forward checking.
//
// Places that are twins form a cell, and give the pruning group K. Up to J and K, a placement only says how
// many points of each kind are in each cell. So the search tries one place per cell (as Lemma 5.24 would),
// fills cells in order with the points of a kind (5.26), and stops where too few places are left for them
// (5.25).
#pragma once

#include "pattern.hpp"
#include "twins.hpp"

namespace zap {

class Placement {
 public:
  // Points with the places that they must have.
  using Anchor = std::vector<std::pair<int, int>>;
  // Is told of each complete placement, and returns whether to stop.
  using Listener = std::function<bool()>;

  Placement(const Pattern& pattern, const Tuples& tuples, Context& context)
      : pattern_(pattern), tuples_(tuples), context_(context) {}

  // Twins, if given, must be current. Literals in the context's `found` count as true. Returns whether the
  // listener stopped the search.
  bool search(const Query& query, const Twins* twins, const Anchor& anchor, const Listener& listener);
  // Puts each point at home. The result is whether the clause itself is within the query's bound.
  bool go_home(const Query& query, const Twins* twins);

  // These are for a complete placement.
  Clause instance() const { return pattern_.instance(tuples_, where_); }
  Note note(Lit first) const;
  bool is_falsified() const { return unit_ < 0 && fixed_unit_ < 0; }
  // Procedure 6.5: appends a note for each image under K of the one unvalued literal, and marks those
  // found.
  void complete(std::vector<Note>& notes);

 private:
  struct Cell {
    int start, size, used;  // within `places_`
  };
  // A kind's points that are not placed yet. The last of them stands for all.
  struct Waiting {
    int next, end;  // within `order_`
    int from_cell, end_cell;
    int costs;  // added to a cell's number, where in `costs_` the kind has what a place in that cell would
                // cost
  };

  int cost(Lit l) const {
    return query_->states[l] == kTrue || context_.found[l] ? query_->bound + 1 : query_->states[l];
  }
  Lit placed(const Pattern::Literal& literal) const { return Pattern::placed(literal, tuples_, where_); }
  int begin(const Query& query, const Twins* twins, const Anchor& anchor);
  void make_cells(const Twins* twins, const Anchor& anchor);
  void rule_out_by_degree(const Twins& twins);
  void look_ahead(int literal);
  int place(int point, int where);
  void lift(int point, size_t changes);
  int choose_kind(int spent);
  bool descend(int spent);
  void complete_from(size_t term, std::vector<Note>& notes);

  const Pattern& pattern_;
  const Tuples& tuples_;
  Context& context_;
  const Query* query_ = nullptr;
  const Listener* listener_ = nullptr;
  int64_t nodes_left_ = 0;
  int unplaced_ = 0;
  int unit_ = -1;  // the latest placed literal that is unvalued
  Lit fixed_unit_ = -1;
  std::vector<int> where_, open_;  // the place of each point or -1; the unplaced points of each literal
  std::vector<int> places_, order_, range_starts_;
  std::vector<Cell> cells_;
  std::vector<Waiting> waiting_;
  std::vector<int64_t> costs_;
  std::vector<std::pair<int, int>> changes_;  // to the costs
};

}  // namespace zap
