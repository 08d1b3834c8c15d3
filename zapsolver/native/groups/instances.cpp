#include "instances.hpp"

#include <cmath>
#include <unordered_set>
#include <utility>

namespace zap {
namespace {

struct HashClause {
  size_t operator()(const Clause& clause) const {
    return std::accumulate(clause.begin(), clause.end(), uint64_t{0},
                           [](uint64_t h, Lit l) { return mix(h + l); });
  }
};

}  // namespace

Clause closure(std::span<const Lit> literals, const Group& group) {
  Clause found(literals.begin(), literals.end());
  std::unordered_set<Lit> seen(found.begin(), found.end());
  for (size_t next = 0; next < found.size(); ++next) {
    const Lit l = found[next];
    for (const Group::Mover& mover : group.movers(variable(l))) {
      if (const Lit image = negated_if(is_negative(l), mover.image); seen.insert(image).second)
        found.push_back(image);
    }
  }
  found.assign(seen.begin(), seen.end());
  std::ranges::sort(found);
  return found;
}

std::optional<std::vector<Clause>> instances(Clause clause, const Group& group, size_t limit, Meter& meter) {
  std::ranges::sort(clause);
  std::vector<Clause> orbit{clause};
  std::unordered_set<Clause, HashClause> seen{clause};
  for (size_t next = 0; next < orbit.size(); ++next) {
    for (int i : group.movers(orbit[next])) {
      clause = orbit[next];
      for (Lit& l : clause) l = group.generators()[i](l);
      std::ranges::sort(clause);
      meter.add(30 + 15 * clause.size());
      if (seen.insert(clause).second) orbit.push_back(clause);
      if (orbit.size() > limit) return std::nullopt;
    }
  }
  return limit > 0 ? std::optional(std::move(orbit)) : std::nullopt;
}

std::optional<std::vector<Clause>> few_instances(const Clause& clause, const Group& group, size_t limit,
                                                 Meter& meter) {
  if (limit == 0) return std::nullopt;
  if (group.checks() && group.checks_on(variables_of(clause), meter).dimension() > std::log2(limit))
    return std::nullopt;
  // A class gives at least as many instances as there are ways to choose the clause's points from it.
  if (const std::optional<Young>& young = group.young()) {
    meter.add(20 * clause.size() + 3 * young->classes.size());
    std::vector<int> room = young->sizes(), chosen(room.size());
    std::vector<char> seen(room.size());
    double bits = 0;
    for (Lit l : clause) {
      const std::optional<Tuples::Atom> atom = young->tuples->atom(l);
      for (int i = 0; atom && i < young->tuples->arity(*atom); ++i) {
        const int point = atom->points[i], name = young->classes[point];
        if (!std::exchange(seen[point], true)) bits += std::log2(double(room[name]--) / ++chosen[name]);
      }
    }
    if (bits > std::log2(limit) + 0.01) return std::nullopt;
  }
  return instances(clause, group, limit, meter);
}

}  // namespace zap
