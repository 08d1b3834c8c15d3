// Variables by how much recent conflicts had to do with them.
#pragma once

#include "zapsolver/native/groups/basics.hpp"

namespace zap {

class Activities {
 public:
  void add_variable() {
    scores_.push_back(0);
    places_.push_back(-1);
    insert(length(scores_) - 1);
  }
  bool empty() const { return heap_.empty(); }
  void insert(Var v) {
    if (places_[v] >= 0) return;
    heap_.push_back(v);
    rise(v, length(heap_) - 1);
  }
  Var pop() {
    ASSERT(!empty() && places_[heap_[0]] == 0);
    const Var top = heap_[0], last = heap_.back();
    heap_.pop_back();
    places_[top] = -1;
    if (!heap_.empty()) sink(last, 0);
    return top;
  }
  void bump(Var v, double weight = 1) {
    scores_[v] += weight * increment_;
    if (places_[v] >= 0) rise(v, places_[v]);
  }
  void decay() {
    if ((increment_ /= policy::kVariableDecay) < 1e100) return;
    for (double& score : scores_) score /= increment_;
    increment_ = 1;
  }

 private:
  void put(Var v, int place) {
    heap_[place] = v;
    places_[v] = place;
  }
  void rise(Var v, int place) {
    for (; place > 0 && scores_[heap_[(place - 1) / 2]] < scores_[v]; place = (place - 1) / 2)
      put(heap_[(place - 1) / 2], place);
    put(v, place);
  }
  void sink(Var v, int place) {
    for (int child; (child = 2 * place + 1) < length(heap_); place = child) {
      child += child + 1 < length(heap_) && scores_[heap_[child + 1]] > scores_[heap_[child]];
      if (scores_[heap_[child]] <= scores_[v]) break;
      put(heap_[child], place);
    }
    put(v, place);
  }

  std::vector<double> scores_;
  std::vector<Var> heap_;
  std::vector<int> places_;  // in the heap, or -1
  double increment_ = 1;
};

}  // namespace zap
