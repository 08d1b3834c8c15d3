// Guesses at which variables are an encoder's helpers. A wrong one costs time, and never an answer.
#pragma once

#include "circuit.hpp"

namespace symbreak {

using Helpers = std::vector<Var>;

// Variables that the circuit computes.
Helpers wires(const Clauses& clauses, const Circuit& circuit);
// Variables whose clauses are all tied to each other by short ways, as within a counter or a diagram. A variable that
// two constraints share has no such ties from one to the other. The clauses of known helpers are tied already.
Helpers knots(const Clauses& clauses, const Circuit& circuit, const Helpers& known, Budget& budget);
// Variables that stand only in binary clauses, as in most encodings of at-most-one.
Helpers relays(const Clauses& clauses);
// Variables that do nothing but join two clauses into a longer one, or an exactly-one to another or to an
// at-most-one.
Helpers links(const Clauses& clauses, const Circuit& circuit);
// The same for exclusive ors.
Helpers parity_links(const Clauses& clauses, const Gates& gates);
// Inputs that only serve to compute some gates together, as the bits of an integer do for its values.
Helpers codes(const Clauses& clauses, const Circuit& circuit);

// Cuts sets of helpers apart.
class Splitter {
 public:
  explicit Splitter(const Clauses& clauses);

  // The sets that share no clause.
  std::vector<Helpers> components(const Helpers& helpers);
  // Each helper that is the only way between two parts of their clauses, such as a gate that is
  // counted. Ways lead through helpers, and if `through_boundary`, through the other variables too.
  Helpers joints(const Helpers& helpers, bool through_boundary);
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
