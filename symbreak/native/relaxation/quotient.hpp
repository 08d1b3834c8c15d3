// Adds up the inequalities that colour refinement does not tell apart (Grohe, Kersting, Mladenov and Selman).
// The sums speak only of how many literals of each cell are true.
#pragma once

#include "inequalities.hpp"

namespace symbreak {

class Quotient {
 public:
  // The sum of some inequalities over the divisor. Those that share no variable are rounded apart.
  struct Row {
    std::vector<std::pair<int, int64_t>> terms;  // a cell and its coefficient
    int64_t bound = 0, divisor = 1;
    std::vector<std::vector<int>> groups;  // of inequalities
  };

  explicit Quotient(Inequalities inequalities);

  const Inequalities& inequalities() const { return inequalities_; }
  // The literals that each unknown counts. No variable is in two cells.
  const std::vector<std::vector<Lit>>& cells() const { return cells_; }
  const std::vector<Row>& rows() const { return rows_; }
  // The objective is the constant, and a cost for each true literal of each cell.
  const std::vector<int64_t>& costs() const { return costs_; }
  int64_t constant() const { return constant_; }
  int64_t nonzeros() const { return nonzeros_; }

  // Whether projecting onto one violated row after another comes near a fractional solution within the
  // budget.
  bool seems_feasible(Budget& budget) const;

 private:
  Row added_up(std::span<const int> members);

  Inequalities inequalities_;
  std::vector<std::vector<Lit>> cells_;
  std::vector<int> cell_of_;  // of each literal, or -1 if it is its negation that counts, or neither
  std::vector<Row> rows_;
  std::vector<int64_t> costs_;
  int64_t constant_ = 0, nonzeros_ = 0;

  std::vector<int64_t> sums_;  // of each variable's coefficients; zero between rows
  std::vector<int> first_rows_;
  Marks met_;
};

}  // namespace symbreak
