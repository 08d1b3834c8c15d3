// Follows a solver's trail, and answers an assignment that no leader extends with a clause.
#pragma once

#include <utility>

#include "leaders.hpp"

namespace symbreak {

// The methods up to `add_clause` are those of IPASIR-UP, on the solver's literals. A code is a literal as
// `Leaders` numbers it.
class Propagator {
 public:
  // Hears the codes of each model. It returns a clause of codes that rejects the model, or nothing to accept
  // it.
  using Judge = std::function<std::optional<std::vector<Lit>>(const std::vector<Lit>&)>;

  // `literals` has the solver's literal for each code. The codes from `moved` on are only shown to the judge.
  Propagator(Leaders& leaders, std::vector<int> literals, int moved, Judge judge);

  void on_assignment(int literal, bool fixed);
  void on_new_level() { levels_.push_back(trail_.size()); }
  void on_backtrack(size_t level);
  bool check_model(const std::vector<int>& model);
  std::vector<int> add_clause();

  // The solver gets this clause of codes for good, when it next asks for one.
  void queue(std::vector<Lit> codes) { queued_.push_back(std::move(codes)); }

  // The judge's clauses hold only if `guard` does, which the solver must observe and assume. After so many
  // more clauses, the search is ended by its negation. A model whose test takes long counts as several.
  void start_task(int guard, int64_t clauses) { guard_ = guard, room_ = clauses; }
  bool has_stopped() const { return room_ < 0; }
  int64_t clauses() const { return clauses_; }
  // What all tests have cost, in the units of `Leaders::work`.
  int64_t work() const { return work_; }
  // The short clauses of the test since the last call, in codes. Only the first thousands are kept.
  std::vector<std::vector<Lit>> take_short_clauses() { return std::exchange(short_clauses_, {}); }
  // From now on, each clause of the test is kept with its permutation, both in codes.
  void keep_reasons() { reasons_.emplace(); }
  auto take_reasons() { return std::exchange(reasons_.value(), {}); }

 private:
  Lit code(int literal) const;
  // The judge tests a whole assignment anyway.
  bool is_for_judge() const { return judge_ && 2 * length(fixed_) + 2 * length(trail_) >= length(literals_); }
  void look();
  void set_clause(const std::vector<Lit>& codes);

  Leaders& leaders_;
  std::vector<int> literals_;
  std::vector<Lit> codes_;  // of each of the solver's variables, or -1
  int moved_, guard_ = 0;
  Judge judge_;
  std::vector<Lit> fixed_, trail_, known_;
  std::vector<size_t> levels_;
  std::vector<int> clause_;
  std::optional<std::vector<std::pair<std::vector<Lit>, Permutation>>> reasons_;
  std::vector<std::vector<Lit>> short_clauses_, queued_;
  bool has_grown_ = true;  // whether a literal has been assigned since the last look
  int64_t steps_ = 0;      // until the next look
  int64_t room_ = std::numeric_limits<int64_t>::max(), clauses_ = 0, work_ = 0;
};

}  // namespace symbreak
