// Whether taking auxiliaries away was worth it, and which of them were the problem's own.
#pragma once

#include "symbreak/native/detect/partition.hpp"

namespace symbreak {

// The variables that the projection lacks, although the formula's symmetries need them: refinement does not
// tell them from one that is left, or a flip moves them and nothing that is left. Only the flips count for
// the variables that have gone as `aliases`.
std::vector<Var> own_variables(const Formula& projection, const Formula& formula, const Partition& partition,
                               const std::vector<Var>& aliases, Budget& budget);

// Whether refinement tells fewer of the projection's literals apart `after` than `before`, and no two
// that it does not tell apart before. It looks at the start, and then with one of them
// individualised.
bool reveals_symmetry(const Formula& projection, Partition& after, Partition& before);

}  // namespace symbreak
