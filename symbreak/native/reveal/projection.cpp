#include "projection.hpp"

#include <queue>

namespace symbreak {
namespace {

class Projection {
 public:
  Projection(const Module& module, Diagrams& diagrams)
      : clauses_(module.clauses),
        with_(clauses_.transposed(2 * length(module.variables))),
        d_(diagrams),
        boundary_(module.boundary),
        values_(module.variables.size(), kNone),
        heights_(module.variables.size()),
        missing_(clauses_.size()),
        ready_(with_.size()),
        forced_(with_.size(), kFalse),
        waiting_(with_.size()),
        choices_(boundary_ + 1) {}

  Function run() {
    for (Var v = 0; v < boundary_; ++v) values_[v] = d_.variable(v * kSpacing);
    for (int c = 0; c < clauses_.size(); ++c) {
      for (Lit l : clauses_[c]) missing_[c] += !known(variable(l));
      if (missing_[c] == 0) conditions_.push_back(complement(body(c)));
      if (missing_[c] == 1) offer(c);
    }
    for (Var v = boundary_; v < length(values_); ++v) enqueue(v);
    for (int left = length(values_) - boundary_; left; --left) {
      if (!settle_queued() && !settle_stuck()) choose();
    }
    const Function holds = conjunction();
    return chosen_ ? d_.exists_between(holds, kSpacing) : holds;
  }

 private:
  static constexpr Function kNone = -1;

  bool known(Var v) const { return values_[v] != kNone; }
  Function value(Lit l) const { return values_[variable(l)] ^ is_negative(l); }
  bool complete(Lit l) const { return ready_[l] == length(with_[l]); }

  // Where the clause's literals that have values are all false.
  Function body(int c) {
    d_.spend(1);
    parts_.clear();
    for (Lit l : clauses_[c]) {
      if (known(variable(l))) parts_.push_back(complement(value(l)));
    }
    return all_of(parts_);
  }
  // The lowest first, so that each step only adds to the top.
  Function all_of(std::vector<Function>& parts) {
    std::ranges::sort(parts, {}, [&](Function f) { return std::pair(d_.level(f), f); });
    Function result = kTrue;
    for (Function f : parts) result = d_.both(result, f);
    return result;
  }
  // Where the clauses whose other literals have values force l.
  Function forced(Lit l) {
    if (waiting_[l].empty()) return forced_[l];
    std::vector<Function> parts{complement(forced_[l])};
    for (int c : std::exchange(waiting_[l], {})) parts.push_back(complement(body(c)));
    return forced_[l] = complement(all_of(parts));
  }
  Function conjunction() {
    conditions_.assign(1, all_of(conditions_));
    return conditions_[0];
  }

  // The clause lacks only one value.
  void offer(int c) {
    const Lit last = *std::ranges::find_if(clauses_[c], [&](Lit l) { return !known(variable(l)); });
    const Var v = variable(last);
    for (Lit l : clauses_[c]) {
      if (l != last) heights_[v] = std::max(heights_[v], d_.level(value(l)));
    }
    ++ready_[last];
    waiting_[last].push_back(c);
    enqueue(v);
  }
  void enqueue(Var v) {
    const bool horn = complete(positive(v)) || complete(negative(v));
    if (horn || (ready_[positive(v)] && ready_[negative(v)])) queue_.push({heights_[v], !horn, v});
  }
  void assign(Var v, Function f) {
    values_[v] = f;
    for (Lit l : {positive(v), negative(v)}) {
      for (int c : with_[l]) {
        if (--missing_[c] == 1) offer(c);
      }
    }
  }
  // The literal gets this value, which is true wherever it is forced. It must not be forced both ways.
  void settle(Lit l, Function f) {
    const Function clash = d_.both(forced(l), forced(negation(l)));
    if (clash != kFalse) conditions_.push_back(complement(clash));
    assign(variable(l), f ^ is_negative(l));
  }

  bool settle_queued() {
    while (!queue_.empty()) {
      const auto [height, _, v] = queue_.top();
      queue_.pop();
      if (known(v) || height != heights_[v]) continue;
      const Lit l = negated_if(!complete(positive(v)) && complete(negative(v)), positive(v));
      if (!complete(l) && d_.either(forced(l), forced(negation(l))) != kTrue) continue;
      settle(l, forced(l));
      return true;
    }
    return false;
  }

  // A helper may be forced either way wherever the conditions so far hold.
  bool settle_stuck() {
    for (Var v = boundary_; v < length(values_) && !chosen_; ++v) {
      const Lit l = positive(v);
      if (known(v) || !ready_[l] || !ready_[negation(l)]) continue;
      if (d_.both(conjunction(), complement(d_.either(forced(l), forced(negation(l))))) != kFalse) continue;
      settle(l, forced(l));
      return true;
    }
    return false;
  }

  // Takes the lowest helper that is forced anywhere, and of those the one that most clauses wait for.
  void choose() {
    auto rank = [&](Var v) {
      const bool idle = !ready_[positive(v)] && !ready_[negative(v)];
      int awaited = 0;
      for (Lit l : {positive(v), negative(v)}) {
        awaited += length(with_[l]) * idle;
        for (int c : with_[l]) awaited += !idle && missing_[c] == 2;
      }
      return std::tuple(idle, heights_[v], -awaited);
    };
    d_.spend(clauses_.total() / 8);
    auto open = std::views::iota(boundary_, length(values_)) | std::views::filter([&](Var v) { return !known(v); });
    const Var v = std::ranges::min(open, {}, rank);
    const Level gap = std::get<0>(rank(v)) ? boundary_ : std::max<Level>(heights_[v], 0) / kSpacing;
    if (++choices_[gap] == kSpacing) throw TooHard();
    const Function free = d_.both(d_.variable(gap * kSpacing + choices_[gap]), complement(forced(negative(v))));
    settle(positive(v), d_.either(forced(positive(v)), free));
    chosen_ = true;
  }

  const Lists& clauses_;
  const Lists with_;
  Diagrams& d_;
  const int boundary_;
  std::vector<Function> values_;
  std::vector<Level> heights_;     // of each helper, the highest level in the clauses that are ready
  std::vector<int> missing_;       // of each clause, the variables without a value
  std::vector<int> ready_;         // of each literal, the clauses that lack only it
  std::vector<Function> forced_;   // by those of them that are not waiting
  std::vector<std::vector<int>> waiting_;
  std::vector<int> choices_;  // how many lie above each variable of the boundary
  std::vector<Function> conditions_, parts_;
  bool chosen_ = false;
  using Entry = std::tuple<Level, bool, Var>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace

void order_boundary(Module& module, Diagrams& diagrams) {
  const int count = length(module.variables);
  const Lists with = module.clauses.transposed(2 * count);
  std::vector<int> places(count, -1);
  Marks seen(count), visited(module.clauses.size());
  std::vector<Var> queue;
  // Breadth first through helpers, to the first or the last variable of the boundary that has no place.
  auto search = [&](Var start, bool nearest) {
    seen.clear();
    visited.clear();
    seen.insert(start);
    queue.assign(1, start);
    Var found = -1;
    for (size_t i = 0; i < queue.size(); ++i) {
      for (int c : std::span(with[positive(queue[i])].begin(), with[negative(queue[i])].end())) {
        if (!visited.insert(c)) continue;
        for (Lit l : module.clauses[c]) {
          const Var v = variable(l);
          if (!seen.insert(v)) continue;
          if (v >= module.boundary) queue.push_back(v);
          if (v < module.boundary && places[v] < 0) found = v;
          if (nearest && found >= 0) return found;
        }
      }
      if (i % 4 == 3) diagrams.spend(1);
    }
    return found;
  };
  Var v = module.boundary ? std::max(0, search(0, false)) : 0;
  for (int place = 0; place < module.boundary; ++place) {
    if (v < 0) v = static_cast<Var>(std::ranges::find(places, -1) - places.begin());
    places[v] = place;
    if (place + 1 < module.boundary) v = search(v, true);
  }
  std::iota(places.begin() + module.boundary, places.end(), module.boundary);

  Module ordered{{}, module.boundary, module.variables};
  for (Var old = 0; old < count; ++old) ordered.variables[places[old]] = module.variables[old];
  std::vector<Lit> clause;
  for (int c = 0; c < module.clauses.size(); ++c) {
    clause.clear();
    for (Lit l : module.clauses[c]) clause.push_back(negated_if(is_negative(l), positive(places[variable(l)])));
    ordered.clauses.add(clause);
  }
  module = std::move(ordered);
}

Function project(const Module& module, Diagrams& diagrams) { return Projection(module, diagrams).run(); }

}  // namespace symbreak
