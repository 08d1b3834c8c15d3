// A look at a formula before anything is built, to tell whether encodings may hide a symmetry in it.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// False if a sample shows no auxiliaries, or if the formula is large and plainly has no copies of any part.
// This is a guess, and costs far less than a pass of revealing.
bool may_hide_symmetry(const Formula& formula);

}  // namespace symbreak
