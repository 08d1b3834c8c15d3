// Subgroups that are found by a search of the coset decomposition (ZAP III, section 3.2).
#pragma once

#include "domain.hpp"

namespace zap {

// Both return generators. If the budget runs out, these span a subgroup of what was asked for.

// The elements that keep the colour of every point. The generators are strong for the group's base.
Perms set_stabiliser(const Chain& group, const std::vector<int>& colours, Budget& budget);
// Throws OutOfWork if the budget does not even cover a change of base.
Perms intersection(const Chain& one, const Chain& other, Budget& budget);

// Generators of a subgroup that fixes the point, which is the whole stabiliser more often than not.
Perms some_stabiliser(const Perms& generators, int point, Random& random, Meter& meter);

}  // namespace zap
