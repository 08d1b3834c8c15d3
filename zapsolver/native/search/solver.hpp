// The conflict-driven search over augmented clauses (ZAP III, Procedure 2.8).
//
// An augmented clause is kept in one of two ways. If it has few instances, they are ordinary watched clauses.
// Otherwise it is an orbit, whose transporter finds the instances that matter. Either way each instance
// carries its group, and a learned clause gets the stable extensions of the groups of all that it was
// resolved from.
#pragma once

#include <map>
#include <string>
#include <utility>

#include "activities.hpp"
#include "arena.hpp"
#include "audit.hpp"
#include "credit.hpp"
#include "rows.hpp"
#include "sweep.hpp"
#include "zapsolver/native/groups/clause_orbits.hpp"
#include "zapsolver/native/groups/extensions.hpp"
#include "zapsolver/native/groups/instances.hpp"
#include "zapsolver/native/proof/proof.hpp"
#include "zapsolver/native/transport/twins.hpp"

namespace zap {

// How a solver decides: by symmetric branching and activity, as in sweep.hpp, or as in rows.hpp with either
// sign.
enum class Order { ordinary, sweep, rows, negated_rows };

class Solver {
 public:
  // Several solvers may record into one proof.
  Solver(const Switches& switches, Order order, std::shared_ptr<Proof> proof)
      : context_(switches), order_(order), proof_(std::move(proof)), credit_(switches.credit) {}
  Solver(const Solver&) = delete;

  // Problem (input.cpp). No variable may stand twice in a clause.
  // `shared` takes each instance to clauses that follow from the input, and stands for the group in
  // resolution.
  void add(const Clause& clause, const GroupPtr& group, const GroupPtr& shared);
  // Adds the clauses, but no other constraints. The group consists of symmetries of the formula.
  void add_formula(const symbreak::Formula& formula, const GroupPtr& group);
  // Where symmetry leaves a choice of branches, clauses with one of these variables, ascending, come first.
  void prefer(const std::vector<Var>& variables) {
    ASSERT(is_ascending(variables));
    preferred_ = variables;
    prepared_ = false;
  }

  // Solving (search.cpp). An exception from the meter's poll leaves the solver fit for another call.
  using Listener = std::function<void(const Clause&, const GroupPtr&)>;
  // Once the meter has reached `pause`, it pauses and gives no answer. The next call goes on from there,
  // unless it has other assumptions or clauses have been added.
  std::optional<bool> solve(const Clause& assumptions, const Listener& on_learning, int64_t pause);
  // The sweep that suits the input.
  Sweep planned_sweep();
  // The rows of the group that the input had when the latest search began.
  Rows planned_rows() const;
  Meter& meter() { return context_.meter; }

  // Results
  int variables() const { return length(levels_); }
  const Clause& model() const { return model_; }
  const Clause& core() const { return core_; }
  // The unit clauses that it has learned since the last call.
  std::vector<std::pair<Lit, GroupPtr>> take_units() { return std::exchange(learned_units_, {}); }
  // The work that has followed decisions which may lose generality.
  int64_t work_by_activity() const { return work_by_activity_; }
  std::map<std::string, int64_t> statistics() const;

 private:
  struct Watch {
    Lit blocker;
    Ref ref : 31;
    Ref binary : 1;
  };
  struct Orbit : std::enable_shared_from_this<Orbit> {
    GroupPtr group;
    std::unique_ptr<Transporter> transporter;
    Clause base;
    Step step = kNoStep;  // that yields the base, if the proof derives the instances from it
    bool learned = false;
    bool queued = false, dropped = false;
    bool is_new = true;        // it has not been run on this assignment or any earlier one
    uint64_t epoch = 0;        // in which it last ran,
    int head = 0;              // and the length of the trail then
    int misses = 0, rest = 0;  // turns since it was last of use, and turns that it is still to sit out
    int64_t last_used = 0;     // in conflicts
  };
  using OrbitPtr = std::shared_ptr<Orbit>;
  // A clause of the input on which a decision may lose no generality.
  struct Choice {
    Clause literals;
    std::vector<Tuples::Atom> atoms;
    bool preferred;
  };

  int level() const { return length(level_starts_); }
  bool sweeps() const { return order_ == Order::sweep; }
  bool goes_by_rows() const { return order_ >= Order::rows; }
  Query query(int bound, int64_t nodes = kUnlimited) {
    if (!version_) version_ = ++context_.versions;
    return {states_, version_, bound, nodes};
  }
  // For a variable that has one. This can add to the arena.
  Ref reason_of(Var v) {
    ASSERT(reasons_[v] != kNoRef);
    Instance& reason = arena_[reasons_[v]];
    if (reason.is_note) reasons_[v] = spell_out(*sources_[v], reason.literals());
    return reasons_[v];
  }
  void assign(Lit l, Ref reason) {
    ASSERT(states_[l] == kUnvalued);
    ASSERT(reason != kNoRef || level() > 0);
    states_[l] = kTrue;
    states_[negation(l)] = kFalse;
    levels_[variable(l)] = level();
    reasons_[variable(l)] = reason;
    trail_.push_back(l);
    version_ = 0;
  }

  // input.cpp
  void grow(Var highest);
  GroupPtr note_input(const Clause& clause, const GroupPtr& group);
  void add_instances(const std::vector<Clause>& instances, const GroupPtr& group);

  // clauses.cpp
  int number(const GroupPtr& group);
  Ref passing(std::span<const Lit> literals, const GroupPtr& group);
  Ref attach(Clause literals, const GroupPtr& group, int glue);
  void watch(Ref ref);
  Ref propagate_instances();
  void reduce_instances();
  void collect_garbage();

  // orbits.cpp
  OrbitPtr add_orbit(const Clause& clause, const GroupPtr& group, bool learned, Budget& budget);
  Ref propagate();
  void notice_triggers();
  Orbit* next_orbit();
  Ref run(Orbit& orbit);
  void reward(Orbit& orbit);
  void drop_subsumed(Orbit& latest);
  void reduce_orbits();
  void remove_dropped();
  void weigh_groups();

  // analysis.cpp
  void analyse(Ref conflict);
  void improve_reason(int position, int64_t spent);
  bool is_redundant(Var v, uint64_t levels, int depth);
  void mark(Var v);
  void clear_seen();
  void explain_failure(Lit assumption);

  // resolvents.cpp
  template <class Visit>
  void for_each_premise(Ref conflict, std::span<const Lit> resolvent, Visit visit);
  GroupPtr resolve(Ref conflict, std::span<const Lit> resolvent);
  Extensions extensions_on_credit(std::vector<Premise> premises, std::span<const Lit> resolvent);
  void settle_units();
  void refute(Ref conflict);
  void drop_free_variables(const GroupPtr& group);
  Ref spell_out(const Orbit& orbit, std::span<const int> note);

  // learning.cpp
  Ref learn(Ref conflict, const Listener& listener);
  Ref keep_learned(const GroupPtr& group);

  // audit.cpp, only with assertions
  void audit(Ref start, std::span<const Lit> resolvent, const Group& group);

  // branching.cpp
  void choose_phases();
  void find_choices();
  Lit choose_branch();
  Lit choose_symmetric_branch();
  Lit next_in_plan();
  int count_implied(Lit l);

  // search.cpp
  void prepare(const Clause& assumptions);
  std::optional<bool> search(const Clause& assumptions, const Listener& on_learning, int64_t pause);
  void abandon();
  void open_level();
  void backtrack(int target);

  Context context_;
  const Order order_;
  const std::shared_ptr<Proof> proof_;  // or null
  bool refuted_ = false;
  std::optional<Clause> paused_;  // with these assumptions
  int64_t next_restart_ = 0;      // in conflicts
  Clause model_, core_;
  std::vector<std::pair<Lit, GroupPtr>> learned_units_;

  // The assignment
  std::vector<uint8_t> states_;
  std::vector<int> levels_, level_starts_;
  std::vector<Ref> reasons_;
  std::vector<OrbitPtr> sources_;      // of the reasons that are passing
  std::vector<GroupPtr> unit_groups_;  // of the literals at level 0
  Clause trail_;
  int propagated_ = 0, noticed_ = 0, settled_ = 0;
  uint64_t version_ = 0;  // or 0 if the assignment has changed since the last query
  uint64_t epoch_ = 1;    // counts decisions and backtracks,
  int epoch_start_ = 0;   // and this is the length of the trail at the latest

  // Instances
  Arena arena_;
  std::vector<Ref> inputs_, learned_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<GroupPtr> groups_;
  std::unordered_map<const Group*, int> numbers_;
  GroupPtr only_group_;                  // as long as the whole input has the same
  std::vector<Premise> input_premises_;  // as long as there are few distinct groups
  size_t kept_words_ = 0, grounded_literals_ = 0;
  double clause_increment_ = 1, learned_limit_ = 0;

  // Orbits
  std::vector<OrbitPtr> input_orbits_, learned_orbits_;
  std::vector<std::vector<Orbit*>> triggers_;
  std::vector<Orbit*> queue_, untriggered_;
  std::vector<Note> notes_;
  Credit credit_;

  // Analysis
  Clause resolvent_;
  std::vector<uint8_t> seen_, scratch_;
  std::vector<Var> to_clear_;
  std::vector<uint8_t> audit_marks_;  // by literal
  GroupAudit group_audit_;

  // Branching
  Activities activities_;
  std::vector<uint8_t> phases_;
  bool prepared_ = false;
  std::vector<Var> preferred_;
  GroupPtr branching_group_;
  std::shared_ptr<Twins> branching_twins_;
  std::vector<Choice> choices_;
  int symmetric_levels_ = 0;  // so many of the first decisions were made without loss of generality,
  int barren_trail_ = -1;     // and with a trail of this length, no more could be
  Sweep sweep_;
  Clause plan_;  // the decisions of a sweep or a search by rows
  int64_t work_by_activity_ = 0;
  std::optional<int64_t> decided_at_;  // the meter's work at a decision by activity that is yet to be counted

  struct {
    int64_t decisions = 0, conflicts = 0, propagations = 0, restarts = 0;
    int64_t augmented_clauses = 0, learned_with_group = 0, learned_orbits = 0;
  } count_;
};

}  // namespace zap
