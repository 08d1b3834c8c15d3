// Guesses at which variables are an encoder's auxiliaries. A wrong one costs time, and never an answer.
#pragma once

#include "circuit.hpp"

namespace symbreak {

using Auxiliaries = std::vector<Var>;

// All variables that may be projected away, for a caller who has kept the problem's own.
Auxiliaries unpinned(const Clauses& clauses);
// Variables that the circuit computes.
Auxiliaries wires(const Clauses& clauses, const Circuit& circuit);
// Variables whose clauses are all tied to each other by short ways, as within a counter or a diagram. A
// variable that two constraints share has no such ties from one to the other. Variables that turn out to be
// none are paid from `misses` too.
Auxiliaries knots(const Clauses& clauses, const Circuit& circuit, Budget& budget, Budget& misses);
// Variables that stand only in binary clauses, as in most encodings of at-most-one.
Auxiliaries relays(const Clauses& clauses);
// Variables that do nothing but join two clauses into a longer one, or an exactly-one to another or to an
// at-most-one.
Auxiliaries links(const Clauses& clauses, const Circuit& circuit);
// The same for exclusive ors.
Auxiliaries parity_links(const Clauses& clauses, const Gates& gates);
// Inputs that only serve to compute some gates together, as the bits of an integer do for its values.
Auxiliaries codes(const Clauses& clauses, const Circuit& circuit);

}  // namespace symbreak
