// Clausal and negation fixing (Anders, Codel and Heule, "Orbitopal Fixing in SAT").
#pragma once

#include "symbreak/native/groups/stabiliser.hpp"
#include "symbreak/native/simplify/assignment.hpp"

namespace symbreak {

// Makes a literal true if its orbit holds its negation (where `negations`) or an open clause (where
// `clauses`), and goes on with the stabiliser. Literals that imply most go first. The group must keep the
// assignment. Returns the number of units.
int fix_orbits(Assignment& assignment, Stabiliser& group, bool clauses, bool negations, Budget& budget);

}  // namespace symbreak
