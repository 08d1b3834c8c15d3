#include "gain.hpp"

#include "symbreak/native/detect/flips.hpp"

namespace symbreak {
namespace {

std::vector<Lit> occurring_literals(const Formula& formula) {
  std::vector<Lit> literals;
  for (Lit l = 0; l < formula.literals(); ++l) {
    if (formula.occurs(variable(l))) literals.push_back(l);
  }
  return literals;
}

// Whether literals that share a cell of the one partition always share a cell of the other.
bool is_within(const Partition& fine, const Partition& coarse, const std::vector<Lit>& literals) {
  std::vector<int> homes(fine.cells(), -1);
  return std::ranges::all_of(literals, [&](Lit l) {
    const int home = std::exchange(homes[fine.cell_of(l)], coarse.cell_of(l));
    return home < 0 || home == coarse.cell_of(l);
  });
}

}  // namespace

std::vector<Var> own_variables(const Formula& projection, const Formula& formula, const Partition& partition,
                               const std::vector<Var>& aliases, Budget& budget) {
  Marks cells_left(partition.cells()), flipped(formula.variables());
  std::vector<Lit> order;
  std::vector<Var> gone;
  for (Lit l : occurring_literals(projection)) {
    cells_left.insert(partition.cell_of(l));
    if (!is_negative(l)) order.push_back(l);
  }
  for (Var v = 0; v < formula.variables(); ++v) {
    if (projection.occurs(v) || !formula.occurs(v)) continue;
    gone.push_back(v);
    order.push_back(positive(v));
  }
  // With the variables that are left first, the last flips of the echelon form span all that move none of
  // them.
  if (const std::optional<Permutations> flips = find_flips(formula, partition, false, budget)) {
    auto is_left = [&](const Permutation::Move& move) { return projection.occurs(variable(move.from)); };
    for (const Permutation& flip : echelon_form(*flips, order, budget)) {
      if (std::ranges::any_of(flip.moves(), is_left)) continue;
      for (const Permutation::Move& move : flip.moves()) flipped.insert(variable(move.from));
    }
  }
  // Which of two aliases is left is an accident of their numbers, so the other's cell says nothing.
  Marks is_alias(formula.variables());
  is_alias.assign(aliases);
  std::erase_if(gone, [&](Var v) {
    return !flipped[v] && (is_alias[v] || !cells_left[partition.cell_of(positive(v))]);
  });
  return gone;
}

bool reveals_symmetry(const Formula& projection, Partition& after, Partition& before) {
  const std::vector<Lit> literals = occurring_literals(projection);
  if (std::ranges::all_of(literals, [&](Lit l) { return after.is_fixed(l); })) return false;
  if (!is_within(before, after, literals)) return false;
  if (!is_within(after, before, literals)) return true;
  // A balanced tree of auxiliaries leaves its inputs alike, but not all equally far from each other.
  const Lit l = std::ranges::max(literals, {}, [&](Lit m) { return after.size(after.cell_of(m)); });
  const int cells_after = after.cells(), cells_before = before.cells();
  after.individualise(l);
  before.individualise(l);
  const bool gains = is_within(before, after, literals) && !is_within(after, before, literals);
  after.undo(cells_after);
  before.undo(cells_before);
  return gains;
}

}  // namespace symbreak
