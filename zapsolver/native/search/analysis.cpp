// Resolves a conflict back to its first unique implication point.
#include "solver.hpp"

namespace zap {
namespace {

enum Seen : uint8_t { kUnseen, kInResolvent, kRedundant, kNeeded };

uint64_t bit(int level) { return uint64_t{1} << (level % 64); }

}  // namespace

// The conflict has a literal of the current level. The result starts with the only such literal that is left.
void Solver::analyse(Ref conflict) {
  ASSERT(level() > 0 && to_clear_.empty());
  ASSERT(std::ranges::all_of(arena_[conflict], [&](Lit l) { return states_[l] == kFalse; }));
  resolvent_.assign(1, -1);
  const int64_t start = credit_.spent();
  int open = 0, position = length(trail_);
  for (Ref reason = conflict;;) {
    Instance& clause = arena_[reason];
    if (clause.learned) clause.activity += static_cast<float>(clause_increment_);
    credit_.note_search(4 * clause.size);
    for (Lit l : clause) {
      const Var v = variable(l);
      if (seen_[v] || levels_[v] == 0) continue;
      mark(v);
      activities_.bump(v);
      if (levels_[v] == level()) {
        ++open;
      } else {
        resolvent_.push_back(l);
      }
    }
    ASSERT(open > 0);
    while (!seen_[variable(trail_[--position])]) continue;
    if (--open == 0) break;
    const Var v = variable(trail_[position]);
    reason = reason_of(v);
    if (arena_[reason].passing && sources_[v]) improve_reason(position, credit_.spent() - start);
  }
  resolvent_[0] = negation(trail_[position]);
  ASSERT(levels_[variable(resolvent_[0])] == level());

  uint64_t levels = 0;
  for (Lit l : resolvent_) levels |= bit(levels_[variable(l)]);
  auto redundant = [&](Lit l) { return is_redundant(variable(l), levels, 0); };
  resolvent_.erase(std::remove_if(resolvent_.begin() + 1, resolvent_.end(), redundant), resolvent_.end());
  clear_seen();
}

void Solver::mark(Var v) {
  seen_[v] = kInResolvent;
  to_clear_.push_back(v);
}

void Solver::clear_seen() {
  for (Var v : to_clear_) seen_[v] = kUnseen;
  to_clear_.clear();
}

// Procedure 8.4, where the other premise is the resolvent so far.
void Solver::improve_reason(int position, int64_t spent) {
  const Lit pivot = trail_[position];
  Orbit& orbit = *sources_[variable(pivot)];
  reward(orbit);
  if (order_ != Order::ordinary) return;  // its trail is long, and its order gives early reasons anyway
  const int64_t work = context_.switches.fast_paths && orbit.group->young()
                           ? policy::kWorkPerResolvent
                           : policy::kWorkPerResolventWithChains;
  Budget budget(context_.meter,
                context_.switches.minimal_resolvents ? std::min(work - spent, credit_.balance()) : 0);
  auto given = [&](Lit l) { return seen_[variable(l)] || levels_[variable(l)] == 0; };
  const std::span<const Lit> old = arena_[reasons_[variable(pivot)]].literals();
  if (budget.exhausted() || !orbit.transporter->has_choice() || std::ranges::all_of(old, given)) return;
  const int64_t start = context_.meter.work();
  Side side{orbit.transporter.get(), {old.begin(), old.end()}, pivot};
  minimise_instances({&side, 1}, std::span(trail_).first(position), given, policy::kNodesPerInstance,
                     scratch_, context_, budget);
  ASSERT(side.instance.size() == old.size() && side.instance[0] == pivot);
  std::ranges::copy(side.instance, arena_[reasons_[variable(pivot)]].begin());
  if (orbit.step != kNoStep) proof_->add_instance(orbit.step, side.instance);
  credit_.spend(context_.meter.work() - start);
}

// Whether the variable's value follows from other literals of the resolvent.
bool Solver::is_redundant(Var v, uint64_t levels, int depth) {
  if (reasons_[v] == kNoRef || depth == policy::kDeepestRedundancy) return false;
  const Ref reason = reason_of(v);
  for (int i = 0; i < arena_[reason].size; ++i) {
    const Var w = variable(arena_[reason][i]);
    if (w == v || levels_[w] == 0) continue;
    if (seen_[w] == kUnseen) {
      const bool redundant = (levels & bit(levels_[w])) && is_redundant(w, levels, depth + 1);
      seen_[w] = redundant ? kRedundant : kNeeded;
      to_clear_.push_back(w);
    }
    if (seen_[w] == kNeeded) return false;
  }
  return true;
}

// Collects the assumptions from which the negation of this one follows.
void Solver::explain_failure(Lit assumption) {
  ASSERT(states_[assumption] == kFalse && to_clear_.empty());
  core_.assign(1, assumption);
  mark(variable(assumption));
  for (auto l = trail_.rbegin(); l != trail_.rend() && levels_[variable(*l)] > 0; ++l) {
    if (!seen_[variable(*l)]) continue;
    if (reasons_[variable(*l)] == kNoRef) {
      core_.push_back(*l);
    } else {
      for (Lit other : arena_[reason_of(variable(*l))]) mark(variable(other));
    }
  }
  clear_seen();
}

}  // namespace zap
