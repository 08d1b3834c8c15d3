#include "tree_diagram.hpp"

#include <map>

namespace symbreak {
namespace {

class TreeReader {
 public:
  TreeReader(const std::vector<TreeNode>& nodes, int inputs, Diagrams& diagrams)
      : nodes_(nodes), d_(diagrams), levels_(inputs) {}

  TreeDiagram read(int root, std::vector<Function> outcomes) {
    number_inputs(root);
    return {inputs_, diagram(root, std::move(outcomes))};
  }

 private:
  // The inputs of a right child lie below those of its left one.
  void number_inputs(int node) {
    for (; nodes_[node].left >= 0; node = nodes_[node].left) number_inputs(nodes_[node].right);
    if (node >= length(levels_)) return;
    levels_[node] = length(inputs_);
    inputs_.push_back(node);
  }

  // The function that goes on as `outcomes` says for the state of the node.
  Function diagram(int number, std::vector<Function> outcomes) {
    if (std::ranges::count(outcomes, outcomes[0]) == length(outcomes)) return outcomes[0];
    auto at_leaf = [&] {
      const Function low = outcomes[nodes_[number].table[0]], high = outcomes[nodes_[number].table.back()];
      return low == high ? low : d_.decision(levels_[number], low, high);
    };
    if (nodes_[number].left < 0) return at_leaf();
    const auto [known, is_new] = diagrams_.try_emplace({number, outcomes});
    if (!is_new) return known->second;
    for (; nodes_[number].left >= 0; number = nodes_[number].left) {
      const TreeNode& node = nodes_[number];
      std::vector<Function> after_left, after_right(nodes_[node.right].states);
      d_.spend(length(node.table) / 8 + nodes_[node.left].states);
      for (auto state = node.table.begin(); state != node.table.end();) {
        for (Function& outcome : after_right) outcome = outcomes[*state++];
        after_left.push_back(diagram(node.right, after_right));
      }
      outcomes = std::move(after_left);
    }
    return known->second = at_leaf();
  }

  const std::vector<TreeNode>& nodes_;
  Diagrams& d_;
  std::vector<int> levels_, inputs_;
  std::map<std::pair<int, std::vector<Function>>, Function> diagrams_;
};

}  // namespace

TreeDiagram diagram_of_tree(const std::vector<TreeNode>& nodes, int inputs, int root,
                            std::vector<Function> outcomes, Diagrams& diagrams) {
  return TreeReader(nodes, inputs, diagrams).read(root, std::move(outcomes));
}

}  // namespace symbreak
