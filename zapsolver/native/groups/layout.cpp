#include "layout.hpp"

#include <stdexcept>

namespace zap {
namespace {

Factor factor_of(int sort, const std::vector<int>& sorts, const Layout::Predicates& predicates) {
  std::vector<std::vector<Permutation::Move>> moves(sorts[sort] - 1);
  for (const auto& [first, arguments] : predicates) {
    std::vector<int> strides;  // of the arguments of this sort
    int atoms = 1;
    for (auto argument = arguments.rbegin(); argument != arguments.rend(); atoms *= sorts[*argument++]) {
      if (*argument == sort) strides.push_back(atoms);
    }
    std::vector<int> swaps;
    for (int atom = 0; atom < atoms && !strides.empty(); ++atom) {
      swaps.clear();
      for (int stride : strides) {
        const int member = atom / stride % sorts[sort];
        for (int swap : {member - 1, member}) {
          if (swap >= 0 && swap < length(moves) && !std::ranges::count(swaps, swap)) swaps.push_back(swap);
        }
      }
      for (int swap : swaps) {
        int image = atom;
        for (int stride : strides) {
          const int member = atom / stride % sorts[sort];
          image += member == swap ? stride : member == swap + 1 ? -stride : 0;
        }
        moves[swap].push_back({positive(first + atom), positive(first + image)});
      }
    }
  }
  Factor factor;
  for (auto& swap : moves) factor.swaps.emplace_back(std::move(swap));
  return factor;
}

}  // namespace

Layout::Layout(const std::vector<int>& sorts, const Predicates& predicates) : first_point_(sorts.size(), -1) {
  Factors factors;
  int points = 0;
  for (int sort = 0; sort < length(sorts); ++sort) {
    if (sorts[sort] < 2) continue;
    Factor factor = factor_of(sort, sorts, predicates);
    if (factor.swaps[0].is_identity()) continue;
    factors.push_back(std::move(factor));
    first_point_[sort] = points;
    points += sorts[sort];
  }
  tuples_ = std::make_shared<const Tuples>(factors);
  if (tuples_->points() != points)
    throw std::length_error("the predicates have too many atoms and arguments");
}

GroupPtr Layout::group(const std::vector<std::pair<int, int>>& fixed) const {
  Young young = Young::whole(tuples_);
  std::vector<char> alone(tuples_->points());
  for (auto [sort, index] : fixed) {
    if (first_point_[sort] >= 0) alone[first_point_[sort] + index] = true;
  }
  std::vector<int> least(alone.size(), -1);  // that is not fixed, by sort
  for (int point = 0; point < length(alone); ++point) {
    int& name = least[young.classes[point]];
    if (name < 0 && !alone[point]) name = point;
    young.classes[point] = alone[point] ? point : name;
  }
  return make_group(std::move(young));
}

}  // namespace zap
