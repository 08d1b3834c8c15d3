// What a module's clauses say about its boundary, exactly, as a decision diagram.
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

struct Projection {
  Function function;
  std::vector<Var> variables;  // of the formula, by their levels
  // A literal of each auxiliary, in the order in which they got values. It is true only where a clause needs
  // that, among those whose other variables come earlier. Empty if the auxiliaries leave a choice.
  std::vector<Lit> definitions;
};

// Quantifies the auxiliaries one by one, from the top down. That suits adders, which are no tree.
Projection project_by_quantifying(Module module, Diagrams& diagrams);

}  // namespace symbreak
