#include "gain.hpp"

#include "symbreak/native/detect/partition.hpp"

namespace symbreak {

bool reveals_symmetry(const Formula& projection, const Formula& formula) {
  std::vector<Lit> literals;
  for (Lit l = 0; l < projection.literals(); ++l) {
    if (projection.occurs(variable(l))) literals.push_back(l);
  }
  auto cells = [&](const Partition& partition) {
    Marks seen(partition.cells());
    return std::ranges::count_if(literals, [&](Lit l) { return seen.insert(partition.cell_of(l)); });
  };
  Partition after(projection);
  if (cells(after) == length(literals)) return false;
  Partition before(formula);
  if (cells(after) < cells(before)) return true;
  // A balanced tree of helpers leaves its inputs alike, but not all equally far from each other.
  const Lit l = std::ranges::max(literals, {}, [&](Lit m) { return after.size(after.cell_of(m)); });
  after.individualise(l);
  before.individualise(l);
  return cells(after) < cells(before);
}

}  // namespace symbreak
