// The sweep and the ordinary search take turns. They share the input and its units, but not what they learn:
// a clause of one would propagate early in the other, and lead to weaker resolvents.
#include <utility>

#include "solver.hpp"

namespace zap {

void Solver::change_turns() {
  if (!sweep_.is_running() && planned_clauses_ != count_.augmented_clauses) plan_sweep();
  if (!sweep_.change_turns()) return;
  count_.sweeps += sweep_.is_running();
  backtrack(0);
  barren_trail_ = -1;
  resting_.phases.insert(resting_.phases.end(), phases_.begin() + length(resting_.phases), phases_.end());
  phases_.swap(resting_.phases);
  exchange_orbits();
  exchange_instances();
}

void Solver::plan_sweep() {
  if (!context_.switches.symmetric_branching || !context_.switches.fast_paths) return;
  sweep_.forget_plan();
  for (Ref ref : inputs_)
    sweep_.consider(arena_[ref].literals(), *groups_[arena_[ref].group], context_.meter);
  for (const OrbitPtr& orbit : input_orbits_) sweep_.consider(orbit->base, *orbit->group, context_.meter);
  sweep_.plan();
  planned_clauses_ = count_.augmented_clauses;
}

// Only those on tuples, which have no triggers.
void Solver::exchange_orbits() {
  const std::vector<OrbitPtr> returning = std::exchange(resting_.orbits, {});
  for (Orbit* orbit : untriggered_) {
    if (!orbit->learned) continue;
    orbit->dropped = true;
    resting_.orbits.push_back(orbit->shared_from_this());
  }
  remove_dropped();
  for (const OrbitPtr& orbit : returning) {
    orbit->dropped = orbit->queued = false;
    learned_orbits_.push_back(orbit);
    untriggered_.push_back(orbit.get());
  }
}

// Those that return are ordered by activity, of which the next reduction keeps that much.
void Solver::exchange_instances() {
  ASSERT(level() == 0);
  const auto returning = std::exchange(resting_.instances, {});
  std::ranges::stable_sort(learned_, std::greater(), [&](Ref ref) { return arena_[ref].activity; });
  for (Ref ref : std::exchange(learned_, {})) {
    Instance& clause = arena_[ref];
    resting_.instances.emplace_back(Clause(clause.begin(), clause.end()), groups_[clause.group], clause.glue);
  }
  collect_garbage();
  for (const auto& [literals, group, glue] : returning) refuted_ |= attach(literals, group, glue) != kNoRef;
}

}  // namespace zap
