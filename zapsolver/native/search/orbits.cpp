// The augmented clauses that are not grounded: when they propagate (Procedure 7.16), and when they go (2.5).
#include <utility>

#include "solver.hpp"

namespace zap {

Solver::OrbitPtr Solver::add_orbit(const Clause& clause, const GroupPtr& group, bool learned,
                                   Budget& budget) {
  const auto orbit = std::make_shared<Orbit>();
  const GroupPtr searched = learned && sweeps() ? sweep_.narrowed(group) : group;
  orbit->transporter = make_transporter(clause, searched, context_, budget);
  orbit->group = group;
  orbit->base = clause;
  orbit->learned = learned;
  orbit->last_used = count_.conflicts - 1;
  (learned ? learned_orbits_ : input_orbits_).push_back(orbit);
  if (const std::optional<std::vector<Var>> triggers = orbit->transporter->triggers()) {
    for (Var v : *triggers) triggers_[v].push_back(orbit.get());
  } else {
    untriggered_.insert(learned ? untriggered_.end() : std::ranges::find_if(untriggered_, &Orbit::learned),
                        orbit.get());
  }
  orbit->queued = true;
  queue_.push_back(orbit.get());
  return orbit;
}

// Larger groups get more credit in advance.
void Solver::weigh_groups() {
  Budget budget(context_.meter, policy::kWorkToWeighGroups);
  double log2_orders = 0;
  for (const auto& [literals, group] : input_premises_) {
    try {
      if (!context_.switches.fast_paths || !(group->is_flips() || group->young())) group->chain(budget);
    } catch (const OutOfWork&) {
      // Its generators give an estimate.
    }
    log2_orders += group->log2_order();
  }
  credit_.set_advance(log2_orders, !only_group_ && context_.switches.fast_paths);
}

void Solver::notice_triggers() {
  for (; noticed_ < length(trail_); ++noticed_) {
    const Var v = variable(trail_[noticed_]);
    credit_.note_search(10 * triggers_[v].size());
    std::erase_if(triggers_[v], [&](Orbit* orbit) {
      const Var next = orbit->transporter->replace_trigger(v, states_);
      if (next >= 0) {
        ASSERT(states_[positive(next)] == kUnvalued);
        triggers_[next].push_back(orbit);
      } else if (!std::exchange(orbit->queued, true)) {
        queue_.push_back(orbit);
      }
      return next >= 0;
    });
  }
}

// The input comes first, then the latest learned clauses. Those are free of charge where symmetry is
// unbroken.
Solver::Orbit* Solver::next_orbit() {
  const bool is_free = level() <= symmetric_levels_, affordable = is_free || credit_.balance() > 0;
  // The longer an orbit has been of no use, the more of its turns it misses.
  auto is_awake = [&](Orbit* orbit) {
    if (is_free || orbit->rest == 0 || !context_.switches.credit) {
      orbit->rest = ++orbit->misses / policy::kMissesPerRest;
      return true;
    }
    --orbit->rest;
    orbit->epoch = epoch_;
    orbit->head = length(trail_);
    return false;
  };
  while (!queue_.empty()) {
    Orbit* orbit = queue_.back();
    queue_.pop_back();
    ASSERT(orbit->queued && !orbit->dropped);
    orbit->queued = false;
    if (!orbit->learned || !orbit->transporter->has_choice() || (affordable && is_awake(orbit))) return orbit;
  }
  auto is_behind = [&](const Orbit* orbit) {
    return (orbit->epoch == epoch_ ? orbit->head : epoch_start_) < length(trail_);
  };
  const auto first_learned = std::ranges::find_if(untriggered_, &Orbit::learned);
  if (const auto input = std::find_if(untriggered_.begin(), first_learned, is_behind); input != first_learned)
    return *input;
  for (auto latest = untriggered_.end(); affordable && latest != first_learned;) {
    if (is_behind(*--latest) && is_awake(*latest)) return *latest;
  }
  return nullptr;
}

Ref Solver::run(Orbit& orbit) {
  ASSERT(!orbit.dropped);
  const int64_t start = context_.meter.work();
  const News news = orbit.is_new
                        ? News()
                        : News(std::span(trail_).subspan(orbit.epoch == epoch_ ? orbit.head : epoch_start_));
  notes_.clear();
  const int64_t nodes = goes_by_rows() ? policy::kNodesForPatterns : policy::kNodesForLearned;
  orbit.transporter->propagate(query(1, orbit.learned ? nodes : kUnlimited), news, notes_);
  orbit.is_new = false;
  orbit.epoch = epoch_;
  orbit.head = length(trail_);
  const int64_t work = context_.meter.work() - start;
  if (!orbit.learned || !orbit.transporter->has_choice()) {
    credit_.note_search(work);
  } else if (level() > symmetric_levels_) {
    credit_.spend(work);
  }
  for (const Note& note : notes_) {
    const Lit l = note[0];
    if (states_[l] == kTrue) continue;
    if (states_[l] == kFalse) {
      reward(orbit);
      return spell_out(orbit, note);
    }
    assign(l, passing(note, orbit.group));
    arena_[reasons_[variable(l)]].is_note = true;
    sources_[variable(l)] = orbit.shared_from_this();
  }
  return kNoRef;
}

// For an instance that takes part in a conflict.
void Solver::reward(Orbit& orbit) {
  orbit.misses = orbit.rest = 0;
  if (!orbit.learned || std::exchange(orbit.last_used, count_.conflicts) == count_.conflicts) return;
  credit_.earn(orbit.group->log2_order(), orbit.group->young().has_value());
}

Ref Solver::propagate() {
  for (;;) {
    Ref conflict = propagate_instances();
    if (conflict != kNoRef || (input_orbits_.empty() && learned_orbits_.empty())) return conflict;
    notice_triggers();
    Orbit* orbit = next_orbit();
    if (!orbit || (conflict = run(*orbit)) != kNoRef) return conflict;
  }
}

// Definition 2.9 decides among the half that has been idle longest. If too many of those are relevant, the
// idlest go too. Their base instances stay, as ordinary learned clauses.
void Solver::reduce_orbits() {
  const int64_t start = context_.meter.work();
  std::vector<OrbitPtr> by_use = learned_orbits_;
  std::ranges::stable_sort(by_use, std::greater(), &Orbit::last_used);
  std::ranges::transform(states_, scratch_.begin(),
                         [](uint8_t state) { return state == kFalse ? kFalse : kUnvalued; });
  const uint64_t version = ++context_.versions;
  std::vector<Orbit*> dropped;
  size_t kept = by_use.size() / 2;
  for (const OrbitPtr& orbit : std::span(by_use).subspan(kept)) {
    const Query relevant{scratch_, version, std::min(context_.switches.relevance, length(orbit->base)) + 1,
                         policy::kNodesForLearned};
    if (kept < policy::kOrbitsKeptIfRelevant * by_use.size() && orbit->transporter->transport(relevant, -1)) {
      ++kept;
    } else {
      dropped.push_back(orbit.get());
    }
  }
  for (Orbit* orbit : dropped) orbit->dropped = true;
  remove_dropped();
  credit_.spend(context_.meter.work() - start);
}

// A count is proved by a series of clauses, of which each makes the one before it needless.
void Solver::drop_subsumed(Orbit& latest) {
  std::vector<Orbit*> dropped;
  for (const OrbitPtr& orbit : learned_orbits_) {
    if (orbit->last_used < count_.conflicts - 1 || orbit->base.size() <= latest.base.size()) continue;
    if (!orbit->group->is_same(*latest.group)) continue;
    std::ranges::fill(scratch_, kTrue);
    for (Lit l : orbit->base) scratch_[l] = kFalse;
    if (latest.transporter->transport({scratch_, ++context_.versions, 0, policy::kNodesForLearned}, -1))
      dropped.push_back(orbit.get());
  }
  for (Orbit* orbit : dropped) orbit->dropped = true;
  if (!dropped.empty()) remove_dropped();
}

void Solver::remove_dropped() {
  auto is_dropped = [](const auto& orbit) { return orbit->dropped; };
  for (std::vector<Orbit*>& list : triggers_) std::erase_if(list, is_dropped);
  std::erase_if(queue_, is_dropped);
  std::erase_if(untriggered_, is_dropped);
  std::erase_if(learned_orbits_, is_dropped);
}

}  // namespace zap
