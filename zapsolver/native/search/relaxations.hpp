// The parts of a problem that have more symmetry than the whole.
//
// A stray clause has a smaller group than the clauses around it. Whatever is resolved with it loses
// symmetry, and so does each assignment on which it has propagated. A relaxation leaves out the clauses whose
// groups are below some order, and perhaps some assumptions. Any choice is sound, since a refutation of a
// part refutes the whole.
#pragma once

#include "solver.hpp"

namespace zap {

struct Relaxation {
  std::vector<int> entries;  // of the record, ascending
  Clause assumptions;
  double log2_orders = 0;  // added up over its distinct groups
};

// All that a solver was given, in order.
class Record {
 public:
  void add(const Clause& clause, const GroupPtr& group, const GroupPtr& shared);
  // The formula must outlive the record.
  void add_formula(const symbreak::Formula& formula, const GroupPtr& group);
  int size() const { return length(entries_); }

  // The most symmetric come first. None is the whole problem with all its assumptions.
  std::vector<Relaxation> relaxations(const Clause& assumptions) const;
  void replay(int entry, Solver& solver) const;

 private:
  struct Entry {
    GroupPtr own, group;               // for propagation, and for resolution
    const symbreak::Formula* formula;  // or null for a clause,
    size_t end;                        // which ends here among the literals
  };

  std::span<const Lit> clause(int entry) const;

  std::vector<Entry> entries_;
  Clause literals_;
};

}  // namespace zap
