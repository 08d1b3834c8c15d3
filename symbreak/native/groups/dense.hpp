// Permutations as tables over all points, for groups that are searched element by element.
#pragma once

#include "symbreak/native/base/tools.hpp"

namespace symbreak {

using Perm = std::vector<int>;  // the image of each point
using Perms = std::vector<Perm>;

inline Perm identity(int points) {
  Perm g(points);
  std::iota(g.begin(), g.end(), 0);
  return g;
}

inline bool is_identity(const Perm& g) { return std::ranges::is_sorted(g); }

inline Perm inverse(const Perm& g) {
  Perm result(g.size());
  for (int p = 0; p < length(g); ++p) result[g[p]] = p;
  return result;
}

// The first permutation, and the second after it.
inline Perm product(Perm first, const Perm& second) {
  for (int& image : first) image = second[image];
  return first;
}

// The same numbers on every platform.
class Random {
 public:
  int below(int bound) {
    ASSERT(bound > 0);
    return static_cast<int>(mix(++state_) % bound);
  }

 private:
  uint64_t state_ = 0;
};

}  // namespace symbreak
