// What all of ZAP's procedures share within one solver: the switches, the count of work, and scratch space.
#pragma once

#include <functional>
#include <memory>
#include <unordered_map>

#include "symbreak/native/groups/permutation.hpp"

namespace zap {

using symbreak::length, symbreak::mix, symbreak::Marks, symbreak::UnionFind;
using symbreak::Lit, symbreak::Var, symbreak::negation, symbreak::positive, symbreak::variable;
using symbreak::Permutation, symbreak::Permutations;

using Clause = std::vector<Lit>;

constexpr int64_t kUnlimited = int64_t{1} << 60;

struct Switches {
  bool lemma_24, lemma_25, lemma_26, watching, minimal_resolvents, fast_paths, grounding;
  int relevance;
};

// Counts work, of which a unit is about one access to memory. Budgets count it too, so that runs repeat.
class Meter {
 public:
  // Called now and then from `add`. It may throw, so callers of `add` must be in a state that can be left.
  std::function<void()> poll;

  int64_t work() const { return work_; }
  void add(int64_t work) {
    if ((work_ += work) < next_poll_) return;
    next_poll_ = work_ + (1 << 21);
    if (poll) poll();
  }

 private:
  int64_t work_ = 0, next_poll_ = 0;
};

struct OutOfWork {};

// The work that one task may do.
class Allowance {
 public:
  explicit Allowance(Meter& meter, int64_t work = kUnlimited) : meter_(meter), end_(meter.work() + work) {}

  bool exhausted() const { return meter_.work() >= end_; }
  // For tasks that can stop with less than they were asked for. Returns whether they may go on.
  bool spend(int64_t work) { return meter_.add(work), !exhausted(); }
  // For tasks that cannot.
  void charge(int64_t work) {
    if (!spend(work)) throw OutOfWork();
  }

 private:
  Meter& meter_;
  int64_t end_;
};

// The same numbers on every platform.
class Random {
 public:
  int below(int bound) { return static_cast<int>(mix(++state_) % bound); }

 private:
  uint64_t state_ = 0;
};

class Tuples;
class Twins;

struct Context {
  explicit Context(const Switches& switches) : switches(switches) {}

  void forget_found(size_t literals) {
    if (literals > found_size_) found = Marks(found_size_ = literals);
    found.clear();
  }

  const Switches switches;
  Meter meter;
  Random random;
  int64_t nodes = 0;      // of all transporter searches
  uint64_t versions = 0;  // handed out to queries
  Marks found;            // literals that the running search has already implied
  std::unordered_map<const Tuples*, std::weak_ptr<Twins>> twins;

 private:
  size_t found_size_ = 0;
};

inline std::vector<Var> variables_of(std::span<const Lit> literals) {
  std::vector<Var> variables;
  for (Lit l : literals) variables.push_back(variable(l));
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

}  // namespace zap
