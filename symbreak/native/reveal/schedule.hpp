// Finds an order of a module's auxiliaries in which each comes after those that it is computed from.
#pragma once

#include <queue>

#include "projection.hpp"

namespace symbreak {

class Schedule {
 public:
  explicit Schedule(const Module& module)
      : clauses_(module.clauses),
        with_(clauses_.transposed(2 * length(module.variables))),
        boundary_(module.boundary),
        known_(module.variables.size()),
        heights_(known_.size()),
        missing_(clauses_.size()),
        ready_(with_.size()) {
    for (Var v = 0; v < boundary_; ++v) known_[heights_[v] = v] = true;
    for (int c = 0; c < clauses_.size(); ++c) {
      for (Lit l : clauses_[c]) missing_[c] += !known(variable(l));
      ASSERT(missing_[c] > 0);
      if (missing_[c] == 1) offer(c);
    }
    for (Var v = boundary_; v < length(known_); ++v) enqueue(v);
  }

  bool known(Var v) const { return known_[v]; }
  auto open() const {
    return std::views::iota(boundary_, length(known_)) |
           std::views::filter([this](Var v) { return !known(v); });
  }
  bool finished() const { return boundary_ + taken_ == length(known_); }
  // The clauses of l whose other variables are known.
  const std::vector<int>& ready(Lit l) const { return ready_[l]; }
  bool complete(Lit l) const { return ready_[l].size() == with_[l].size(); }

  // The lowest auxiliary that has changed, and has a complete literal or clauses ready for both. Else -1.
  Var next() {
    while (!queue_.empty()) {
      const auto [height, _, time, v] = queue_.top();
      queue_.pop();
      if (!known(v) && height == heights_[v]) return v;
    }
    return -1;
  }
  void take(Var v) {
    known_[v] = true;
    ++taken_;
    for (Lit l : {positive(v), negative(v)}) {
      for (int c : with_[l]) {
        if (--missing_[c] == 1) offer(c);
      }
    }
  }

  // For when `next` has none: an auxiliary that has clauses ready, and completes the most literals of others.
  Var best_choice() const {
    std::vector<Lit> waiting;
    return std::ranges::min(open(), {}, [&](Var v) {
      waiting.clear();
      size_t far = 0, completed = 0;
      for (Lit own : {positive(v), negative(v)}) {
        for (int c : with_[own]) {
          far += missing_[c] > 2;
          for (Lit l : clauses_[c]) {
            if (missing_[c] == 2 && l != own && !known(variable(l))) waiting.push_back(l);
          }
        }
      }
      std::ranges::sort(waiting);
      for (auto at = waiting.begin(); at != waiting.end();) {
        const auto end = std::upper_bound(at, waiting.end(), *at);
        completed += ready_[*at].size() + (end - at) == with_[*at].size();
        at = end;
      }
      const bool idle = ready_[positive(v)].empty() && ready_[negative(v)].empty();
      return std::tuple(idle, completed == 0, far, heights_[v]);
    });
  }
  int height(Var v) const { return heights_[v]; }

 private:
  void offer(int c) {
    const Lit last = *std::ranges::find_if(clauses_[c], [&](Lit l) { return !known(variable(l)); });
    const Var v = variable(last);
    for (Lit l : clauses_[c]) heights_[v] = std::max(heights_[v], heights_[variable(l)]);
    ready_[last].push_back(c);
    enqueue(v);
  }
  void enqueue(Var v) {
    const bool horn = complete(positive(v)) || complete(negative(v));
    if (horn || (!ready_[positive(v)].empty() && !ready_[negative(v)].empty()))
      queue_.push({heights_[v], !horn, taken_, v});
  }

  const Lists& clauses_;
  const Lists with_;
  const int boundary_;
  std::vector<char> known_;
  std::vector<int> heights_;  // the highest variable of the boundary below each
  std::vector<int> missing_;  // of each clause, how many variables are not known
  std::vector<std::vector<int>> ready_;
  int taken_ = 0;
  using Entry = std::tuple<int, bool, int, Var>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace symbreak
