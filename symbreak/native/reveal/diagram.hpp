// Reduced ordered binary decision diagrams with negated edges (Brace, Rudell and Bryant), under a limit on
// work.
#pragma once

#include "symbreak/native/base/tools.hpp"

namespace symbreak {

// Twice a node's number, plus one for its negation. Equal functions have equal numbers.
using Function = int;
// A variable is known by its level. Higher levels are nearer the root.
using Level = int;

constexpr Function kTrue = 0, kFalse = 1;

inline Function complement(Function f) { return f ^ 1; }
inline bool is_constant(Function f) { return f <= kFalse; }

// What an operation throws when the work that was allowed is used up.
struct TooHard {};

class Diagrams {
 public:
  // Only the budget's clock counts here.
  explicit Diagrams(Budget& timer) : timer_(timer) {}

  // Forgets all functions, and the work so far.
  void reset(int64_t allowed);
  void forget();
  int64_t allowed() const { return allowed_; }
  void allow(int64_t work) { allowed_ = work; }
  int64_t work() const { return work_; }
  void spend(int64_t work) {
    const bool looks = (work_ ^ (work_ + work)) >> 16;
    if ((work_ += work) > allowed_ || (looks && timer_.is_overdue())) throw TooHard();
  }

  Level level(Function f) const { return nodes_[f >> 1].level; }
  // The function where the variable at this level, which is no lower than the root, has the value.
  Function branch(Function f, Level at, bool value) const {
    const Node& node = nodes_[f >> 1];
    return node.level == at ? (value ? node.high : node.low) ^ (f & 1) : f;
  }
  Function decision(Level at, Function low, Function high);
  Function variable(Level at) { return decision(at, kFalse, kTrue); }

  Function both(Function f, Function g);
  Function either(Function f, Function g) { return complement(both(complement(f), complement(g))); }
  // Reorders its argument.
  Function all_of(std::vector<Function>& parts);
  Function restricted(Function f, Level at, bool value);

  // The functions that f reaches, with their signs, children first. The first two are kTrue and kFalse.
  struct Listed {
    Level level;
    int low, high;  // positions in the list
  };
  // The root is last, unless f is constant.
  std::vector<Listed> listed(Function f);

 private:
  struct Node {
    Level level;
    Function low, high;  // `high` is never negated
  };
  struct Memo {
    Function f = 0, g = 0, result = 0;
  };

  size_t slot_for(const Node& node) const;
  void grow();

  Budget& timer_;
  std::vector<Node> nodes_;
  std::vector<int> slots_;  // open addressing; 0 is free
  std::vector<Memo> memos_;
  std::vector<int> positions_;
  int64_t work_ = 0, allowed_ = 0;
};

}  // namespace symbreak
