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
  // Each auxiliary that is the only way between two parts of their clauses, such as a gate that is counted.
  Auxiliaries joints(const Auxiliaries& auxiliaries, bool through_boundary = true);
  // The few auxiliaries that alone join others, as an input does that was taken for the output of an
  // exclusive or. An auxiliary that only leads to such a bridge is none.
  Auxiliaries bridges(const Auxiliaries& auxiliaries, const Circuit& circuit);
  Auxiliaries without(const Auxiliaries& auxiliaries, const Auxiliaries& others);
  // The auxiliaries without those that have far more clauses than the rest.
  Auxiliaries without_hubs(const Auxiliaries& auxiliaries) const;

 private:
  const Clauses& clauses_;
  Marks members_, seen_, visited_;
  std::vector<int> places_;
};

}  // namespace symbreak
