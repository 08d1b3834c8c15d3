// Local search that moves weight to the clauses that stay false (Ishtaiwi and others, "Neighbourhood Clause
// Weight Redistribution", with the linear rule of Chowdhury, Codel and Heule, "TaSSAT").
//
// It flips the variable that makes the false clauses lighter by most. Where no flip does, each false clause
// takes weight from a true clause that shares a literal with it. Weights are integers, so a walk repeats on
// any machine.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

class Walk {
 public:
  // The formula has only clauses, and none is empty.
  Walk(const Formula& formula, uint64_t seed);

  // Goes on until it has a model, which it then says, or until the budget is spent.
  bool run(Budget& budget);
  // The true literal of each variable.
  const std::vector<Lit>& model() const { return values_; }

 private:
  struct Clause {
    int64_t weight;
    int true_count = 0;
    Var true_variables = 0;  // their exclusive or, which names the variable if there is only one
  };

  // A set of small integers whose members can be listed.
  class Set {
   public:
    explicit Set(int size) : places_(size, -1) {}
    const std::vector<int>& members() const { return members_; }
    void set(int item, bool is_member);

   private:
    std::vector<int> members_, places_;
  };

  uint64_t random() { return mix(++seed_); }
  void add_gain(Var v, int64_t gain) { improving_.set(v, (gains_[v] += gain) > 0); }
  void add_to_gains(int clause, int64_t weight);
  Var best_variable();
  void flip(Var v);
  int donor_for(int clause);
  void shift_weights();

  Graph literals_, clauses_of_;
  std::vector<Clause> clauses_;
  std::vector<Lit> values_;
  std::vector<int64_t> gains_;  // by how much a flip would make the false clauses lighter
  Set false_{0}, improving_{0};
  uint64_t seed_;
  int64_t work_ = 0;
};

}  // namespace symbreak
