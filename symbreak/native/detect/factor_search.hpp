// Finds symmetric groups of rows, columns and vertices by individualisation and refinement alone, in the
// spirit of Anders, Brenner and Rattan, "Satsuma: Structure-based Symmetry Breaking in SAT".
#pragma once

#include "partition.hpp"
#include "symbreak/native/groups/factor.hpp"

namespace symbreak {

// Literals that the known symmetries already connect are not tried. `misses` bounds the work that finds
// nothing.
Factors find_factors(const Formula& formula, Partition& partition, const Permutations& known, Budget& budget,
                     Budget& misses);

}  // namespace symbreak
