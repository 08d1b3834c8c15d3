// Chained lex-leader predicates (Sakallah 10.32) without their redundant bits (10.26).
#pragma once

#include "additions.hpp"
#include "symbreak/native/simplify/inferences.hpp"

namespace symbreak {

// Every predicate holds in the one model that makes the earliest literals of the order true.
class LexLeader {
 public:
  // The order is `fixed` and then `order`; a variable counts where it first stands. The caller adds the fixed
  // literals as units, and vouches that the best model has them all.
  // The gates come last, and are compared only by a permutation that has no bit before them.
  LexLeader(Additions& additions, const std::vector<Lit>& fixed, const std::vector<Lit>& order,
            const std::vector<Lit>& gates);

  // Says that the assignment is not worse than its image, on the first `bits` irredundant bits.
  // Returns whether that took any clause.
  bool add(const Permutation& g, int bits);
  // A row for each permutation that took a clause: each moved variable, followed by its image.
  const Cnf& permutations() const { return permutations_; }
  // A row for each of those, as `steps.Predicates` describes it.
  const Cnf& bits() const { return bits_; }

 private:
  struct Bit {
    Lit left, right;  // left is at least right
  };

  std::vector<Bit> irredundant_bits(const Permutation& g, int limit);
  Lit find(Lit l);
  bool is_true(Lit l) const { return rank_[variable(l)] < fixed_ && ranked_[variable(l)] == l; }

  Additions& additions_;
  std::vector<int> rank_;
  std::vector<Lit> ranked_;  // the literal of each variable that stands in the order
  int fixed_, first_gate_;
  Cnf permutations_, bits_;
  std::vector<Lit> equal_;  // the classes of literals that are equal if all bits so far are
};

}  // namespace symbreak
