// The reasons of fixed literals and binary clauses, in the user's numbers and in no proof format.
#pragma once

#include "symbreak/native/formula/formula.hpp"
#include "symbreak/native/groups/permutation.hpp"

namespace symbreak {

enum class Rule : int32_t {
  propagation,  // `literal` follows by unit propagation
  pure,         // the negation of `literal` is in no open clause
  conflict,     // unit propagation refutes the formula
  dominance,    // (literal or not other), since the symmetry takes `literal` to `other`
  shift,        // (not other), since the symmetry exchanges the two and `literal` alone is enough
  clause,       // `literal`, from a clause and the last `other` inferences, which have no further use
};

struct Inference {
  Rule rule;
  int32_t literal, other;
  std::span<const int32_t> symmetry;  // each moved variable, ascending, followed by its image
};

// Each row of `rows` is one inference.
inline Inference inference_at(const Cnf& rows, size_t i) {
  const auto row = rows[i];
  return {static_cast<Rule>(row[0]), row[1], row[2], row.subspan(3)};
}

// Each moved variable of g and its image.
inline void append_moves(Cnf& rows, const Permutation& g, const Numbering& numbering) {
  for (auto [from, to] : g.moves())
    rows.literals.insert(rows.literals.end(), {numbering.dimacs(from), numbering.dimacs(to)});
}

struct Inferences {
  Cnf rows;
};

// Finding a symmetry for each literal can cost more than the fixing, so reasons are kept only on request.
class InferenceLog {
 public:
  InferenceLog(const Numbering& numbering, bool enabled) : numbering_(numbering), enabled_(enabled) {}

  bool enabled() const { return enabled_; }
  const Inferences& inferences() const { return inferences_; }

  void add_propagated(Lit l) { add(Rule::propagation, numbering_.dimacs(l)); }
  void add_pure(Lit l) { add(Rule::pure, numbering_.dimacs(l)); }
  void add_conflict() { add(Rule::conflict, 0); }
  void add_by_clause(Lit l, int premises) { add(Rule::clause, numbering_.dimacs(l), premises); }
  // If `other` is the negation of l, the clause is the unit l.
  void add_dominance(Lit l, Lit other, const Permutation& g) {
    ASSERT(g(l) == other);
    add(Rule::dominance, numbering_.dimacs(l), numbering_.dimacs(other), g);
  }
  void add_shift(Lit l, Lit other, const Permutation& g) {
    ASSERT(g(l) == other && g(other) == l);
    add(Rule::shift, numbering_.dimacs(l), numbering_.dimacs(other), g);
  }

 private:
  void add(Rule rule, int32_t literal, int32_t other = 0, const Permutation& g = {}) {
    if (!enabled_) return;
    Cnf& rows = inferences_.rows;
    rows.literals.insert(rows.literals.end(), {static_cast<int32_t>(rule), literal, other});
    append_moves(rows, g, numbering_);
    rows.end_clause();
  }

  const Numbering& numbering_;
  bool enabled_;
  Inferences inferences_;
};

}  // namespace symbreak
