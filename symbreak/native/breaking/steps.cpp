#include "steps.hpp"

#include <map>

namespace symbreak {
namespace {

constexpr int kFewestSteps = 4, kNearEnd = 3;

// For each variable, how many clauses or constraints lie between it and the orbit, or -1 if no way leads
// there.
std::vector<int> distances_from(const Formula& formula, const std::vector<Lit>& orbit) {
  std::vector<int> distances(formula.variables(), -1);
  std::vector<Var> queue;
  Marks crossed(formula.graph().size());
  auto reach = [&](Lit l, int distance) {
    if (distances[variable(l)] < 0) distances[queue.emplace_back(variable(l))] = distance;
  };
  for (Lit l : orbit) reach(l, 0);
  for (size_t i = 0; i < queue.size(); ++i) {
    const int next = distances[queue[i]] + 1;
    for (Lit l : {positive(queue[i]), negative(queue[i])}) {
      for (Lit partner : formula.partners(l)) reach(partner, next);
      for (int row : formula.rows(l)) {
        if (!crossed.insert(row)) continue;
        for (Lit other : formula.row(row)) reach(other, next);
      }
    }
  }
  return distances;
}

}  // namespace

std::vector<int> steps_of(const Formula& formula, const std::vector<std::vector<Lit>>& orbits) {
  if (length(orbits) < kFewestSteps) return {};
  auto from_farthest = [&](const std::vector<int>& before) {
    const std::vector<int> distances =
        distances_from(formula, orbits[std::ranges::max_element(before) - before.begin()]);
    std::vector<int> of_orbits;
    for (const std::vector<Lit>& orbit : orbits) of_orbits.push_back(distances[variable(orbit[0])]);
    return of_orbits;
  };
  // The orbit that is farthest from any one lies at an end.
  std::vector<int> steps = from_farthest(from_farthest({0}));
  if (std::ranges::min(steps) < 0) return {};
  std::vector<uint64_t> kinds(std::ranges::max(steps) + 1);
  for (size_t i = 0; i < orbits.size(); ++i)
    kinds[steps[i]] += mix(orbits[i].size(), formula.degree(variable(orbits[i][0])));
  std::map<uint64_t, int> counts;
  for (uint64_t kind : kinds) ++counts[kind];
  int repeated = 0;
  for (auto [kind, count] : counts) repeated += kind && count > 2 ? count : 0;
  if (repeated < kFewestSteps || 3 * repeated < length(kinds)) return {};
  // One distance may span two steps, which the distance from the other end often tells apart.
  std::ranges::transform(steps, from_farthest(steps), steps.begin(), std::minus());
  // As among other orbits, the end whose variables have more clauses goes first.
  auto mean_degree_near = [&](int end) {
    double degrees = 0, variables = 0;
    for (size_t i = 0; i < orbits.size(); ++i) {
      if (std::abs(steps[i] - end) > kNearEnd) continue;
      degrees += orbits[i].size() * formula.degree(variable(orbits[i][0]));
      variables += orbits[i].size();
    }
    return degrees / variables;
  };
  if (mean_degree_near(std::ranges::max(steps)) > mean_degree_near(std::ranges::min(steps)))
    std::ranges::transform(steps, steps.begin(), std::negate());
  return steps;
}

}  // namespace symbreak
