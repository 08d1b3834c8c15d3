// Finds symmetric groups of rows, columns and vertices by individualisation and refinement alone, in the
// spirit of Anders, Brenner and Rattan, "Satsuma: Structure-based Symmetry Breaking in SAT".
//
// The search individualises one literal, the anchor, and refines. That splits the anchor's cell into
// fragments. A fragment whose literals differ from the anchor in one index, such as m[0,1,x] for m[0,1,2], is
// a line, and each of its literals gives a swap. A probe individualises a literal of a fragment instead of
// the anchor, and compares the two partitions:
//  - If refinement takes another course, no symmetry takes the anchor to this literal, and the probe stops.
//  - If the two literals look different from each other, no swap exchanges them: the fragment is dropped.
//  - If the rest of the fragment lands in the cell of another one, that is probably a line, and goes first.
//  - If most variables change their cell, or more than a swap of the factor moves, the fragment waits.
// Otherwise the vertices that land in the same cell both times stay fixed, and the others are matched by
// their neighbours. If that fails, a second match also frees literals that may have both indices, as m[0,1,x]
// and m[1,0,x] look alike in a table that can be transposed. Nothing backtracks, so a miss is cheap and
// proves nothing.
//
// A swap of small support starts a factor, and further swaps extend it. Literals that share a clause with the
// anchor are tried early: they are often the other values of one choice, which a board's symmetries would
// hide.
#pragma once

#include "partition.hpp"
#include "symbreak/native/groups/factor.hpp"

namespace symbreak {

// Literals that the known symmetries already connect are not tried. `misses` bounds the work that finds
// nothing.
Factors find_factors(const Formula& formula, Partition& partition, const Permutations& known, Budget& budget,
                     Budget& misses);

}  // namespace symbreak
