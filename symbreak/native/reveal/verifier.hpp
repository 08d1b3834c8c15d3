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
  // too. False if it cannot be replaced as it stands, or has too large a boundary.
  bool take(const std::vector<Var>& auxiliaries);

  const Module& module() const { return module_; }
  std::span<const Var> boundary() const { return std::span(module_.variables).first(module_.boundary); }
  const std::vector<int>& own_clauses() const { return own_clauses_; }
  bool has(Var v) const { return members_[v]; }
  // Of a variable of the module.
  int clauses_outside(Var v) const { return length(clauses_.of(v)) - counts_[v]; }

  // The steps for the automaton, and then for describing its result or for quantifying in its place.
  struct Limits {
    int64_t along_tree, describing, quantifying;
  };
  // Nothing if no constraints say the same, or if finding them takes more steps than are allowed.
  std::optional<Verdict> verdict(Limits limits);
  bool ran_out() const { return diagrams_.work() > diagrams_.allowed(); }
  int64_t steps() const { return std::min(diagrams_.work(), diagrams_.allowed()); }

 private:
  std::optional<Verdict> described(const Projection& projection);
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
