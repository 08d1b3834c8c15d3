// Some variables, with their literals numbered from 0 as points, and dense permutations of those.
// Points are coded as literals are, with the index of a variable in its place.
#pragma once

#include "work.hpp"

namespace zap {

// The finest partition that the permutations keep and in which the points of the seed are together.
UnionFind minimal_blocks(int points, std::span<const Perm* const> generators, std::span<const int> seed);

class Domain {
 public:
  Domain() = default;
  // The variables of the literals, and all that the permutations move.
  Domain(std::span<const Lit> literals, const Permutations& generators);

  const std::vector<Var>& variables() const { return variables_; }
  int points() const { return 2 * length(variables_); }
  // The index of a variable, or the point of a literal; -1 outside the domain.
  int index(Var v) const {
    const auto place = std::ranges::lower_bound(variables_, v);
    return place != variables_.end() && *place == v ? static_cast<int>(place - variables_.begin()) : -1;
  }
  int point(Lit l) const {
    const int i = index(variable(l));
    return i < 0 ? -1 : negated_if(is_negative(l), positive(i));
  }
  Lit literal(int point) const {
    return negated_if(is_negative(point), positive(variables_[variable(point)]));
  }
  // The points of those literals that have one.
  std::vector<int> points_of(std::span<const Lit> literals) const;
  // The literals of the points that are marked.
  Clause literals_in(const std::vector<char>& marks) const;

  // A chain on this domain, as one on a domain that has more variables.
  Chain widened(const Chain& chain, const Domain& wider) const;

  // What the permutation does to the domain, which it must keep.
  Perm dense(const Permutation& g) const;
  Perms dense(const Permutations& generators) const;
  Permutation sparse(const Perm& g) const;
  Permutations sparse(const Perms& generators) const;

 private:
  std::vector<Var> variables_;  // ascending
};

}  // namespace zap
