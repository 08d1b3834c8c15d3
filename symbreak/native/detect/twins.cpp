#include "twins.hpp"

#include <optional>

#include "checker.hpp"

namespace symbreak {
namespace {

// The search for factors is as quick on fewer twins, and sees the matrices that they are part of.
constexpr int kFewestTwins = 32;

// A cost on the literal alone counts by its value.
uint64_t hash_neighbours(const Formula& formula, Lit l) {
  uint64_t hash = 0;
  for (int v : formula.graph()[l]) {
    const bool is_private = v >= formula.literals() && formula.graph()[v].size() == 1;
    hash += is_private ? mix(formula.colour(v), 0) : mix(v);
  }
  return hash;
}

// The large classes within one cell, each ascending and with one literal of a variable.
std::vector<std::vector<Lit>> classes_in(const Formula& formula, const Partition& partition, int cell) {
  std::vector<std::pair<uint64_t, Lit>> hashed;
  for (Lit l : partition.members(cell)) {
    const int opposite = partition.cell_of(negation(l));
    if (opposite < cell) break;
    const uint64_t own = hash_neighbours(formula, l), other = hash_neighbours(formula, negation(l));
    if (opposite > cell || std::pair(own, l) < std::pair(other, negation(l)))
      hashed.emplace_back(mix(own, other), l);
  }
  std::ranges::sort(hashed);
  std::vector<std::vector<Lit>> classes;
  for (auto first = hashed.begin(), last = first; first != hashed.end(); first = last) {
    last = std::find_if(first, hashed.end(), [&](const auto& each) { return each.first != first->first; });
    if (last - first < kFewestTwins) continue;
    classes.emplace_back();
    for (auto each = first; each != last; ++each) classes.back().push_back(each->second);
  }
  return classes;
}

}  // namespace

Factors separate_twins(const Formula& formula, Partition& partition) {
  Factors factors;
  Partition::Colours ranks;
  std::optional<Checker> checker;
  for (int cell = 0; cell < partition.cells(); ++cell) {
    if (partition.size(cell) < kFewestTwins || !partition.is_open(cell)) continue;
    for (const std::vector<Lit>& twins : classes_in(formula, partition, cell)) {
      Factor factor;
      for (int i = 1; i < length(twins); ++i)
        factor.swaps.emplace_back(
            std::vector<Permutation::Move>{{twins[i - 1], twins[i]}, {twins[i], twins[i - 1]}});
      if (!checker) checker.emplace(formula);
      if (!std::ranges::all_of(factor.swaps, [&](const Permutation& g) { return checker->is_symmetry(g); }))
        continue;
      for (int i = 0; i < length(twins); ++i)
        ranks.insert(ranks.end(), {{i, twins[i]}, {i, negation(twins[i])}});
      factors.push_back(std::move(factor));
    }
  }
  partition.recolour(std::move(ranks));
  return factors;
}

}  // namespace symbreak
