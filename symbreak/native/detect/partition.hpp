// Colour refinement with individualisation and undo (Sakallah 10.5).
#pragma once

#include <utility>

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// An equitable partition of a graph's vertices. Cells are numbered as they arise, in an order that does not
// depend on the vertices' numbers: if an automorphism takes one sequence of calls to another, it takes each
// cell to the cell of the same number. The largest piece of a split cell keeps the number.
class Partition {
 public:
  using Colours = std::vector<std::pair<uint64_t, int>>;  // colour and vertex

  Partition(const Graph& graph, Colours colours);
  // Literals have their colours, and those that do not occur are fixed. If the timer runs out, every vertex
  // is. `apart` is empty, or has one more colour for each literal.
  explicit Partition(const Formula& formula, Budget* timer = nullptr,
                     const std::vector<uint32_t>& apart = {});

  int cells() const { return length(cells_); }
  int cell_of(int v) const { return vertices_[v].cell; }
  int size(int cell) const { return cells_[cell].size; }
  std::span<const int> members(int cell) const {
    return std::span(order_).subspan(cells_[cell].start, cells_[cell].size);
  }
  bool is_fixed(int v) const { return size(cell_of(v)) == 1; }
  // Whether the cell holds literals, and more than one.
  bool is_open(int cell) const { return size(cell) > 1 && members(cell)[0] < graph_.literals; }
  std::vector<int> open_sizes() const;

  // Each of these refines afterwards, and returns an invariant hash of all the splits that followed.
  uint64_t individualise(int v) { return recolour({{0, v}}); }
  // The hashes after each step of the refinement that follows.
  std::vector<uint64_t> record(int v);
  // Whether individualising v takes the same steps. It stops at the first that differs, and must then be
  // undone.
  bool replay(int v, const std::vector<uint64_t>& steps);
  // Splits the listed vertices by colour, and from the others.
  uint64_t recolour(Colours colours);
  // Goes back to the time when there were this many cells.
  void undo(int cells);

  int64_t work() const { return work_; }

 private:
  struct Cell {
    int start, size, parent;
    int touched = 0;
  };
  struct Vertex {
    int cell;
    uint32_t count;  // zero between splits
  };

  void lay_out(const std::vector<char>& fixed);
  void split_by(Colours colours);
  void refine_step();
  void refine();
  void count_neighbours(int cell);
  void split_touched();
  void split(int cell);
  void sort_by_count(int first, int last);

  const Graph& graph_;
  Budget* timer_ = nullptr;  // only for the first refinement
  std::vector<int> order_, place_;
  std::vector<Vertex> vertices_;
  std::vector<Cell> cells_;
  int refined_ = 0;  // the cells from this one on have yet to split the others
  std::vector<int> touched_, touched_cells_, bounds_, buffer_, buckets_;
  uint64_t trace_ = 0;
  int64_t work_ = 0;
};

}  // namespace symbreak
