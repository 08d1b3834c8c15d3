#include "threshold.hpp"

#include <cmath>
#include <ranges>

namespace symbreak {
namespace {

using Real = long double;  // for its range: a model may be one in 2^4096
constexpr Real kSameInfluence = 1e-14;
constexpr double kSlack = 1e-7, kHeaviest = 1e12;
constexpr int kPivotsPerClass = 60;

// Literals that only ever help the function, in classes of equal influence, the strongest first (Chow).
// Nothing if some variable is seen to work both ways.
std::optional<std::vector<std::vector<Lit>>> classes_by_influence(const Nodes& nodes) {
  // Both chances are kept, since the one near 1 has lost its digits.
  std::vector<Real> yes{1, 0}, no{0, 1}, reach(nodes.size()), influence(nodes.back().level + 1);
  for (const auto& node : nodes | std::views::drop(2)) {
    yes.push_back((yes[node.low] + yes[node.high]) / 2);
    no.push_back((no[node.low] + no[node.high]) / 2);
  }
  reach.back() = 1;
  for (int i = length(nodes) - 1; i >= 2; --i) {
    const auto& [level, low, high] = nodes[i];
    const Real gain = yes[i] < no[i] ? yes[high] - yes[low] : no[low] - no[high];
    if (gain == 0 || (influence[level] != 0 && (gain < 0) != (influence[level] < 0))) return std::nullopt;
    influence[level] += reach[i] * gain;
    reach[low] += reach[i] / 2;
    reach[high] += reach[i] / 2;
  }
  std::vector<std::pair<Real, Lit>> ranked;
  for (Var v = 0; v < length(influence); ++v) {
    if (influence[v] != 0)
      ranked.push_back({std::abs(influence[v]), negated_if(influence[v] < 0, positive(v))});
  }
  std::ranges::sort(ranked, std::greater());
  std::vector<std::vector<Lit>> classes;
  for (size_t i = 0; i < ranked.size(); ++i) {
    if (i == 0 || ranked[i].first < ranked[i - 1].first * (1 - kSameInfluence)) classes.emplace_back();
    classes.back().push_back(ranked[i].second);
  }
  return classes;
}

// The length of the shortest path to `end`, on which each literal that is `taken` costs its weight. The
// variables that it pays for are left in `path`.
template <class Number>
Number shortest(const Nodes& nodes, const std::vector<Number>& costs, Function end, std::vector<Lit>* path) {
  constexpr Number kNever = std::numeric_limits<Number>::max() / 4;
  std::vector<Number> lengths(nodes.size(), kNever);
  lengths[end] = 0;
  // A path to kTrue pays for true literals, and one to kFalse for false ones.
  auto paid = [&](int i, bool high) { return negated_if(high == (end == kFalse), positive(nodes[i].level)); };
  auto by = [&](int i, bool high) {
    return lengths[high ? nodes[i].high : nodes[i].low] + costs[paid(i, high)];
  };
  for (int i = 2; i < length(nodes); ++i) lengths[i] = std::min(by(i, false), by(i, true));
  for (int i = length(nodes) - 1; path && i >= 2;) {
    const bool high = by(i, true) < by(i, false);
    path->push_back(paid(i, high));
    i = high ? nodes[i].high : nodes[i].low;
  }
  return lengths.back();
}

// Minimises the sum of some numbers under inequalities that are given one at a time, by the dual simplex
// method. Only the last that hold with equality are remembered, so others may have to be given again.
class Simplex {
 public:
  explicit Simplex(int size) : point(size), rays_(size, std::vector<double>(size)), costs_(size) {
    for (int i = 0; i < size; ++i) {
      rays_[i][i] = 1;
      costs_[i] = 1 + 1.0 / (i + 7);  // against ties
    }
  }
  // Moves the point so that its product with `row` is `bound`, which is more than now. False if it cannot.
  bool enforce(const std::vector<double>& row, double bound) {
    auto product = [&](const std::vector<double>& x) {
      return std::inner_product(x.begin(), x.end(), row.begin(), 0.0);
    };
    std::vector<double> slopes;
    int best = -1;
    for (int i = 0; i < length(rays_); ++i) {
      slopes.push_back(product(rays_[i]));
      if (slopes[i] > kSlack && (best < 0 || costs_[i] * slopes[best] < costs_[best] * slopes[i])) best = i;
    }
    if (best < 0) return false;
    auto add_best = [&](std::vector<double>& x, double times) {
      for (size_t k = 0; k < x.size(); ++k) x[k] += times * rays_[best][k];
    };
    add_best(rays_[best], 1 / slopes[best] - 1);
    costs_[best] /= slopes[best];
    add_best(point, bound - product(point));
    for (int i = 0; i < length(rays_); ++i) {
      if (i == best) continue;
      add_best(rays_[i], -slopes[i]);
      costs_[i] -= slopes[i] * costs_[best];
    }
    return true;
  }

  std::vector<double> point;

 private:
  std::vector<std::vector<double>> rays_;
  std::vector<double> costs_;
};

// Weights for the classes, with which each model outweighs each non-model by 1. The diagram finds the pair
// that fails worst.
std::optional<std::vector<double>> separating_weights(const Nodes& nodes,
                                                      const std::vector<std::vector<Lit>>& classes,
                                                      Diagrams& diagrams) {
  const int count = length(classes);
  std::vector<int> class_of(2 * nodes.back().level + 2, -1);
  for (int k = 0; k < count; ++k) {
    for (Lit l : classes[k]) class_of[l] = k;
  }
  Simplex simplex(count);
  std::vector<double>& weights = simplex.point;
  for (int pivots = 0; pivots < kPivotsPerClass * count && weights[0] < kHeaviest; ++pivots) {
    diagrams.spend((length(nodes) + count * count / 4) / 4);
    std::vector<double> row(count), costs(class_of.size());
    auto lead = [&](int k) { return weights[k] - (k + 1 < count ? weights[k + 1] : 0); };
    const int k = std::ranges::min(std::views::iota(0, count), {}, lead);
    if (lead(k) < 1 - kSlack) {
      row[k] = 1;
      if (k + 1 < count) row[k + 1] = -1;
    } else {
      double total = 0;
      for (Lit l = 0; l < length(costs); ++l) total += costs[l] = class_of[l] < 0 ? 0 : weights[class_of[l]];
      std::vector<Lit> paid;
      if (shortest(nodes, costs, kTrue, &paid) + shortest(nodes, costs, kFalse, &paid) - total > 1 - 1e-4)
        return weights;
      for (int i = 0; i < count; ++i) row[i] = -length(classes[i]);
      for (Lit l : paid) {
        if (class_of[l] >= 0) ++row[class_of[l]];
      }
    }
    if (!simplex.enforce(row, 1)) break;
  }
  return std::nullopt;
}

// The sum with these weights, if it is the function. This test is exact, so all before it may round.
std::optional<Constraint> checked_sum(const Nodes& nodes, const std::vector<std::vector<Lit>>& classes,
                                      const std::vector<int64_t>& weights) {
  Constraint sum;
  int64_t total = 0;
  for (size_t k = 0; k < classes.size(); ++k) {
    if (weights[k] <= 0) return std::nullopt;
    for (Lit l : classes[k]) sum.terms.push_back({l, weights[k]});
    total += weights[k] * length(classes[k]);
  }
  const int64_t bound = least_weight(nodes, sum.terms, kTrue);
  sum.value = bound;
  return total - least_weight(nodes, sum.terms, kFalse) < bound ? std::optional(sum) : std::nullopt;
}

}  // namespace

int64_t least_weight(const Nodes& nodes, const std::vector<Term>& terms, Function end) {
  std::vector<int64_t> costs(2 * nodes.back().level + 2);
  for (const Term& term : terms) costs[term.literal] = term.weight.small();
  return shortest(nodes, costs, end, nullptr);
}

std::optional<Constraint> Thresholds::sum_for(const Nodes& nodes, Diagrams& diagrams) {
  const auto classes = classes_by_influence(nodes);
  if (!classes || length(*classes) > policy::kMostWeights) return std::nullopt;
  if (classes->size() == 1) return checked_sum(nodes, *classes, {1});
  std::vector<int> sizes;
  for (const auto& each : *classes) sizes.push_back(length(each));
  auto& known = known_[sizes];
  for (const auto& weights : known) {
    diagrams.spend(length(nodes) / 4);
    if (auto sum = checked_sum(nodes, *classes, weights)) return sum;
  }
  const auto real = separating_weights(nodes, *classes, diagrams);
  if (!real || real->front() >= kHeaviest / length(nodes)) return std::nullopt;
  // With the last factor, rounding cannot close the gap.
  for (int factor : {1, 2, 3, 4, 6, 12, 2 * std::reduce(sizes.begin(), sizes.end())}) {
    std::vector<int64_t> weights;
    for (double weight : *real) weights.push_back(std::llround(weight * factor));
    if (auto sum = checked_sum(nodes, *classes, weights)) {
      known.push_back(weights);
      return sum;
    }
  }
  return std::nullopt;
}

}  // namespace symbreak
