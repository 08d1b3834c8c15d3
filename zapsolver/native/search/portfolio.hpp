// The search of the whole problem, and beside it a second search that tries to refute a relaxation.
//
// The second is a solver of its own, so no stray reaches its reasons, its units or its branching. It takes
// its turns when the meter of the first polls, and so does not disturb the first. A relaxation that has a
// model gives way to the next. Its learned units and its cores go to the whole as lemmas.
#pragma once

#include "relaxations.hpp"

namespace zap {

// Its methods are those of `Solver`.
class Portfolio {
 public:
  // If `eager`, relaxations do not wait for the whole to prove hard. That lets small problems test them.
  Portfolio(const Switches& switches, bool eager)
      : switches_(switches), eager_(eager), whole_(switches, eager) {}

  // Called now and then from all that takes long. It may throw.
  std::function<void()> poll;

  void add(const Clause& clause, const GroupPtr& group, const GroupPtr& shared);
  // The formula must outlive the portfolio.
  void add_formula(const symbreak::Formula& formula, const GroupPtr& group);
  void prefer(const std::vector<Var>& variables);
  bool solve(const Clause& assumptions, const Solver::Listener& on_learning);

  int variables() const { return whole_.variables(); }
  const Clause& model() const { return whole_.model(); }
  const Clause& core() const { return core_; }
  std::map<std::string, int64_t> statistics() const;

 private:
  // It outlasts a call that is interrupted, so that the next goes on from there.
  struct Question {
    int entries = -1;
    Clause assumptions;
    int64_t start = 0;                            // of its turns, on the meter of the whole
    int64_t spent = 0;                            // on relaxations
    std::optional<std::vector<Relaxation>> open;  // the next is last
  };

  void pass_poll() const {
    if (poll) poll();
  }
  template <class Add>
  void load_whole(Add add);
  bool solve_whole(const Solver::Listener& on_learning);
  void note_lemma(const Clause& clause, const GroupPtr& group);
  void take_turns(const Solver::Listener& on_learning);
  std::vector<Relaxation> open_relaxations() const;
  bool is_due(const Relaxation& relaxation);
  void load_part(const Relaxation& relaxation);
  std::optional<bool> solve_part(const Relaxation& relaxation, const Solver::Listener& on_learning);
  void drop_part();

  Switches switches_;
  bool eager_;
  Record record_;
  std::vector<Var> preferred_;
  Question question_;
  Clause core_;
  bool refuted_ = false;

  Solver whole_;
  int64_t loading_work_ = 0;
  int satisfiable_entries_ = 0;  // so many of the first have a model

  std::vector<Premise> lemmas_;  // that it has yet to take
  int64_t lemmas_taken_ = 0;

  std::unique_ptr<Solver> part_;
  std::vector<int> loaded_, satisfiable_part_;  // entries
  int64_t part_charged_ = 0;                    // of the work on its meter
  std::map<std::string, int64_t> dropped_counts_;
  int64_t relaxations_ = 0, refuted_relaxations_ = 0;
};

}  // namespace zap
