// What becomes of a conflict: lines 3 to 7 of Procedure 2.8.
#include "solver.hpp"

namespace zap {

// Returns the next conflict, if what is learned is falsified at once.
Ref Solver::learn(Ref conflict, const Listener& listener) {
  // A learned orbit with a budget can come upon a conflict that an earlier level already had.
  int highest = 0;
  for (Lit l : arena_[conflict]) highest = std::max(highest, levels_[variable(l)]);
  if (highest == 0) {
    refute(conflict);
    return kNoRef;
  }
  backtrack(highest);
  analyse(conflict);
  const GroupPtr group = resolve(conflict, resolvent_);
  if constexpr (kAssertions) audit(conflict, resolvent_, *group);
  activities_.decay();
  if ((clause_increment_ /= policy::kClauseDecay) > 1e20) {
    for (Ref ref : learned_) arena_[ref].activity *= 1e-20f;
    clause_increment_ *= 1e-20;
  }
  if (context_.switches.fast_paths && group->checks() && !group->is_trivial()) {
    const Lit asserted = resolvent_[0];
    drop_free_variables(group);
    if (resolvent_.empty() || resolvent_[0] != asserted) return passing(resolvent_, group);
  }
  if (resolvent_.size() == 1) learned_units_.emplace_back(resolvent_[0], group);
  if (listener) listener(resolvent_, group);
  return keep_learned(group);
}

Ref Solver::keep_learned(const GroupPtr& group) {
  auto level_of = [&](Lit l) { return levels_[variable(l)]; };
  std::vector<int> levels;
  for (Lit l : resolvent_) levels.push_back(level_of(l));
  std::ranges::sort(levels, std::greater());
  const int glue = static_cast<int>(std::unique(levels.begin(), levels.end()) - levels.begin());
  if (glue > 1) std::iter_swap(resolvent_.begin() + 1, std::ranges::find(resolvent_, levels[1], level_of));
  backtrack(glue > 1 ? levels[1] : 0);
  ASSERT(states_[resolvent_[0]] == kUnvalued);
  ASSERT(std::all_of(resolvent_.begin() + 1, resolvent_.end(), [&](Lit l) { return states_[l] == kFalse; }));
  if (group->is_trivial()) return attach(resolvent_, group, glue);

  ++count_.learned_with_group;
  const bool is_linear = context_.switches.fast_paths && group->checks();
  const bool is_free = is_linear || level() <= symmetric_levels_;
  if (!is_free && credit_.balance() <= 0) return attach(resolvent_, group, glue);
  const int64_t start = context_.meter.work();
  const Step step = proof_ ? proof_->premise(resolvent_, group) : kNoStep;
  Ref conflict = kNoRef;
  const size_t limit = context_.switches.grounding && !is_linear ? policy::kFewInstances : 0;
  if (const auto few = few_instances(resolvent_, *group, limit, context_.meter)) {
    for (const Clause& instance : std::span(*few).subspan(1)) {
      if (glue > policy::kGlueForInstances) break;
      if (proof_) proof_->add_instance(step, instance);
      conflict = std::min(conflict, attach(instance, group, glue));
    }
  } else {
    try {
      Budget budget(context_.meter, std::max<int64_t>(credit_.balance(), policy::kLeastWorkForOrbit));
      const OrbitPtr orbit = add_orbit(resolvent_, group, true, budget);
      orbit->step = step;
      if (order_ != Order::ordinary) drop_subsumed(*orbit);
      // It runs before its base instance does, while the assignment has all its symmetry.
      conflict = run(*orbit);
      ++count_.learned_orbits;
    } catch (const OutOfWork&) {
      // The base instance will do.
    }
  }
  if (!is_free) credit_.spend(context_.meter.work() - start);
  return std::min(conflict, attach(resolvent_, group, glue));
}

}  // namespace zap
