// The check of a permutation against the formula, which every generator passes before it is used.
#pragma once

#include <optional>
#include <tuple>

#include "sweep.hpp"
#include "symbreak/native/formula/formula.hpp"
#include "symbreak/native/groups/permutation.hpp"

namespace symbreak {

class Checker {
 public:
  explicit Checker(const Formula& formula);

  // Whether g is a bijection that keeps the literals' colours and takes every clause to a clause, and every
  // constraint and cost to an equal one. The time follows the size of those that g moves.
  bool is_symmetry(const Permutation& g);
  // The same answer. It comes sooner if g is a symmetry that moves much of a large formula.
  bool confirms(const Permutation& g);
  // What an automorphism of the graph does to each parity that it touches: the constraint's index, that of
  // its image, and whether it makes the even odd or the odd even.
  using ParityMove = std::tuple<int, int, bool>;
  std::vector<ParityMove> parity_moves(const Permutation& g);
  int64_t work() const { return work_; }

 private:
  int image_of(int vertex);
  void load(const Permutation& g);
  void unload(const Permutation& g);
  void set_image(Lit from, Lit to);
  bool is_allowed(const Permutation& g);
  bool keeps_rows(const Permutation& g, bool with_clauses);
  bool keeps_partners_of(Lit l);
  bool keeps_clauses_of(Lit l);
  bool keeps_constraints_of(Lit l);
  bool stays_in(Lit l, int row);
  bool keeps_long_parities();

  const Formula& formula_;
  std::vector<Lit> image_;  // the identity between calls
  std::vector<Lit> clause_;
  std::vector<int> negated_;  // a long parity for each of its variables that stays in it, but changes sign
  Constraint constraint_;
  std::optional<Sweep> sweep_;
  Marks marks_, checked_;
  bool is_involution_ = false;  // so that the image of a clause needs no check of its own
  int64_t work_ = 0;
};

}  // namespace symbreak
