// What a query's states look like on tuples: counts for pruning, and the points that they do not tell apart.
#pragma once

#include "transporter.hpp"

namespace zap {

// One is shared by all clauses on the same tuples, so that each assignment is looked at once.
class Twins {
 public:
  static std::shared_ptr<Twins> of(const std::shared_ptr<const Tuples>& tuples, Context& context);
  Twins(std::shared_ptr<const Tuples> tuples, Meter& meter) : tuples_(std::move(tuples)), meter_(meter) {}

  // Makes `total` current.
  void count(const Query& query);
  // Makes `degree` and `twin` current.
  void classify(const Query& query);
  bool has_classified(const Query& query) const { return classified_ == query.version; }

  // The false entries, or with sign 1 negated entries, of a predicate; and those that have a point at an
  // argument.
  int total(int predicate, int sign) const { return totals_[2 * predicate + sign]; }
  int degree(int slot, int sign) const { return degrees_[2 * slot + sign]; }
  // The least point with which this one can change places without changing any state.
  int twin(int point) const { return twins_[point]; }

 private:
  std::vector<uint64_t> count_degrees(const Query& query);

  std::shared_ptr<const Tuples> tuples_;
  Meter& meter_;
  uint64_t counted_ = 0, classified_ = 0;  // versions
  std::vector<int> totals_, degrees_, twins_;
};

}  // namespace zap
