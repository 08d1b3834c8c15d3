#include "relaxations.hpp"

#include <cmath>
#include <set>
#include <unordered_set>

namespace zap {
namespace {

// The order, rounded so that equal groups agree. It is 0 just for the trivial group.
int64_t rank(const Group& group) {
  return group.is_trivial() ? 0 : 1 + std::llround(1024 * group.log2_order());
}

const std::vector<Var>& moved_by(const Group& group) {
  if (group.checks()) return group.checks()->variables;
  return (group.young() ? group.young()->tuples->domain() : group.domain()).variables();
}

// Descending. Of many, the highest tell the strays of one large group, and the lowest those among many
// groups.
std::vector<int64_t> thresholds(const std::vector<const Group*>& groups) {
  std::set<int64_t> ranks;
  for (const Group* group : groups) ranks.insert(rank(*group));
  std::vector<int64_t> chosen(ranks.rbegin(), ranks.rend());
  constexpr int kEnd = policy::kThresholdsAtEachEnd;
  if (length(chosen) > 2 * kEnd) chosen.erase(chosen.begin() + kEnd, chosen.end() - kEnd);
  return chosen;
}

}  // namespace

void Record::add(const Clause& clause, const GroupPtr& group, const GroupPtr& shared) {
  literals_.insert(literals_.end(), clause.begin(), clause.end());
  entries_.push_back({group, shared, nullptr, literals_.size()});
}

void Record::add_formula(const symbreak::Formula& formula, const GroupPtr& group) {
  entries_.push_back({group, group, &formula, literals_.size()});
}

std::span<const Lit> Record::clause(int entry) const {
  return std::span(literals_).first(entries_[entry].end).subspan(entry ? entries_[entry - 1].end : 0);
}

void Record::replay(int entry, Solver& solver) const {
  const auto& [own, group, formula, end] = entries_[entry];
  if (formula) return solver.add_formula(*formula, group);
  const std::span<const Lit> literals = clause(entry);
  solver.add({literals.begin(), literals.end()}, own, group);
}

// Each threshold gives up to three: the clauses that reach it; those with the plain clauses and assumptions
// that no group moves, as a switch for the symmetric part would be; and those with all assumptions.
std::vector<Relaxation> Record::relaxations(const Clause& assumptions) const {
  std::vector<const Group*> groups;
  std::unordered_set<const Group*> known;
  std::unordered_set<Var> moved;
  std::unordered_set<const std::vector<Var>*> domains;
  for (const Entry& entry : entries_) {
    if (entry.group->is_trivial() || !known.insert(entry.group.get()).second) continue;
    groups.push_back(entry.group.get());
    const std::vector<Var>& domain = moved_by(*entry.group);
    if (domains.insert(&domain).second) moved.insert(domain.begin(), domain.end());
  }
  auto is_fixed = [&](Lit l) { return !moved.contains(variable(l)); };
  Clause fixed_assumptions;
  std::ranges::copy_if(assumptions, std::back_inserter(fixed_assumptions), is_fixed);

  std::vector<Relaxation> found;
  for (int64_t threshold : thresholds(groups)) {
    std::vector<int> symmetric, with_fixed;
    for (int i = 0; i < size(); ++i) {
      const Group& group = *entries_[i].group;
      const bool reaches = rank(group) >= threshold;
      if (reaches) symmetric.push_back(i);
      if (reaches || (group.is_trivial() && !entries_[i].formula && std::ranges::all_of(clause(i), is_fixed)))
        with_fixed.push_back(i);
    }
    double log2_orders = 0;
    for (const Group* group : groups) log2_orders += rank(*group) >= threshold ? group->log2_order() : 0;
    auto offer = [&](const std::vector<int>& entries, const Clause& assumed) {
      if (length(entries) == size() && assumed == assumptions) return;
      if (!found.empty() && found.back().entries == entries && found.back().assumptions == assumed) return;
      found.push_back({entries, assumed, log2_orders});
    };
    offer(symmetric, {});
    offer(with_fixed, fixed_assumptions);
    offer(with_fixed, assumptions);
  }
  return found;
}

}  // namespace zap
