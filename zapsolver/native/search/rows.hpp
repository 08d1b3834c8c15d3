// An order of decisions for graphs and matrices: one row after another, all with one sign.
//
// A row is a star, whose leaves are twins. So what is learned is a small forbidden pattern of a few stars,
// which has many instances and few ways to be placed.
#pragma once

#include "zapsolver/native/groups/tuples.hpp"

namespace zap {

struct Rows {
  // The atoms with two indices. The rows of a matrix are the members of its larger sort.
  Clause order;
  // Of the permutations of the largest sort that has rows, or 0 if none has.
  double log2_order = 0;
};

Rows rows_of(const Tuples& tuples, int sign);

}  // namespace zap
