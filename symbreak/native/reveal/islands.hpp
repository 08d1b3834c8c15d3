// Finds the auxiliaries that a guess has missed.
//
// The guessed auxiliaries fall into parts. With the clauses of those parts set aside, the other variables
// fall into islands. The problem's own variables are either one large island, which its clauses connect, or
// they feed several parts each. A missed auxiliary lies in a small island within one part, or between the two
// halves of a module. That holds however large the module is and however dense the problem's clauses are.
#pragma once

#include "guesses.hpp"
#include "verifier.hpp"

namespace symbreak {

// The variables of such small islands. An island with one of the `own` variables is never among them. A bold
// search also takes an island between several parts, as the carries of a modulo totalizer are.
Auxiliaries missed_auxiliaries(const Clauses& clauses, const std::vector<Auxiliaries>& parts,
                               const Auxiliaries& own, bool is_bold);

// A missed auxiliary that shares a clause with an input lies in the input's island. These are the variables
// of the module's boundary whose other clauses stay within the module, and are far fewer than is usual there.
Auxiliaries enclosed_auxiliaries(const Clauses& clauses, const Verifier& verifier);

}  // namespace symbreak
