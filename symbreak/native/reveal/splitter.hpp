// Cuts a guess at auxiliaries into modules, and those into smaller ones.
#pragma once

#include "guesses.hpp"

namespace symbreak {

// Those of the least depth.
Auxiliaries lowest(Auxiliaries auxiliaries, const Circuit& circuit);

class Splitter {
 public:
  explicit Splitter(const Clauses& clauses);

  // The sets that share no clause.
  std::vector<Auxiliaries> components(const Auxiliaries& auxiliaries);
  // Each auxiliary that is the only way between two parts of their clauses, such as a gate that is
  // counted. Ways lead through auxiliaries, and if `through_boundary`, through the other variables too.
  Auxiliaries joints(const Auxiliaries& auxiliaries, bool through_boundary);
  Auxiliaries without(const Auxiliaries& auxiliaries, const Auxiliaries& others);
  // The auxiliaries without the few that alone join others, as an input does that was taken for the output of
  // an exclusive or. One that only leads to such a bridge stays.
  Auxiliaries without_bridges(const Auxiliaries& auxiliaries, const Circuit& circuit);
  // The auxiliaries without those that have so many times the clauses of the rest.
  Auxiliaries without_hubs(const Auxiliaries& auxiliaries, double ratio) const;
  // The auxiliaries without those up to this depth that serve several of the components above.
  Auxiliaries without_shared(const Auxiliaries& auxiliaries, const Circuit& circuit, int depth);

 private:
  const Clauses& clauses_;
  Marks members_, seen_, visited_;
  std::vector<int> places_;  // of variables, and after them of clauses
};

}  // namespace symbreak
