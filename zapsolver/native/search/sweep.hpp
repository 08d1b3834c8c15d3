// An order of decisions for problems that count: one column at a time, each with one sign.
//
// A column is the atoms of a predicate that differ only in the index of its largest sort. Once a column is
// full, the members of that sort are told apart only by their values in it, so that what is learned speaks of
// how many have each value. A proof then has about a clause for each count, rather than one for each subset.
#pragma once

#include <map>

#include "zapsolver/native/transport/transporter.hpp"

namespace zap {

class Sweep {
 public:
  explicit Sweep(bool eager) : turn_end_(eager ? policy::kWorkBeforeEagerSweep : policy::kWorkBeforeSweep) {}

  // A plan is made from all clauses of the input. It has the columns of the sorts that are counted: those of
  // which some clause limits how many members are alike.
  void forget_plan();
  void consider(std::span<const Lit> clause, const Group& group, Meter& meter);
  void plan();

  // It takes turns with the ordinary search, which starts.
  bool is_running() const { return running_; }
  // To be called with the meter's work before each decision.
  bool is_turn_over(int64_t work);
  // Returns whether the other side takes over. Otherwise the ordinary search has another turn.
  bool change_turns();
  // For a decision that may lose generality. Only the work after those uses up an ordinary turn.
  void note_activity() { charging_ = true; }

  // The first literal of the plan that has no value, or -1.
  Lit next(std::span<const uint8_t> states, Meter& meter) const;
  // The subgroup that moves only sorts that are counted. With the whole group, a clause about some columns
  // would propagate in others too, and blur the counts that are learned there.
  GroupPtr narrowed(const GroupPtr& group) const;

 private:
  // The clause that a predicate's columns are to satisfy: the shortest that limits a count to at most half of
  // the members, or else the shortest of all.
  struct Guide {
    bool is_low_limit = false;
    int size = INT32_MAX, sign = 0;
  };
  struct Survey {
    std::shared_ptr<const Tuples> tuples;
    std::vector<Guide> guides;   // by predicate
    std::map<int, int> counted;  // the sizes of those sorts, by their first points
  };

  std::vector<Survey> surveys_;
  Clause order_;
  bool running_ = false, charging_ = false;
  int64_t advance_ = 0, latest_work_ = 0, own_work_ = 0, ordinary_work_ = 0;
  int64_t turn_end_;  // in the work of the side that has the turn
};

}  // namespace zap
