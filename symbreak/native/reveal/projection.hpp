// What a module's clauses say about its boundary, exactly, as a decision diagram.
//
// A helper gets a function of the boundary as its value: its least one, once all clauses with one of its
// literals have values otherwise, or its only one, once clauses force it either way. Where neither holds
// for any helper, one becomes a free choice, and the choices are quantified in the end.
#pragma once

#include "clauses.hpp"
#include "diagram.hpp"

namespace symbreak {

// The boundary's variable i has the level i * kSpacing. Choices lie between.
constexpr Level kSpacing = 1 << 16;

// Clauses over variables of their own, of which the first are the boundary and the rest helpers.
struct Module {
  Lists clauses;
  int boundary = 0;
  std::vector<Var> variables;  // the formula's numbers
};

// Renumbers the boundary so that variables that are near in the module get near levels.
void order_boundary(Module& module, Diagrams& diagrams);

Function project(const Module& module, Diagrams& diagrams);

}  // namespace symbreak
