// The loop of Procedure 2.8, with restarts and assumptions.
#include <bit>
#include <cmath>
#include <utility>

#include "solver.hpp"

namespace zap {
namespace {

// Term i, from 1, of 1 1 2 1 1 2 4 1 ... (Luby, Sinclair and Zuckerman).
int64_t luby(uint64_t i) {
  ASSERT(i > 0);
  while (!std::has_single_bit(i + 1)) i -= std::bit_floor(i) - 1;
  return static_cast<int64_t>((i + 1) / 2);
}

}  // namespace

void Solver::open_level() {
  level_starts_.push_back(length(trail_));
  ++epoch_;
  epoch_start_ = length(trail_);
}

void Solver::backtrack(int target) {
  ASSERT(target >= 0);
  if (target >= level()) return;
  for (; length(trail_) > level_starts_[target]; trail_.pop_back()) {
    const Lit l = trail_.back();
    states_[l] = states_[negation(l)] = kUnvalued;
    phases_[variable(l)] = is_negative(l);
    activities_.insert(variable(l));
  }
  level_starts_.resize(target);
  propagated_ = epoch_start_ = length(trail_);
  noticed_ = std::min(noticed_, propagated_);
  ++epoch_;
  version_ = 0;
  for (Orbit* orbit : queue_) orbit->queued = false;
  queue_.clear();
  if (target < symmetric_levels_) {
    symmetric_levels_ = target;
    barren_trail_ = -1;
  }
}

std::optional<bool> Solver::search(const Clause& assumptions, const Listener& on_learning, int64_t pause) {
  const size_t most_orbits = goes_by_rows() ? policy::kMostPatterns : policy::kMostLearnedOrbits;
  for (;;) {
    if (arena_.words() > policy::kArenaGrowth * kept_words_ + policy::kArenaSlack) collect_garbage();
    Ref conflict = propagate();
    if (level() == 0 && conflict == kNoRef) settle_units();
    if (conflict != kNoRef) {
      for (; conflict != kNoRef; conflict = learn(conflict, on_learning)) ++count_.conflicts;
      if (refuted_) return false;
      continue;
    }
    if (decided_at_) work_by_activity_ += context_.meter.work() - *std::exchange(decided_at_, std::nullopt);
    if (context_.meter.work() >= pause) return std::nullopt;
    if (count_.conflicts >= next_restart_) {
      next_restart_ = count_.conflicts + policy::kConflictsPerRestart * luby(++count_.restarts + 1);
      backtrack(symmetric_levels_);
    }
    if (!learned_orbits_.empty() &&
        learned_orbits_.size() > (learned_orbits_.back()->transporter->has_choice()
                                      ? most_orbits
                                      : policy::kMostLearnedParities)) {
      reduce_orbits();
    }
    if (learned_.size() > learned_limit_) {
      reduce_instances();
      learned_limit_ = policy::kLimitPerKept * learned_.size() + policy::kLimitStep +
                       policy::kLimitPerRootOfConflicts * std::sqrt(count_.conflicts);
    }
    Lit branch;
    if (level() < length(assumptions)) {
      branch = assumptions[level()];
      if (states_[branch] == kFalse) {
        explain_failure(branch);
        return false;
      }
      symmetric_levels_ = level() + 1;
    } else if ((branch = choose_branch()) < 0) {
      return true;
    } else {
      ++count_.decisions;
    }
    open_level();
    if (states_[branch] == kUnvalued) assign(branch, kNoRef);
  }
}

void Solver::prepare(const Clause& assumptions) {
  abandon();
  for (Lit l : assumptions) grow(variable(l));
  learned_limit_ =
      std::max({learned_limit_, policy::kFirstLearnedLimit, inputs_.size() / policy::kInputsPerLearned});
  kept_words_ = arena_.words();
  if (!prepared_) {
    weigh_groups();
    if (context_.switches.phase_choice && count_.conflicts == 0) choose_phases();
    if (sweeps()) {
      sweep_ = planned_sweep();
      plan_ = sweep_.order();
    } else {
      find_choices();
      if (goes_by_rows()) plan_ = planned_rows().order;
    }
    prepared_ = true;
  }
  barren_trail_ = -1;
  next_restart_ = count_.conflicts + policy::kConflictsPerRestart;
}

void Solver::abandon() {
  backtrack(0);
  paused_.reset();
}

std::optional<bool> Solver::solve(const Clause& assumptions, const Listener& on_learning, int64_t pause) {
  model_.clear();
  core_.clear();
  if (refuted_) return false;
  try {
    if (std::exchange(paused_, std::nullopt) != assumptions) prepare(assumptions);
    const std::optional<bool> satisfiable = search(assumptions, on_learning, pause);
    if (!satisfiable.has_value()) {
      paused_ = assumptions;
      return std::nullopt;
    }
    if (*satisfiable) {
      ASSERT(trail_.size() == levels_.size());
      model_ = trail_;
      std::ranges::sort(model_);
    }
    backtrack(0);
    return satisfiable;
  } catch (...) {
    // Level 0 may not be closed, and a variable may have left the heap without a value.
    backtrack(0);
    clear_seen();
    for (Var v = 0; v < length(levels_); ++v) activities_.insert(v);
    for (const OrbitPtr& orbit : input_orbits_) {
      orbit->is_new = true;
      if (!std::exchange(orbit->queued, true)) queue_.push_back(orbit.get());
    }
    throw;
  }
}

std::map<std::string, int64_t> Solver::statistics() const {
  return {{"decisions", count_.decisions},          {"conflicts", count_.conflicts},
          {"propagations", count_.propagations},    {"restarts", count_.restarts},
          {"transporter_nodes", context_.nodes},    {"augmented_clauses", count_.augmented_clauses},
          {"input_orbits", length(input_orbits_)},  {"learned_with_group", count_.learned_with_group},
          {"learned_orbits", count_.learned_orbits}};
}

}  // namespace zap
