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
  // A plan is made from all clauses of the input. It has the columns of the sorts that are counted: those of
  // which some clause limits how many members are alike.
  void consider(std::span<const Lit> clause, const Group& group, Meter& meter);
  void plan();
  // Of the permutations of the largest sort that the plan counts. It is 0 if the plan is empty.
  double log2_order() const { return log2_order_; }

  const Clause& order() const { return order_; }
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
  double log2_order_ = 0;
};

}  // namespace zap
