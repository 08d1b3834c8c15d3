// Takes in the problem, and decides which of its clauses are grounded.
#include "solver.hpp"

namespace zap {
namespace {

// The most literals in all instances of a clause that is better off as ordinary clauses.
size_t grounding_limit(const Group& group) {
  if (group.is_flips()) return policy::kGroundedFlips;
  return group.young() && group.young()->tuples->is_plain() ? policy::kGroundedSymmetric
                                                            : policy::kGroundedOther;
}

// As in parity constraints. Each clause is then better off with its own restriction, since the stable
// extensions of those are larger than the common group, and elimination finds them.
bool has_many_flips(const Group& group) {
  return group.is_flips() && length(group.generators()) >= policy::kFewestFlips &&
         policy::kLiteralsPerFlip * length(group.generators()) >= group.domain().points();
}

}  // namespace

void Solver::grow(Var highest) {
  for (Var v = length(levels_); v <= highest; ++v) activities_.add_variable();
  const size_t variables = std::max(length(levels_), highest + 1);
  levels_.resize(variables);
  reasons_.resize(variables);
  sources_.resize(variables);
  unit_groups_.resize(variables);
  triggers_.resize(variables);
  seen_.resize(variables);
  phases_.resize(variables, 1);
  states_.resize(2 * variables, kUnvalued);
  scratch_.resize(2 * variables);
  watches_.resize(2 * variables);
  version_ = 0;
}

// Returns the group for resolution. If only a subgroup has a fast path, that serves learned clauses better
// than the whole, unless the whole is small enough for them to be grounded.
GroupPtr Solver::note_input(const Clause& clause, const GroupPtr& whole) {
  const bool use_subgroup = context_.switches.fast_paths && context_.switches.subgroups &&
                            whole->fast_subgroup() &&
                            whole->fast_subgroup()->log2_order() > policy::kLog2OrderOfUsefulSubgroup;
  const GroupPtr& group = use_subgroup ? whole->fast_subgroup() : whole;
  if (count_.augmented_clauses++ == 0) only_group_ = group;
  if (only_group_ && !only_group_->is_same(*group)) only_group_ = nullptr;
  if (input_premises_.size() <= policy::kMostInputGroups) {
    auto same =
        std::ranges::find_if(input_premises_, [&](const Premise& p) { return p.group->is_same(*group); });
    Clause& literals = same == input_premises_.end()
                           ? input_premises_.emplace_back(Premise{{}, group}).literals
                           : same->literals;
    literals.insert(literals.end(), clause.begin(), clause.end());
  }
  prepared_ = false;
  return only_group_ ? only_group_ : group;
}

void Solver::add_instances(const std::vector<Clause>& instances, const GroupPtr& group) {
  for (const Clause& instance : instances) {
    if (const Ref conflict = attach(instance, group, 0); conflict != kNoRef) refute(conflict);
  }
}

void Solver::add(const Clause& clause, const GroupPtr& group, const GroupPtr& shared) {
  ASSERT(has_distinct_variables(clause));
  abandon();
  grow(std::max(highest_variable(clause, *group), highest_variable(clause, *shared)));
  const size_t limit = context_.switches.grounding && grounded_literals_ < policy::kGroundedInAll
                           ? grounding_limit(*group)
                           : 0;
  if (group->is_trivial() || clause.empty()) return add_instances({clause}, note_input(clause, shared));
  // The instances of a constraint that resolves with another group are inputs, each by itself.
  const Step step = proof_ && group == shared ? proof_->premise(clause, group) : kNoStep;
  if (const auto few = few_instances(clause, *group, limit / clause.size(), context_.meter)) {
    grounded_literals_ += few->size() * clause.size();
    if (step != kNoStep) {
      for (const Clause& instance : *few) proof_->add_instance(step, instance);
    }
    return add_instances(*few, note_input(clause, shared));
  }
  Budget unlimited(context_.meter);
  Clause free_first = clause;
  std::ranges::stable_partition(free_first, [&](Lit l) { return states_[l] == kUnvalued; });
  const OrbitPtr orbit = add_orbit(free_first, group, false, unlimited);
  orbit->step = step;
  orbit->group = note_input(clause, shared);
}

void Solver::add_formula(const symbreak::Formula& formula, const GroupPtr& group) {
  abandon();
  grow(formula.variables() - 1);
  const GroupPtr& flips = group->fast_subgroup() ? group->fast_subgroup() : group;
  const bool restrict = context_.switches.fast_paths && has_many_flips(*flips);
  // A sweep learns much shorter proofs from the reasons that a product's transporter gives.
  const bool keep_ground = context_.switches.grounding && !(sweeps() && group->young());
  for_each_orbit(formula, restrict ? *flips : *group, context_.meter, [&](const std::vector<Clause>& orbit) {
    if (restrict) {
      const GroupPtr own = make_group(flips->checks_on(variables_of(orbit[0]), context_.meter));
      add(orbit[0], own, own);
    } else if (keep_ground || orbit.size() == 1) {
      add_instances(orbit, note_input(orbit[0], group));
    } else {
      add(orbit[0], group, group);
    }
  });
}

}  // namespace zap
