// Text proofs in substitution redundancy with deletion (Codel, Avigad and Heule, "Verified Substitution
// Redundancy Checking").
#pragma once

#include <string>

#include "symbreak/native/simplify/inferences.hpp"

namespace symbreak {

std::string dsr_text(const Inferences& inferences);

}  // namespace symbreak
