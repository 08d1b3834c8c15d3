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

using ClauseSet = std::unordered_set<Clause, HashClause>;

// Extends `orbit`, which has one sorted clause, and `seen` with it. Returns false past the limit.
bool complete(std::vector<Clause>& orbit, ClauseSet& seen, const Group& group, size_t limit, Meter& meter) {
  Clause image;
  for (size_t next = 0; next < orbit.size(); ++next) {
    for (int i : group.movers(orbit[next])) {
      image = orbit[next];
      for (Lit& l : image) l = group.generators()[i](l);
      std::ranges::sort(image);
      meter.add(30 + 15 * image.size());
      if (!seen.insert(image).second) continue;
      if (orbit.size() >= limit) return false;
      orbit.push_back(image);
    }
  }
  return orbit.size() <= limit;
}

}  // namespace

Clause closure(std::span<const Lit> literals, const Group& group) {
  Clause found(literals.begin(), literals.end());
  std::unordered_set<Lit> seen(found.begin(), found.end());
  for (size_t next = 0; next < found.size(); ++next) {
    const Lit l = found[next];
    for (int i : group.movers({&l, 1})) {
      if (const Lit image = group.generators()[i](l); seen.insert(image).second) found.push_back(image);
    }
  }
  found.assign(seen.begin(), seen.end());
  std::ranges::sort(found);
  return found;
}

std::optional<std::vector<Clause>> instances(Clause clause, const Group& group, size_t limit, Meter& meter) {
  std::ranges::sort(clause);
  std::vector<Clause> orbit{clause};
  ClauseSet seen{clause};
  return complete(orbit, seen, group, limit, meter) ? std::optional(std::move(orbit)) : std::nullopt;
}

std::optional<std::vector<Clause>> few_instances(const Clause& clause, const GroupPtr& group, size_t limit,
                                                 Context& context) {
  if (limit == 0) return std::nullopt;
  if (group->checks() && group->checks_on(variables_of(clause), context.meter).dimension() > std::log2(limit))
    return std::nullopt;
  // A class gives at least as many instances as there are ways to choose the clause's points from it.
  if (const std::optional<Young>& young = group->young()) {
    context.meter.add(20 * clause.size() + 3 * young->classes.size());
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
  return instances(clause, *group, limit, context.meter);
}

void for_each_orbit(const symbreak::Formula& formula, const Group& group, Meter& meter,
                    const std::function<void(const std::vector<Clause>&)>& take) {
  ClauseSet seen;
  std::vector<Clause> orbit;
  auto visit = [&](std::span<const Lit> clause) {
    orbit.resize(1);
    orbit[0].assign(clause.begin(), clause.end());
    meter.add(10 + clause.size());
    if (!group.movers(clause).empty()) {
      std::ranges::sort(orbit[0]);
      if (!seen.insert(orbit[0]).second) return;
      complete(orbit, seen, group, SIZE_MAX, meter);
    }
    take(orbit);
  };
  for (Lit l = 0; l < formula.literals(); ++l) {
    for (Lit partner : formula.partners(l)) {
      if (l < partner) visit(std::array{l, partner});
    }
  }
  for (int v = formula.literals(); v < formula.graph().size(); ++v) visit(formula.clause(v));
}

}  // namespace zap
