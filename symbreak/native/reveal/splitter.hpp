// Cuts a guess at helpers into modules, and those into smaller ones.
#pragma once

#include "guesses.hpp"

namespace symbreak {

// Those of the least depth.
Helpers lowest(Helpers helpers, const Circuit& circuit);

class Splitter {
 public:
  explicit Splitter(const Clauses& clauses);

  // The sets that share no clause.
  std::vector<Helpers> components(const Helpers& helpers);
  // Each helper that is the only way between two parts of their clauses, such as a gate that is
  // counted. Ways lead through helpers, and if `through_boundary`, through the other variables too.
  Helpers joints(const Helpers& helpers, bool through_boundary);
  Helpers without(const Helpers& helpers, const Helpers& others);
  // The helpers without the few that alone join others, as an input does that was taken for the output of an
  // exclusive or. One that only leads to such a bridge stays.
  Helpers without_bridges(const Helpers& helpers, const Circuit& circuit);
  // The helpers without those that have so many times the clauses of the rest.
  Helpers without_hubs(const Helpers& helpers, double ratio) const;
  // The helpers without those up to this depth that serve several of the components above.
  Helpers without_shared(const Helpers& helpers, const Circuit& circuit, int depth);

 private:
  const Clauses& clauses_;
  Marks members_, seen_, visited_;
  std::vector<int> places_;  // of variables, and after them of clauses
};

}  // namespace symbreak
