// Work is counted rather than timed, so that runs repeat.
#pragma once

#include <functional>

#include "basics.hpp"

namespace zap {

constexpr int64_t kUnlimited = int64_t{1} << 60;

// Counts work, of which a unit is about one access to memory. Budgets count it too, so that runs repeat.
class Meter {
 public:
  // Called now and then from `add`. It may throw, so callers of `add` must be in a state that can be left.
  std::function<void()> poll;

  int64_t work() const { return work_; }
  void add(int64_t work) {
    ASSERT(work >= 0);
    if ((work_ += work) < next_poll_) return;
    next_poll_ = work_ + (1 << 21);
    if (poll) poll();
  }

 private:
  int64_t work_ = 0, next_poll_ = 0;
};

struct OutOfWork {};

// The work that one task may do.
class Budget {
 public:
  explicit Budget(Meter& meter, int64_t work = kUnlimited) : meter_(meter), end_(meter.work() + work) {}

  bool exhausted() const { return meter_.work() >= end_; }
  // For tasks that can stop with less than they were asked for. Returns whether they may go on.
  bool spend(int64_t work) {
    meter_.add(work);
    return !exhausted();
  }
  // For tasks that cannot.
  void charge(int64_t work) {
    if (!spend(work)) throw OutOfWork();
  }
  operator symbreak::Charge() {
    return [this](int64_t work) { charge(work); };
  }

 private:
  Meter& meter_;
  int64_t end_;
};

}  // namespace zap
