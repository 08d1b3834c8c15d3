// Small containers and the work budget, for all native modules.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>
#include <vector>

#include "check.hpp"

namespace symbreak {

// A bijective scrambling of 64 bits. Sums of these hash sets.
inline uint64_t mix(uint64_t x) {
  x = (x + 0x9e3779b97f4a7c15ULL) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 29)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 32);
}

inline uint64_t mix(uint64_t x, uint64_t y) { return mix(mix(x) + y); }

template <class Container>
int length(const Container& items) {
  return static_cast<int>(items.size());
}

// A set of small integers that empties in constant time.
class Marks {
 public:
  explicit Marks(size_t size = 0) : stamps_(size) {}

  size_t size() const { return stamps_.size(); }
  void clear() {
    if (++now_ != 0) return;
    std::fill(stamps_.begin(), stamps_.end(), 0);
    now_ = 1;
  }
  bool operator[](size_t i) const {
    ASSERT(i < stamps_.size());
    return stamps_[i] == now_;
  }
  // Returns whether i is new.
  bool insert(size_t i) {
    const bool fresh = !(*this)[i];
    stamps_[i] = now_;
    return fresh;
  }
  template <class Range>
  void assign(const Range& items) {
    clear();
    for (auto i : items) stamps_[i] = now_;
  }

 private:
  std::vector<uint32_t> stamps_;
  uint32_t now_ = 1;
};

// Disjoint sets, each represented by its least member.
class UnionFind {
 public:
  explicit UnionFind(size_t size) : parent_(size), size_(size, 1) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  int find(int i) {
    while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
    return i;
  }
  void join(int i, int j) {
    i = find(i);
    j = find(j);
    if (i == j) return;
    if (j < i) std::swap(i, j);
    parent_[j] = i;
    size_[i] += size_[j];
  }
  bool same(int i, int j) { return find(i) == find(j); }
  int size(int i) { return size_[find(i)]; }

 private:
  std::vector<int> parent_, size_;
};

// The work of one run, to which its budgets add. Once that reaches `due`, `on_due` is called, and may throw.
struct Ledger {
  int64_t work = 0, due = std::numeric_limits<int64_t>::max();
  std::function<void()> on_due;

  void settle() {
    while (work >= due) on_due();
  }
};

// Counts work, so that results repeat. The deadline only backs it up for the user's time limit.
class Budget {
 public:
  // `poll` is called now and then, and may throw to end the work.
  explicit Budget(int64_t work, double seconds = 1e9, void (*poll)() = nullptr, Ledger* ledger = nullptr)
      : left_(work),
        next_poll_(now() + kPollSeconds),
        deadline_(now() + seconds),
        poll_(poll),
        ledger_(ledger) {}

  void spend(int64_t work) {
    left_ -= work;
    note(work);
  }
  // For work that was done, but that this budget does not pay for.
  void note(int64_t work) {
    unwatched_ += work;
    if (ledger_) ledger_->work += work;
  }
  // Changes what is left, although no work was done.
  void grant(int64_t work) { left_ += work; }
  bool exhausted() {
    if (ledger_) ledger_->settle();
    if (left_ > 0 && unwatched_ >= kWatchedWork && is_overdue()) left_ = 0;
    return left_ <= 0;
  }
  bool is_overdue() {
    const double time = now();
    if (poll_ && time >= next_poll_) {
      next_poll_ = time + kPollSeconds;
      poll_();
    }
    if (time < deadline_) unwatched_ = 0;
    return time >= deadline_;
  }
  int64_t left() const { return left_; }

 private:
  static double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

  static constexpr int64_t kWatchedWork = 1 << 18;
  static constexpr double kPollSeconds = 0.05;

  int64_t left_, unwatched_ = kWatchedWork;
  double next_poll_, deadline_;
  void (*poll_)();
  Ledger* ledger_;
};

}  // namespace symbreak
