// Works out what one module says, and whether constraints can say the same.
#pragma once

#include "circuit.hpp"
#include "description.hpp"
#include "projection.hpp"

namespace symbreak {

// A module's constraints, and the clauses that they stand for.
struct Verdict {
  Description description;  // over the formula's literals
  std::vector<int> clauses;
  std::vector<Lit> definitions;  // as in a Projection
  std::vector<Var> boundary;     // in the order of the diagram
};

class Verifier {
 public:
  Verifier(const Clauses& clauses, Budget& timer);

  // Takes up the module of these auxiliaries. Any variable that only their clauses mention is an auxiliary
  // too. False if it cannot be replaced as it stands, or has no boundary or too large a one.
  bool take(const std::vector<Var>& auxiliaries);

  const Clauses& clauses() const { return clauses_; }
  const Module& module() const { return module_; }
  std::span<const Var> boundary() const { return std::span(module_.variables).first(module_.boundary); }
  const std::vector<int>& own_clauses() const { return own_clauses_; }
  int clauses_outside(Var v) const { return length(clauses_.of(v)) - counts_[v]; }
  // Whether the variable has clauses outside, which all stay among the module's variables.
  bool is_enclosed(Var v) const;
  // Whether each variable of the boundary has one sign only.
  bool is_monotone() const;

  // Nothing if no constraints say the same, or if finding them takes more steps in diagrams than are allowed.
  std::optional<Verdict> verdict(int64_t allowed);
  int64_t steps() const { return diagrams_.work(); }

 private:
  std::optional<Verdict> work_out();
  Lit local(Lit l) const { return negated_if(is_negative(l), positive(places_[variable(l)])); }
  std::vector<int> context_of(const std::vector<Var>& boundary);
  Function function_of(int clause);
  bool is_implied(Function f, int clause);

  const Clauses& clauses_;
  Diagrams diagrams_;
  Thresholds thresholds_;
  Module module_;
  std::vector<int> own_clauses_, places_, counts_;
  Marks members_, own_;
};

}  // namespace symbreak
