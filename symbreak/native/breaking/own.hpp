// Tells a problem's own variables from its gates, and which value of a variable is the rare one. Both only
// guide the order: any answer is sound.
#pragma once

#include <functional>

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// Whether variables that `may_be_input` settle this one: their clauses with it leave it one value, or one of
// its literals is in no other clause. Gates form no cycle if inputs are lower by some measure.
bool is_gate(const Formula& formula, Var v, const std::function<bool(Var)>& may_be_input);

// Whether variables that are in more clauses settle this one. That takes no knowledge of the group.
bool is_plain_gate(const Formula& formula, Var v);

// The gates that the known variables settle, then those that these settle too, and so on.
std::vector<std::vector<Var>> layers_of_gates(const Formula& formula, const std::vector<Var>& known,
                                              Budget& budget);

// Gives the variables random values, in a random order, until a conflict. Returns the literals that unit
// propagation has implied on the way. Where most of an orbit's implied literals are negative, true is rare.
std::vector<Lit> implied_by_chance(const Formula& formula, std::vector<Var> variables);

}  // namespace symbreak
