#include "range.hpp"

#include <array>
#include <cmath>
#include <ranges>
#include <unordered_map>

#include "traits.hpp"

namespace symbreak {
namespace {

using Numbers = std::vector<int64_t>;  // one for each class
using Basis = std::vector<std::vector<double>>;

constexpr double kTolerance = 1e-6;
// Past so many equally plain weightings, one stands for all.
constexpr int kMostTies = 6;
// A module with fewer steps left needs them for the tries with the clauses around it.
constexpr int kLeastStepsLeft = 2200;
// The largest weight that is tried, by how many weights the models leave free.
constexpr std::array kReach{0, 1 << 14, 60, 20, 8, 4, 3};

class Search {
 public:
  Search(Function f, const Classes& classes, Diagrams& diagrams) : f_(f), classes_(classes), d_(diagrams) {
    for (int k = 0; k < length(classes); ++k) {
      for (Lit l : classes[k]) places_.push_back({l, k});
    }
    std::ranges::sort(places_);
    models_.push_back(counts_in(f));
  }

  // The weightings under which all models of a thin function weigh the same. Each has a 1 where the others
  // have 0.
  Basis level_weightings(const Nodes& nodes) {
    Basis basis = all_weightings();
    std::vector<std::pair<Lit, int>> at(nodes.back().level + 1);
    for (const auto& place : places_) at[variable(place.first)] = place;
    std::vector<Numbers> counts(2, Numbers(classes_.size()));  // in one model of each node
    for (int i = 2; i < length(nodes) && !basis.empty(); ++i) {
      d_.spend(1 + length(classes_) * length(basis) / 32);
      const auto [l, k] = at[nodes[i].level];
      Numbers low = counts[nodes[i].low], high = counts[nodes[i].high];
      ++(is_negative(l) ? low : high)[k];
      counts.push_back(nodes[i].low == kFalse ? high : low);
      if (nodes[i].low == kFalse || nodes[i].high == kFalse) continue;
      std::ranges::transform(high, low, high.begin(), std::minus());
      auto gap = [&](const auto& w) { return std::inner_product(w.begin(), w.end(), high.begin(), 0.0); };
      const auto worst = std::ranges::max_element(basis, {}, [&](const auto& w) { return std::abs(gap(w)); });
      if (std::abs(gap(*worst)) < kTolerance) continue;
      const std::vector<double> pivot = *worst;
      basis.erase(worst);
      for (auto& w : basis) {
        const double times = gap(w) / gap(pivot);
        for (size_t c = 0; c < w.size(); ++c) w[c] -= times * pivot[c];
      }
    }
    return basis;
  }

  Basis all_weightings() const {
    Basis basis(classes_.size(), std::vector<double>(classes_.size()));
    for (size_t k = 0; k < basis.size(); ++k) basis[k][k] = 1;
    return basis;
  }

  // Tries whole combinations, the small ones first, until none can be as plain as the best. The measure of
  // that does not depend on the basis, or on the order and signs of the classes.
  std::vector<Constraint> plainest(const Basis& basis) {
    if (basis.size() >= kReach.size()) return {};
    for (size_t k = 0; k < classes_.size(); ++k) {
      if (std::ranges::all_of(basis, [&](const auto& w) { return std::abs(w[k]) < kTolerance; })) return {};
    }
    Numbers factors(basis.size());
    for (int radius = 1; radius <= std::min<int64_t>(kReach[basis.size()], best_[0]); ++radius) {
      if (is_hopeless(basis)) return {};
      // The first factor at the radius is positive, since a weighting and its negative say the same.
      for (int edge = 0; edge < length(basis); ++edge) {
        auto most = [&](int i) { return radius - (i < edge); };
        auto least = [&](int i) { return i == edge ? radius : -most(i); };
        for (int i = 0; i < length(basis); ++i) factors[i] = least(i);
        for (int i = 0; i < length(basis);) {
          consider(basis, factors);
          for (i = 0; i < length(basis) && ++factors[i] > most(i); ++i) factors[i] = least(i);
        }
      }
    }
    if (length(sums_) > 2 * kMostTies) sums_.resize(2);
    return sums_;
  }

 private:
  // Whether some non-model weighs what a model does, or lies halfway between two, under every weighting.
  bool is_hopeless(const Basis& basis) {
    for (; looked_at_ < others_.size(); ++looked_at_) {
      for (size_t i = 0; i < models_.size(); ++i) {
        for (size_t j = 0; j <= i; ++j) {
          auto is_level = [&](const std::vector<double>& w) {
            double gap = 0;
            for (size_t k = 0; k < w.size(); ++k)
              gap += w[k] * (models_[i][k] + models_[j][k] - 2 * others_[looked_at_][k]);
            return std::abs(gap) < kTolerance;
          };
          if (std::ranges::all_of(basis, is_level)) return true;
        }
      }
    }
    return false;
  }

  void consider(const Basis& basis, const Numbers& factors) {
    if (++tried_ % 16 == 0) d_.spend(1);
    std::array<int64_t, 3> measure{};
    weights_.clear();
    for (size_t k = 0; k < classes_.size(); ++k) {
      double real = 0;
      for (size_t i = 0; i < basis.size(); ++i) real += factors[i] * basis[i][k];
      const int64_t weight = std::llround(real), size = std::abs(weight);
      if (weight == 0 || size > kReach[1] || std::abs(real - weight) > kTolerance) return;
      weights_.push_back(weight);
      measure = {std::max(measure[0], size), measure[1] + size * length(classes_[k]),
                 measure[2] + size * size};
    }
    if (measure > best_) return;
    const auto bounds = checked_bounds();
    if (!bounds) return;
    if (measure < std::exchange(best_, measure)) sums_.clear();
    for (int sign : {1, -1}) {
      int64_t bound = sign > 0 ? bounds->first : -bounds->second;
      std::vector<Term> terms;
      for (auto [l, k] : places_) {
        terms.push_back({negated_if(sign * weights_[k] < 0, l), std::abs(weights_[k])});
        bound -= std::min<int64_t>(sign * weights_[k], 0);
      }
      if (bound > 0) sums_.push_back({Role::at_least, bound, terms});
    }
  }

  // The bounds with which the weights are exactly the function. Each diagram that differs leaves an
  // assignment behind, and a few of those refute nearly all weightings without a diagram.
  std::optional<std::pair<int64_t, int64_t>> checked_bounds() {
    auto weigh = [&](const Numbers& n) {
      return std::inner_product(n.begin(), n.end(), weights_.begin(), int64_t{0});
    };
    while (true) {
      const auto [least, most] = std::ranges::minmax(models_ | std::views::transform(weigh));
      for (const Numbers& counts : others_) {
        if (const int64_t sum = weigh(counts); least <= sum && sum <= most) return std::nullopt;
      }
      const Function g = between(least, most);
      if (g == f_) return std::pair(least, most);
      const Function extra = d_.both(g, complement(f_));
      (extra != kFalse ? others_ : models_)
          .push_back(counts_in(extra != kFalse ? extra : d_.both(f_, complement(g))));
    }
  }

  Function between(int64_t least, int64_t most) {
    Numbers down{0}, up{0};  // what the lowest variables can add
    for (auto [l, k] : places_) {
      down.push_back(down.back() + std::min<int64_t>(weights_[k], 0));
      up.push_back(up.back() + std::max<int64_t>(weights_[k], 0));
    }
    std::unordered_map<int64_t, Function> made;
    auto rest = [&](auto& self, int left, int64_t sum) -> Function {
      if (sum + down[left] > most || sum + up[left] < least) return kFalse;
      if (sum + down[left] >= least && sum + up[left] <= most) return kTrue;
      const int64_t key = sum * length(up) + left;
      if (const auto it = made.find(key); it != made.end()) return it->second;
      d_.spend(1);
      const auto [l, k] = places_[left - 1];
      const Function off = self(self, left - 1, sum), on = self(self, left - 1, sum + weights_[k]);
      return made[key] =
                 is_negative(l) ? d_.decision(variable(l), on, off) : d_.decision(variable(l), off, on);
    };
    return rest(rest, length(places_), 0);
  }

  // How many literals of each class are true in one model.
  Numbers counts_in(Function g) const {
    Numbers counts(classes_.size());
    for (auto [l, k] : places_ | std::views::reverse) {
      const bool value = d_.branch(g, variable(l), false) == kFalse;
      g = d_.branch(g, variable(l), value);
      counts[k] += value != is_negative(l);
    }
    return counts;
  }

  const Function f_;
  const Classes& classes_;
  Diagrams& d_;
  std::vector<std::pair<Lit, int>> places_;  // each literal with its class, from the lowest up
  std::vector<Numbers> models_, others_;
  Numbers weights_;
  std::array<int64_t, 3> best_{kReach[1] + 1};  // the largest weight, the total, and the squares
  std::vector<Constraint> sums_;
  size_t tried_ = 0, looked_at_ = 0;
};

}  // namespace

std::optional<std::vector<Constraint>> range_for(Function f, const Nodes& nodes, Diagrams& diagrams) {
  if (diagrams.allowed() - diagrams.work() < kLeastStepsLeft) return std::nullopt;
  diagrams.spend(length(nodes) / 4);
  const auto groups = groups_by_bias(nodes);
  std::vector<Var> variables;
  for (const auto& group : groups) variables.insert(variables.end(), group.begin(), group.end());
  std::ranges::sort(variables);
  if (length(variables) < policy::kSmallestCount) return std::nullopt;
  const bool thin = is_thin(nodes, variables);
  const int few = std::min(policy::kMostRangeClasses, length(variables) / 2),
            most = thin ? policy::kMostClasses : few;
  if (length(groups) > most) return std::nullopt;
  // Between two bounds, a literal helps with one and hurts with the other. Pieces of counters do not pass
  // this.
  if (!thin &&
      !std::ranges::all_of(groups, [&](const auto& group) { return works_both_ways(f, group[0], diagrams); }))
    return std::nullopt;
  const Classes classes = symmetric_classes(f, groups, most, diagrams);
  if (classes.empty()) return std::nullopt;
  Search search(f, classes, diagrams);
  Basis basis = thin ? search.level_weightings(nodes) : Basis();
  if (basis.empty() && length(classes) <= few) basis = search.all_weightings();
  const std::vector<Constraint> sums = search.plainest(basis);
  return sums.empty() ? std::nullopt : std::optional(sums);
}

}  // namespace symbreak
