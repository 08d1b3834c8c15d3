// Finds the weights of a function that holds a weighted sum at one value, or between two.
#pragma once

#include "threshold.hpp"

namespace symbreak {

// Two sums that together are exactly the function, with the same weight for literals that can trade places.
// Where several weightings are equally plain, each gives two sums, since a choice would depend on the
// numbering.
std::optional<std::vector<Constraint>> range_for(Function f, const Nodes& nodes, Diagrams& diagrams);

}  // namespace symbreak
