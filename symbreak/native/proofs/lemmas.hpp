// A solver's proof in binary DRAT, cut down to the lemmas that some goals need, each with the clauses that
// give it by unit propagation. The way is that of drat-trim (Wetzler, Heule and Hunt): backwards, and the
// clauses that are needed already go first.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "symbreak/native/base/literal.hpp"
#include "symbreak/native/base/tools.hpp"
#include "symbreak/native/formula/cnf.hpp"

namespace symbreak {

// Clauses are given in the problem's literals. A premise comes before the piece of the proof that uses it.
//
// A long proof can be written in rounds, each with goals of its own. The checker keeps the written lemmas
// that the solver still has, so that a later round cites them and does not derive them again.
class Lemmas {
 public:
  // `variables` has the problem's variable for each of the solver's. Unless `deleting`, the solver's
  // deletions are ignored.
  Lemmas(std::vector<int32_t> variables, bool deleting);

  // The checker must have these `verbatim`, or else by unit propagation, which takes it longer. A `costly`
  // one is used only where no other will do.
  void add_premises(const Cnf& clauses, bool verbatim, bool costly);
  // A piece of the proof, which may be cut anywhere.
  void read(std::string_view piece);
  // Lemmas that the solver has shown at this point of its proof, without logging them. They are never
  // deleted.
  void add_lemmas(const Cnf& clauses) { add_all(clauses, plain); }
  // Finds what the goals need, and returns the positions of those among the costly premises. Unless the round
  // `is_last`, the checker will keep lemmas, under labels that begin with `label`.
  std::vector<int> trim(const Cnf& goals, bool is_last, std::string label);
  // The next lines for VeriPB, or nothing after the last. The goals are the last constraints that they
  // derive, and no other may be derived in between.
  std::string lines(const std::function<std::string(int32_t)>& name);
  // The same lemmas and goals as lines of DRAT, for a checker that has all premises.
  std::string drat_lines();
  // The lines after a round's last, which delete the kept lemmas that are no longer wanted. For VeriPB they
  // first copy the goals and the lemmas to keep, so that all else of the round can be deleted.
  std::string end_round(bool is_drat);

 private:
  // Propagation tries the tiers in this order.
  enum Tier : uint8_t { needed, plain, costly, gone };
  struct Clause {
    int64_t start;
    int size;
    int searched = 2;  // where the last search for a watch ended (Gent)
    Tier first_tier = plain, tier = plain;
    bool is_premise = false, is_verbatim = false;
    bool is_deleted = false;  // by the solver
    bool is_kept = false;     // by the checker, from an earlier round
    bool is_needed = false, is_reason = false;
    int trail = 0;              // its length before the clause was added
    int last_use = -1;          // the latest lemma or goal that cites it
    int64_t hints = 0, id = 0;  // where its hints start, and its number among the written constraints
  };
  struct Watch {
    Lit blocker;
    int clause;
  };
  // A hint is a clause, or the complement of a variable that is settled without assumptions.
  static constexpr int kEndOfHints = std::numeric_limits<int>::max();

  std::span<Lit> literals(int c) { return {literals_.data() + clauses_[c].start, size_t(clauses_[c].size)}; }
  void add_clause(std::vector<Lit>& clause, Tier tier);
  void add_all(const Cnf& clauses, Tier tier);
  void end_step();
  bool is_spent(int c, int user) const {
    return clauses_[c].last_use == user && !clauses_[c].is_kept && !stays(c);
  }
  bool stays(int c) const { return !is_last_ && !clauses_[c].is_premise && !clauses_[c].is_deleted; }

  void start_round();
  void assign(Lit l, int reason);
  void backtrack(int size);
  void attach(int c);
  int propagate();
  int visit(Lit falsified, Tier tier);
  int add_forwards(int c);
  void justify(int c, int conflict);
  void need(int c, int user);
  void need_unit(Var v);

  void write_clause(std::span<const Lit> clause, const std::function<std::string(int32_t)>& name);
  void write_units(int end, const std::function<std::string(int32_t)>& name);
  void write_hint(int hint);
  void write_label(int c);
  void write_drat(std::span<const Lit> clause);

  std::vector<int32_t> variables_;
  std::unordered_map<int32_t, Var> inner_;
  bool deleting_;
  std::vector<Lit> literals_;
  std::vector<Clause> clauses_;  // the premises, the lemmas and the goals
  int first_goal_ = 0;
  bool is_last_ = true;
  std::string label_;
  std::vector<int> costly_;
  std::vector<std::pair<int, int>> deletions_;  // the count of clauses at the time, and the lemma

  std::unordered_multimap<uint64_t, int> live_;  // the lemmas, by their hashes
  char kind_ = 0;                                // of the step that is being read
  std::vector<Lit> step_;
  uint64_t code_ = 0;
  int shift_ = 0;

  std::array<std::vector<std::vector<Watch>>, 3> watches_;
  std::array<int, 3> heads_{};
  std::array<size_t, 3> visited_{};  // how many watches of the literal at each head have been visited
  std::vector<signed char> values_;
  std::vector<int> reasons_, positions_;
  std::vector<Lit> trail_;
  std::vector<char> seen_;
  std::vector<int> hints_;

  std::vector<std::pair<Lit, int>> units_;  // the trail without assumptions, with the reasons
  std::vector<int64_t> unit_ids_;           // by variables: 0 if unneeded, and -1 until it is written
  std::vector<std::string> names_;
  std::string text_;
  int next_clause_ = 0, next_unit_ = 0;
  int64_t next_id_ = 1;
};

}  // namespace symbreak
