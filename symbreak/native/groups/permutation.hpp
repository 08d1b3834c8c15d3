// Sparse permutations of literals that commute with negation.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "symbreak/native/base/literal.hpp"
#include "symbreak/native/base/tools.hpp"

namespace symbreak {

class Permutation {
 public:
  struct Move {
    Lit from;  // always positive
    Lit to;
    auto operator<=>(const Move&) const = default;
  };

  Permutation() = default;
  // Each variable stands once as `from`, in either sign. Moves to the same literal are dropped.
  explicit Permutation(std::vector<Move> moves);

  Lit operator()(Lit l) const {
    const Lit from = unsigned_literal(l);
    auto move = std::lower_bound(moves_.begin(), moves_.end(), from,
                                 [](const Move& m, Lit key) { return m.from < key; });
    return move != moves_.end() && move->from == from ? negated_if(is_negative(l), move->to) : l;
  }

  // In the order of their variables.
  const std::vector<Move>& moves() const { return moves_; }
  int support() const { return length(moves_); }
  bool is_identity() const { return moves_.empty(); }
  bool is_flip() const;
  bool is_involution() const;
  bool operator==(const Permutation&) const = default;

  // The lengths of its cycles on variables, ascending. Nothing if a cycle takes a literal to its negation.
  std::optional<std::vector<int>> cycle_lengths() const;
  Permutation inverse() const;
  // This permutation first, and the other after it.
  Permutation then(const Permutation& other) const;
  // The permutation that takes g(l) to g(this(l)).
  Permutation conjugated(const Permutation& g) const;
  bool commutes_with(const Permutation& other) const { return conjugated(other) == *this; }

 private:
  std::vector<Move> moves_;
};

using Permutations = std::vector<Permutation>;

inline void join_orbits(UnionFind& orbits, const Permutation& g) {
  for (auto [from, to] : g.moves()) {
    orbits.join(from, to);
    orbits.join(negation(from), negation(to));
  }
}

// Makes supports smaller by multiplying generators with each other. The group stays the same.
Permutations shrink_supports(Permutations generators, Budget& budget);

// The generators, followed by short products of them, up to `limit` elements in all.
Permutations with_products(const Permutations& generators, int limit, Budget& budget);

}  // namespace symbreak
