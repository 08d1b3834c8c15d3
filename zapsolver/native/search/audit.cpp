#include "audit.hpp"

#include <unordered_set>

#include "solver.hpp"

namespace zap {

bool GroupAudit::admit(int variables) {
  granted_ += policy::kAuditWorkPerClause;
  return variables <= policy::kMostAuditedVariables && has_work();
}

Group GroupAudit::copy_of(const Group& group) {
  Group copy = group;
  for (const Permutation& g : copy.generators()) meter_.add(100 + 50 * g.support());
  return copy;
}

// By unit propagation from the clause's negation.
bool GroupAudit::is_implied(const Clause& clause, const std::vector<Clause>& known) {
  std::unordered_set<Lit> falsified(clause.begin(), clause.end());
  auto is_open = [&](Lit l) { return !falsified.contains(l); };
  for (bool changed = true; changed;) {
    changed = false;
    for (const Clause& instance : known) {
      meter_.add(10 + 5 * instance.size());
      const auto open = std::ranges::find_if(instance, is_open);
      if (open == instance.end()) return true;
      if (std::none_of(open + 1, instance.end(), is_open))
        changed |= falsified.insert(negation(*open)).second;
    }
  }
  return false;
}

bool GroupAudit::images_follow(const std::vector<Premise>& premises, std::span<const Lit> resolvent,
                               const Group& group) {
  std::map<const Group*, Group> copies;
  std::vector<Clause> known;
  for (const auto& [literals, shared] : premises) {
    if (!copies.contains(shared.get())) copies.emplace(shared.get(), copy_of(*shared));
    const auto orbit =
        few_instances(literals, copies.at(shared.get()), policy::kMostAuditedInstances, meter_);
    if (!orbit || !has_work()) return true;
    known.insert(known.end(), orbit->begin(), orbit->end());
  }
  const Group own = copy_of(group);
  for (int i : own.movers(resolvent)) {
    Clause image;
    for (Lit l : resolvent) image.push_back(own.generators()[i](l));
    if (!is_implied(image, known)) return false;
    if (!has_work()) break;
  }
  return true;
}

// Resolves the start with reasons, back along the trail, until only the resolvent's literals are left. It
// does not spell out notes in the arena, whose size steers the search.
void Solver::audit(Ref start, std::span<const Lit> resolvent, const Group& group) {
  enum Mark : uint8_t { kAbsent, kToResolve, kDone };
  const bool with_group = !group.is_trivial() && group_audit_.admit(length(levels_));
  std::vector<Premise> premises;
  Clause marked(resolvent.begin(), resolvent.end());
  audit_marks_.resize(states_.size());
  for (Lit l : resolvent) audit_marks_[l] = kDone;
  int open = 0;
  auto resolve_with = [&](Ref ref, Lit pivot) {
    Instance& stored = arena_[ref];
    const Clause clause = stored.is_note
                              ? sources_[variable(stored[0])]->transporter->instance_of(stored.literals())
                              : Clause(stored.begin(), stored.end());
    ASSERT(pivot < 0 || std::ranges::count(clause, pivot) == 1);
    if (with_group) premises.push_back({clause, groups_[stored.group]});
    for (Lit l : clause) {
      if (l == pivot || audit_marks_[l] != kAbsent) continue;
      ASSERT(states_[l] == kFalse);
      marked.push_back(l);
      if (reasons_[variable(l)] != kNoRef) {
        audit_marks_[l] = kToResolve;
        ++open;
      } else {
        ASSERT(levels_[variable(l)] == 0);
        audit_marks_[l] = kDone;
        if (with_group) premises.push_back({{negation(l)}, unit_groups_[variable(l)]});
      }
    }
  };
  resolve_with(start, -1);
  for (auto l = trail_.rbegin(); l != trail_.rend() && open > 0; ++l) {
    if (audit_marks_[negation(*l)] != kToResolve) continue;
    // A later step that brings the literal back leaves it open.
    audit_marks_[negation(*l)] = kAbsent;
    --open;
    resolve_with(reasons_[variable(*l)], *l);
  }
  ASSERT(open == 0);
  for (Lit l : marked) audit_marks_[l] = kAbsent;
  if (!with_group) return;
  const bool images_follow = group_audit_.images_follow(premises, resolvent, group);
  ASSERT(images_follow);
}

}  // namespace zap
