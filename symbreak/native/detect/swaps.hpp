// The search for a symmetry that exchanges two literals and moves as little else as it can.
#pragma once

#include <optional>

#include "checker.hpp"
#include "partition.hpp"

namespace symbreak {

// A variable in at most so many clauses may be a gate.
constexpr size_t kGateDegree = 16;

// Individualises each of the two literals in turn. Vertices that land in the same cell both times are taken
// to stay fixed, and the others are matched by their neighbours. If that fails, a second match also frees the
// literals that may have both indices. There is no backtracking: the cost is about
// that of checking the result, and a miss proves nothing.
class SwapFinder {
 public:
  // The partition is changed only while a probe lasts.
  SwapFinder(const Formula& formula, Partition& partition);

  void set_anchor(Lit anchor);
  // The cell of v when the anchor is individualised.
  int anchored_cell(int v) const { return anchored_[v]; }
  // Individualises `other`, and returns at least how many variables an exchange of it with the anchor moves.
  // There is no answer if refinement rules an exchange out. A call of `finish` or `abandon` must follow.
  std::optional<int> probe(Lit other);
  // A checked involution that exchanges the anchor with the literal of a probe that had an answer. More is
  // tried if they lie on a line, where they most likely differ in one index.
  std::optional<Permutation> finish(bool is_line);
  void abandon() { partition_.undo(root_cells_); }

  int64_t work() const { return work_ + partition_.work() + checker_.work(); }

 private:
  using Moves = std::vector<Permutation::Move>;
  // The colours of a literal as the source and as the target of a move.
  struct Ends {
    uint64_t source = 0, target = 0;
  };

  std::vector<int> in_new_cells() const;
  void add_if(bool condition, int v);
  void add_gates(size_t differing);
  void add_minorities();
  std::optional<Permutation> checked_match(Lit other);
  void hash_clauses();
  uint64_t surroundings(Lit l);
  void spread(std::vector<Ends>& colours);
  std::optional<Moves> match(Lit other);
  Graph two_copies(Partition::Colours& colours);
  std::optional<Moves> match_by_refinement(Partition::Colours colours);

  const Formula& formula_;
  const Graph& graph_;
  Partition& partition_;
  Checker checker_;
  const int root_cells_;
  Lit anchor_ = -1, other_ = -1;
  std::vector<uint64_t> anchor_steps_;
  std::vector<int> anchored_, left_root_;  // left_root_ lists the vertices that the anchor moves to new cells
  // The vertices that differ, with a literal next to its negation, and the index of each in its list.
  std::vector<int> literals_, clauses_, index_;
  std::vector<uint64_t> clause_hashes_;  // of the literals that do not differ
  Marks differs_, in_copy_;
  int64_t work_ = 0;
};

}  // namespace symbreak
