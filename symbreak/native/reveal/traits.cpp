#include "traits.hpp"

#include <cmath>
#include <ranges>

namespace symbreak {
namespace {

using Real = long double;  // for its range: a model may be one in 2^4096
constexpr Real kSameBias = 1e-14, kSameChance = 1e-6;

std::vector<Real> densities(const Nodes& nodes) {
  std::vector<Real> yes{1, 0};
  for (const auto& node : nodes | std::views::drop(2)) yes.push_back((yes[node.low] + yes[node.high]) / 2);
  return yes;
}

}  // namespace

std::vector<std::vector<Var>> groups_by_bias(const Nodes& nodes) {
  const std::vector<Real> yes = densities(nodes);
  std::vector<Real> reach(nodes.size());
  std::vector<std::optional<Real>> biases(nodes.back().level + 1);
  reach.back() = 1 / yes.back();
  for (int i = length(nodes) - 1; i >= 2; --i) {
    const auto& [level, low, high] = nodes[i];
    biases[level] = biases[level].value_or(0) + reach[i] * (yes[high] - yes[low]) / 2;
    reach[low] += reach[i] / 2;
    reach[high] += reach[i] / 2;
  }
  std::vector<std::pair<Real, Var>> ranked;
  for (Var v = 0; v < length(biases); ++v) {
    if (biases[v]) ranked.push_back({std::abs(*biases[v]), v});
  }
  std::ranges::sort(ranked, std::greater());
  std::vector<std::vector<Var>> groups;
  for (size_t i = 0; i < ranked.size(); ++i) {
    if (i == 0 || ranked[i].first < ranked[i - 1].first - kSameBias) groups.emplace_back();
    groups.back().push_back(ranked[i].second);
  }
  return groups;
}

bool is_thin(const Nodes& nodes, const std::vector<Var>& variables) {
  std::vector<int> heights(variables.back() + 2);
  for (int i = 0; i < length(variables); ++i) heights[variables[i] + 1] = i + 1;
  const std::vector<Real> yes = densities(nodes);
  std::vector<Real> covered(heights.size());
  for (int i = 2; i < length(nodes); ++i) {
    const int height = heights[nodes[i].level + 1];
    auto skips = [&](int child) { return child != kFalse && heights[nodes[child].level + 1] != height - 1; };
    if (skips(nodes[i].low) || skips(nodes[i].high) || (height > 2 && yes[i] > 0.375) ||
        (covered[height] += yes[i]) > 1 + kSameChance)
      return false;
  }
  return true;
}

Classes symmetric_classes(Function f, const std::vector<std::vector<Var>>& groups, int most, Diagrams& d) {
  Classes classes;
  for (std::vector<Var> rest : groups) {
    while (!rest.empty()) {
      if (length(classes) == most) return {};
      const Var first = rest.back();
      rest.pop_back();
      std::vector<Lit>& members = classes.emplace_back(1, positive(first));
      if (rest.empty()) break;
      const Function low = d.restricted(f, first, false), high = d.restricted(f, first, true);
      std::erase_if(rest, [&](Var v) {
        for (bool sign : {false, true}) {
          if (d.restricted(low, v, !sign) != d.restricted(high, v, sign)) continue;
          members.push_back(negated_if(sign, positive(v)));
          return true;
        }
        return false;
      });
    }
  }
  return classes;
}

bool works_both_ways(Function f, Var v, Diagrams& d) {
  const Function low = d.restricted(f, v, false), high = d.restricted(f, v, true), common = d.both(low, high);
  return common != low && common != high;
}

}  // namespace symbreak
