// What a function does with its variables, whatever their names and signs.
#pragma once

#include "threshold.hpp"

namespace symbreak {

using Classes = std::vector<std::vector<Lit>>;

// The function's variables, by how far their share of true values in its models is from a half. The most
// biased come first. Variables that the function treats alike are in one group, whatever their signs and
// order.
std::vector<std::vector<Var>> groups_by_bias(const Nodes& nodes);

// What holds of every equality over these sorted variables: no model has a free variable, the nodes of a
// level share no model, and over three or more variables at most 3/8 of the assignments are models
// (Littlewood and Offord).
bool is_thin(const Nodes& nodes, const std::vector<Var>& variables);

// Splits the groups into classes of literals that can trade places. None if there are more than `most`.
Classes symmetric_classes(Function f, const std::vector<std::vector<Var>>& groups, int most, Diagrams& d);

// Whether each value of the variable is sometimes needed.
bool works_both_ways(Function f, Var v, Diagrams& d);

}  // namespace symbreak
