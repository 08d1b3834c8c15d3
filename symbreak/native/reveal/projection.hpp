// What a module's clauses say about its boundary, exactly, as a decision diagram.
//
// An auxiliary gets a function of the boundary as its value: its least one, once all clauses with one of its
// literals have values otherwise, or its only one, once clauses force it either way. Where neither holds
// for any auxiliary, the auxiliaries leave a choice. They are then quantified one by one, from the top down.
#pragma once

#include "clauses.hpp"
#include "diagram.hpp"

namespace symbreak {

// Clauses over variables of their own, of which the first are the boundary and the rest auxiliaries.
struct Module {
  Lists clauses;
  int boundary = 0;
  std::vector<Var> variables;  // the formula's numbers
};

// Renumbers the boundary so that variables that are near in the module get near levels.
void order_boundary(Module& module, Diagrams& diagrams);

struct Projection {
  Function function;
  std::vector<Var> variables;  // of the formula, by their levels
  // A literal of each auxiliary, in the order in which they got values. It is true only where a clause needs
  // that, among those whose other variables come earlier. Empty if the auxiliaries were quantified.
  std::vector<Lit> definitions;
};

Projection project(const Module& module, Diagrams& diagrams);

}  // namespace symbreak
