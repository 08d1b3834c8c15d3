// Whether taking helpers away was worth it.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// Whether refinement tells fewer of the projection's literals apart there than in the formula, at the start
// or once one of them is individualised.
bool reveals_symmetry(const Formula& projection, const Formula& formula);

}  // namespace symbreak
