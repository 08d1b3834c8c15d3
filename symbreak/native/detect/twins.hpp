// Twins are variables whose literals stand in the same rows, such as those of one long sum. They need no
// search.
#pragma once

#include "partition.hpp"
#include "symbreak/native/groups/factor.hpp"

namespace symbreak {

// A factor for each large class of twins. The partition then tells the members of each class apart by their
// ranks, so the group's order is that of the factors times that of the automorphisms which keep the
// partition.
Factors separate_twins(const Formula& formula, Partition& partition);

}  // namespace symbreak
