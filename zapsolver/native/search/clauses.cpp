// The ground instances: their watches, their propagation and their removal.
#include <utility>

#include "solver.hpp"

namespace zap {

int Solver::number(const GroupPtr& group) {
  const auto [entry, fresh] = numbers_.try_emplace(group.get(), length(groups_));
  if (fresh) groups_.push_back(group);
  return entry->second;
}

Ref Solver::passing(std::span<const Lit> literals, const GroupPtr& group) {
  return arena_.add(literals, {0, number(group), 0, 0, false, false, true});
}

void Solver::watch(Ref ref) {
  Instance& clause = arena_[ref];
  ASSERT(clause.size >= 2 && !clause.passing);
  watches_[clause[0]].push_back({clause[1], ref, clause.size == 2});
  watches_[clause[1]].push_back({clause[0], ref, clause.size == 2});
}

// Adds an instance under any assignment; it is learned unless its glue is 0. Returns it if it is falsified.
Ref Solver::attach(Clause literals, const GroupPtr& group, int glue) {
  ASSERT(glue >= 0);
  ASSERT(has_distinct_variables(literals));
  auto lasting = [&](Lit l) { return states_[l] == kFalse ? levels_[variable(l)] : level() + states_[l]; };
  for (auto best = literals.begin(); best != literals.end() && best - literals.begin() < 2; ++best) {
    std::iter_swap(best, std::ranges::max_element(best, literals.end(), {}, lasting));
  }
  Ref ref;
  if (literals.size() < 2) {
    ref = passing(literals, group);
  } else {
    const auto capped = static_cast<uint16_t>(std::min(glue, 1000));
    ref = arena_.add(
        literals, {0, number(group), static_cast<float>(clause_increment_), capped, glue > 0, false, false});
    (glue ? learned_ : inputs_).push_back(ref);
    watch(ref);
  }
  if (literals.empty() || states_[literals[0]] == kFalse) return ref;
  if (states_[literals[0]] == kUnvalued && (literals.size() == 1 || states_[literals[1]] == kFalse)) {
    assign(literals[0], ref);
    sources_[variable(literals[0])] = nullptr;
  }
  return kNoRef;
}

Ref Solver::propagate_instances() {
  Ref conflict = kNoRef;
  int64_t work = 0;
  const uint8_t* const states = states_.data();
  while (propagated_ < length(trail_) && conflict == kNoRef) {
    const Lit falsified = negation(trail_[propagated_++]);
    std::vector<Watch>& list = watches_[falsified];
    ++count_.propagations;
    work += 10 + 2 * list.size();
    Watch *read = list.data(), *write = read;
    for (const Watch* const end = read + list.size(); read != end;) {
      const Watch watch = *write++ = *read++;
      if (states[watch.blocker] == kTrue) continue;
      Lit other = watch.blocker;
      if (!watch.binary) {
        Instance& clause = arena_[watch.ref];
        ASSERT(clause[0] == falsified || clause[1] == falsified);
        work += 6;
        write[-1].blocker = other = clause[0] ^ clause[1] ^ falsified;
        if (states[other] == kTrue) continue;
        Lit* next = clause.begin() + 2;
        while (next != clause.end() && states[*next] == kFalse) ++next;
        clause[0] = other;
        if (next != clause.end()) {
          clause[1] = std::exchange(*next, falsified);
          watches_[clause[1]].push_back(*--write);
          continue;
        }
        clause[1] = falsified;
      }
      if (states[other] == kUnvalued) {
        assign(other, watch.ref);
      } else {
        conflict = watch.ref;
        while (read != end) *write++ = *read++;
      }
    }
    list.resize(write - list.data());
  }
  credit_.note_search(work);
  // The meter may throw, which must not lose a conflict of level 0.
  if (conflict == kNoRef || level() > 0) context_.meter.add(work);
  return conflict;
}

// Keeps the more active half of the learned instances, and all that join few levels.
void Solver::reduce_instances() {
  std::ranges::stable_sort(learned_, std::greater(), [&](Ref ref) { return arena_[ref].activity; });
  auto is_worthless = [&](Ref ref) {
    Instance& clause = arena_[ref];
    return clause.glue > policy::kGlueKept && clause.size > 2 &&
           !(states_[clause[0]] == kTrue && reasons_[variable(clause[0])] == ref);
  };
  const auto half = learned_.begin() + length(learned_) / 2;
  learned_.erase(std::remove_if(half, learned_.end(), is_worthless), learned_.end());
  collect_garbage();
}

// Copies what is in use to a new arena. An old instance's size becomes -1, and its group where it has gone.
void Solver::collect_garbage() {
  Arena old = std::exchange(arena_, Arena());
  const std::vector<GroupPtr> old_groups = std::exchange(groups_, {});
  numbers_.clear();
  std::vector<int> renumbered(old_groups.size(), -1);
  auto move = [&](Ref& ref) {
    Instance& clause = old[ref];
    if (clause.size >= 0) {
      if (renumbered[clause.group] < 0) renumbered[clause.group] = number(old_groups[clause.group]);
      clause.group = renumbered[clause.group];
      clause.group = static_cast<int>(arena_.add(clause.literals(), clause));
      clause.size = -1;
    }
    ref = clause.group;
  };
  auto is_satisfied = [&](Ref ref) {
    return std::ranges::any_of(old[ref],
                               [&](Lit l) { return states_[l] == kTrue && levels_[variable(l)] == 0; });
  };
  for (std::vector<Watch>& list : watches_) list.clear();
  for (std::vector<Ref>* refs : {&inputs_, &learned_}) {
    if (settled_ > 0) std::erase_if(*refs, is_satisfied);
    std::ranges::sort(*refs);
    for (Ref& ref : *refs) move(ref);
  }
  // Binary clauses come first in each list, since they propagate without a visit.
  for (bool binary : {true, false}) {
    for (std::vector<Ref>* refs : {&inputs_, &learned_}) {
      for (Ref ref : *refs) {
        if ((arena_[ref].size == 2) == binary) watch(ref);
      }
    }
  }
  for (Lit l : trail_) {
    if (reasons_[variable(l)] != kNoRef) move(reasons_[variable(l)]);
  }
  kept_words_ = arena_.words();
}

}  // namespace zap
