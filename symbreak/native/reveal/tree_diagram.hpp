// Reads a decision diagram off a tree automaton.
#pragma once

#include "diagram.hpp"

namespace symbreak {

struct TreeNode {
  int left = -1, right = -1;  // a leaf is the input of its own number, or has no input
  int states = 0;
  std::vector<int> table;  // the state for each pair of the children's states, or for each value of an input
};

struct TreeDiagram {
  std::vector<int> inputs;  // by their levels
  Function function;
};

// The function of so many inputs that goes on as `outcomes` says for the state of the root.
TreeDiagram diagram_of_tree(const std::vector<TreeNode>& nodes, int inputs, int root,
                            std::vector<Function> outcomes, Diagrams& diagrams);

}  // namespace symbreak
