// Literals fixed in a formula, closed under unit propagation, with the reasons why they keep a model.
#pragma once

#include "inferences.hpp"

namespace symbreak {

class Assignment {
 public:
  // Starts with what the formula's own units imply.
  Assignment(const Formula& formula, bool with_reasons);

  const Formula& formula() const { return formula_; }
  const std::vector<Lit>& trail() const { return trail_; }
  bool is_true(Lit l) const { return true_[l]; }
  bool is_false(Lit l) const { return true_[negation(l)]; }
  bool is_free(Lit l) const { return !is_true(l) && !is_false(l); }
  bool refuted() const { return refuted_; }
  InferenceLog& log() { return log_; }
  int64_t work() const { return work_; }

  // By how much the weights of a sum exceed its bound, whatever is fixed.
  const Integer& margin(int sum) const { return margins_[sum - formula_.constraints().front()]; }

  // Makes a free literal true. The caller has logged its reason.
  void fix(Lit l);
  // Fixes a free literal of a clause whose other literals are false or its images. `carrier` gives, for each
  // free one of those, a symmetry of the formula and of this assignment that takes l there.
  template <class Carrier>
  void fix_by_clause(Lit l, std::span<const Lit> clause, Carrier carrier) {
    ASSERT(std::ranges::count(clause, l) == 1);
    ASSERT(std::ranges::none_of(clause, [&](Lit m) { return is_true(m); }));
    std::vector<Lit> others;
    for (Lit other : clause) {
      if (log_.enabled() && other != l && is_free(other)) others.push_back(other);
    }
    for (Lit other : others) log_.add_dominance(l, other, on_free_variables(carrier(other)));
    log_.add_by_clause(l, length(others));
    fix(l);
  }
  // A symmetry of the assignment, without what it does to the fixed variables.
  Permutation on_free_variables(const Permutation& g) const;
  // Makes a free literal true for a while, without a reason. Returns false if it leads to a conflict.
  bool assume(Lit l);
  // Assumes each of the literals whose variable occurs. Returns whether they all hold without a conflict.
  bool assume_all(const std::vector<Lit>& literals);
  // Takes back what has been assumed since the trail had this size.
  void backtrack(size_t size);
  // The literals that a free one implies, itself included, or nothing if it leads to a conflict.
  std::optional<std::vector<Lit>> probe(Lit l);
  // Fixes literals whose negations are in no open clause, constraint or cost, unless they are frozen,
  // until none is left. Sums have positive weights and parities have both literals, so that harms neither.
  void fix_pure_literals();
  // The clauses and constraints that are still open, on their free literals.
  Formula residual() const;

 private:
  bool assign(Lit l);
  bool propagate();
  bool enforce(int constraint);
  bool enforce_parity(int constraint);
  void reduce(Constraint& constraint) const;
  Integer& slack(int constraint) { return slacks_[constraint - formula_.constraints().front()]; }

  const Formula& formula_;
  InferenceLog log_;
  std::vector<char> true_;
  std::vector<Lit> trail_;
  std::vector<int> falsified_;  // how many literals of each clause, among those propagated
  // By how much a sum can still fall, or how many variables of a parity are left; also among those
  // propagated.
  std::vector<Integer> slacks_;
  std::vector<Integer> margins_;  // the slacks at the start
  size_t propagated_ = 0;
  bool refuted_ = false;
  int64_t work_ = 0;
};

}  // namespace symbreak
