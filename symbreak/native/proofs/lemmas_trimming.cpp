// Finding the lemmas that the goals need, and their hints.
#include <stdexcept>
#include <utility>

#include "lemmas.hpp"

namespace symbreak {

// Forwards, units are propagated after each clause, up to the first conflict. Backwards, each clause finds
// the trail as it was before it came, and a needed one must then follow by unit propagation.
std::vector<int> Lemmas::trim(const Cnf& goals, bool is_last, std::string label) {
  is_last_ = is_last;
  label_ = std::move(label);
  start_round();
  int end = 0, conflict = -1;
  size_t deleted = 0;
  for (; end < first_goal_ && conflict < 0; ++end) {
    for (; deleted < deletions_.size() && deletions_[deleted].first <= end; ++deleted) {
      Clause& clause = clauses_[deletions_[deleted].second];
      if (!clause.is_reason) clause.tier = gone;
    }
    conflict = add_forwards(end);
  }
  for (Lit l : trail_) units_.emplace_back(l, reasons_[variable(l)]);

  // Watches of deleted clauses are dropped lazily, so they must go before any of those clauses comes back.
  auto watch_anew = [&] {
    for (auto& lists : watches_) lists.assign(values_.size(), {});
    for (int c = 0; c < end; ++c) attach(c);
  };
  add_all(goals, gone);
  if (conflict < 0) watch_anew();
  for (int c = length(clauses_) - 1; c >= first_goal_; --c) {
    clauses_[c].is_needed = true;
    clauses_[c].trail = length(trail_);
    justify(c, conflict);
  }
  const auto first_lemma = std::ranges::find(clauses_, false, &Clause::is_premise) - clauses_.begin();
  for (int c = end - 1; c >= first_lemma; --c) {
    backtrack(clauses_[c].trail);
    clauses_[c].tier = gone;
    if (c == end - 1 && conflict >= 0) watch_anew();
    if (clauses_[c].is_needed && !clauses_[c].is_premise && !clauses_[c].is_kept) justify(c, -1);
    for (; deleted > 0 && deletions_[deleted - 1].first >= c; --deleted) {
      const int back = deletions_[deleted - 1].second;
      if (clauses_[back].tier != gone) continue;
      clauses_[back].tier = clauses_[back].is_kept ? needed : plain;
      attach(back);
    }
  }
  std::vector<int> used;
  for (int i = 0; i < length(costly_); ++i) {
    if (clauses_[costly_[i]].is_needed) used.push_back(i);
  }
  return used;
}

// A kept lemma costs nothing, so propagation tries it first.
void Lemmas::start_round() {
  first_goal_ = length(clauses_);
  backtrack(0);
  for (auto& lists : watches_) lists.assign(values_.size(), {});
  for (Clause& clause : clauses_) {
    clause.tier = clause.is_kept ? needed : clause.first_tier;
    clause.is_needed = clause.is_reason = false;
    clause.last_use = -1;
  }
  hints_.clear();
  units_.clear();
  std::ranges::fill(unit_ids_, 0);
  next_clause_ = next_unit_ = 0;
}

void Lemmas::assign(Lit l, int reason) {
  values_[l] = 1;
  values_[negation(l)] = -1;
  reasons_[variable(l)] = reason;
  positions_[variable(l)] = length(trail_);
  trail_.push_back(l);
}

void Lemmas::backtrack(int size) {
  for (; length(trail_) > size; trail_.pop_back())
    values_[trail_.back()] = values_[negation(trail_.back())] = 0;
  heads_.fill(size);
  visited_.fill(0);
}

// The watches are the literals that stay open longest as the trail is taken back.
void Lemmas::attach(int c) {
  const std::span<Lit> clause = literals(c);
  const Tier tier = clauses_[c].tier;
  if (tier == gone || clause.size() < 2) return;
  auto lasts = [&](Lit l) { return values_[l] >= 0 ? length(trail_) : positions_[variable(l)]; };
  for (int i : {0, 1}) std::swap(clause[i], *std::ranges::max_element(clause.subspan(i), {}, lasts));
  for (int i : {0, 1}) watches_[tier][clause[i]].push_back({clause[1 - i], c});
}

// Returns a conflicting clause, or -1.
int Lemmas::add_forwards(int c) {
  const int before = clauses_[c].trail = length(trail_);
  attach(c);
  const std::span<Lit> clause = literals(c);
  if (clause.empty() || values_[clause[0]] < 0) return c;
  if (values_[clause[0]] == 0 && (clause.size() == 1 || values_[clause[1]] < 0)) assign(clause[0], c);
  const int conflict = propagate();
  for (int i = before; i < length(trail_); ++i) clauses_[reasons_[variable(trail_[i])]].is_reason = true;
  return conflict;
}

int Lemmas::propagate() {
  for (int tier = needed; tier != gone;) {
    if (heads_[tier] == length(trail_)) {
      ++tier;
      continue;
    }
    const size_t before = trail_.size();
    if (const int conflict = visit(negation(trail_[heads_[tier]]), Tier(tier)); conflict >= 0)
      return conflict;
    // A later tier gives a single literal at a time, and later goes on with the same watches.
    if (tier == needed || trail_.size() == before) {
      ++heads_[tier];
      visited_[tier] = 0;
    }
    if (trail_.size() > before) tier = needed;
  }
  return -1;
}

int Lemmas::visit(Lit falsified, Tier tier) {
  std::vector<Watch>& list = watches_[tier][falsified];
  for (size_t i = visited_[tier]; i < list.size();) {
    Watch& watch = list[i];
    if (values_[watch.blocker] > 0) {
      ++i;
      continue;
    }
    const int c = watch.clause;
    if (clauses_[c].tier == tier) {
      const std::span<Lit> clause = literals(c);
      if (clause[0] == falsified) std::swap(clause[0], clause[1]);
      watch.blocker = clause[0];
      if (values_[clause[0]] > 0) continue;
      const auto is_open = [&](Lit l) { return values_[l] >= 0; };
      const auto middle = clause.begin() + clauses_[c].searched;
      auto open = std::find_if(middle, clause.end(), is_open);
      if (open == clause.end() && (open = std::find_if(clause.begin() + 2, middle, is_open)) == middle) {
        if (values_[clause[0]] < 0) return c;
        assign(clause[0], c);
        if (tier == needed) continue;
        visited_[tier] = i + 1;
        return -1;
      }
      clauses_[c].searched = static_cast<int>(open - clause.begin());
      std::swap(clause[1], *open);
      watches_[tier][clause[1]].push_back(watch);
    }
    list[i] = list.back();
    list.pop_back();
  }
  return -1;
}

// Finds the hints of a lemma or a goal. `conflict` is a clause that is false without assumptions, if there is
// one.
void Lemmas::justify(int c, int conflict) {
  const int settled = length(trail_);
  std::vector<Var> units, open;
  for (Lit l : literals(c)) {
    if (conflict >= 0) break;
    if (values_[l] == 0) assign(negation(l), -1);
    if (values_[l] <= 0) continue;
    // The clause has a literal that is settled as true, or is a tautology.
    if (positions_[variable(l)] < settled) units.push_back(variable(l));
    conflict = kEndOfHints;
  }
  if (conflict < 0 && (conflict = propagate()) < 0)
    throw std::runtime_error("a lemma of the solver does not follow by unit propagation");
  std::vector<int> chain;
  auto cite = [&](int reason) {
    chain.push_back(reason);
    for (Lit l : literals(reason)) {
      if (!std::exchange(seen_[variable(l)], true))
        (positions_[variable(l)] < settled ? units : open).push_back(variable(l));
    }
  };
  if (conflict != kEndOfHints) cite(conflict);
  for (int i = length(trail_) - 1; i >= settled; --i) {
    if (const Var v = variable(trail_[i]); seen_[v] && reasons_[v] >= 0) cite(reasons_[v]);
  }
  for (Var v : open) seen_[v] = false;
  backtrack(settled);
  clauses_[c].hints = static_cast<int64_t>(hints_.size());
  for (Var v : units) {
    seen_[v] = false;
    hints_.push_back(~v);
    need_unit(v);
  }
  hints_.insert(hints_.end(), chain.rbegin(), chain.rend());
  hints_.push_back(kEndOfHints);
  for (int reason : chain) need(reason, c);
}

// The watches of the old tier are dropped when they are next visited.
void Lemmas::need(int c, int user) {
  Clause& clause = clauses_[c];
  clause.last_use = std::max(clause.last_use, user);
  if (std::exchange(clause.is_needed, true) || clause.is_kept) return;
  clause.tier = needed;
  attach(c);
}

void Lemmas::need_unit(Var first) {
  for (std::vector<Var> stack{first}; !stack.empty();) {
    const Var v = stack.back();
    stack.pop_back();
    if (std::exchange(unit_ids_[v], -1)) continue;
    need(reasons_[v], kEndOfHints);
    for (Lit l : literals(reasons_[v])) stack.push_back(variable(l));
  }
}

}  // namespace symbreak
