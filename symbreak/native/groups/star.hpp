// Grows a symmetric group from involutions, by the relations that transpositions have.
#pragma once

#include <unordered_set>

#include "factor.hpp"

namespace symbreak {

// Holds the transpositions (0 1), (0 2), ... Only some relations are tested, so a factor guides choices but
// proves nothing: soundness rests on its swaps being symmetries, and on what Factor::columns checks.
class Star {
 public:
  explicit Star(const Permutation& swap) { add(swap); }

  // Takes the involution if it exchanges one of the indices with a new one.
  bool attach(const Permutation& swap);
  Factor factor() const;

 private:
  void add(const Permutation& ray);
  bool is_ray(const Permutation& swap, bool thorough) const;

  Permutations rays_;
  std::unordered_set<Var> support_;
};

// Sorts generators into factors and the rest, which together generate the same group.
std::pair<Factors, Permutations> assemble_factors(const Permutations& generators);

}  // namespace symbreak
