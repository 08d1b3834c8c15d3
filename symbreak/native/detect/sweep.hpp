// The check of a permutation that moves most clauses of a large formula. Looking clauses up one at a time
// waits for memory three times each. This takes them in the order of memory, and looks up many at once.
#pragma once

#include "symbreak/native/base/hash_index.hpp"
#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

class Sweep {
 public:
  explicit Sweep(const Formula& formula);

  // Whether this bijection of the literals takes every clause that has a vertex to a clause.
  bool keeps_clauses(const std::vector<Lit>& image);

 private:
  struct Lookup {
    int clause, guess;
    uint64_t hash;
  };

  bool finds_images(std::vector<Lookup>& batch, const std::vector<Lit>& image);

  const Formula& formula_;
  HashIndex by_hash_;  // only guesses: of clauses with one hash, it has the first
  Marks marks_;
  std::vector<Lit> clause_;
};

}  // namespace symbreak
