// The check of a permutation against the clauses, which every generator passes before it is used.
#pragma once

#include "symbreak/native/formula/formula.hpp"
#include "symbreak/native/groups/permutation.hpp"

namespace symbreak {

class Checker {
 public:
  explicit Checker(const Formula& formula);

  // Whether g is a bijection that keeps the literals' colours and takes every clause to a clause.
  // The time is linear in the clauses that g touches.
  bool is_symmetry(const Permutation& g);
  int64_t work() const { return work_; }

 private:
  void set_image(Lit from, Lit to);
  bool is_allowed(const Permutation& g);
  bool keeps_clauses_of(Lit l);

  const Formula& formula_;
  std::vector<Lit> image_;  // the identity between calls
  std::vector<Lit> clause_;
  Marks marks_, checked_;
  int64_t work_ = 0;
};

}  // namespace symbreak
