// Splits a cube along the order, and drops the parts that hold no leader (Kirchweger, Xia, Peitl and
// Szeider).
#pragma once

#include "leaders.hpp"
#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// About `count` disjoint cubes that extend this one, and together hold each of its leaders that is a model.
// All literals are DIMACS ones. `leaders` is on the first `moved` of the order. The cube itself is the result
// if unit propagation leaves none of the order's variables to split on.
std::vector<std::vector<int32_t>> split_cube(const Formula& formula, Leaders& leaders,
                                             const std::vector<int32_t>& order, int moved,
                                             const std::vector<int32_t>& cube, int count);

}  // namespace symbreak
