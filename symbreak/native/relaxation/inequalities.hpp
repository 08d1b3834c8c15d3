// A formula as linear inequalities. Leaving any out is sound, and weakens only what can be shown.
#pragma once

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

struct Inequalities {
  // The weights of one row add up to less than this, and so do the costs. With the most rows, sums of all fit
  // 63 bits.
  static constexpr int64_t kHeaviest = int64_t{1} << 40;
  static constexpr int kMostRows = 1 << 22;

  // Those of the formula, and then one for each soft clause that is no unit. It is true if its clause is
  // false.
  int variables = 0;
  std::vector<int64_t> costs;  // of each literal's being true; empty without an objective

  // In row i, the weights of the true literals add up to bounds[i] or more. Weights are positive.
  std::vector<uint32_t> starts{0};
  std::vector<Lit> literals;
  std::vector<int64_t> weights, bounds;
  // Where each row comes from. Any greater number is a divisor, by which the row before has been rounded.
  static constexpr int64_t kWritten = 0, kClique = 1;
  std::vector<int64_t> origins;

  int size() const { return length(bounds); }
  auto places(int row) const { return std::views::iota(starts[row], starts[row + 1]); }
};

// The sums, the cliques of binary clauses, and the clauses that they may contradict. With `costs`, all
// clauses and the objective. There is no row if a half for each variable would do, or if the budget runs out.
Inequalities inequalities_of(const Formula& formula, bool costs, Budget& budget);

}  // namespace symbreak
