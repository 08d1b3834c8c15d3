#include "checker.hpp"

namespace symbreak {

Checker::Checker(const Formula& formula)
    : formula_(formula),
      image_(formula.literals()),
      marks_(formula.literals()),
      checked_(formula.graph().size()) {
  std::iota(image_.begin(), image_.end(), 0);
}

bool Checker::is_symmetry(const Permutation& g) {
  if (!is_allowed(g)) return false;
  for (auto [from, to] : g.moves()) set_image(from, to);
  checked_.clear();
  const bool holds = std::ranges::all_of(g.moves(), [&](auto move) {
    return keeps_clauses_of(move.from) && keeps_clauses_of(negation(move.from));
  });
  for (auto move : g.moves()) set_image(move.from, move.from);
  return holds;
}

void Checker::set_image(Lit from, Lit to) {
  image_[from] = to;
  image_[negation(from)] = negation(to);
}

bool Checker::is_allowed(const Permutation& g) {
  const Numbering& numbering = formula_.numbering();
  marks_.clear();
  for (auto [from, to] : g.moves()) {
    ASSERT(from < formula_.literals() && to < formula_.literals());
    if (!marks_.insert(unsigned_literal(to)) || numbering.colour(from) != numbering.colour(to)) return false;
  }
  checked_.clear();
  return std::ranges::all_of(g.moves(),
                             [&](auto move) { return marks_[move.from] && checked_.insert(move.from); });
}

bool Checker::keeps_clauses_of(Lit l) {
  work_ += 1 + 2 * length(formula_.partners(l));
  marks_.assign(formula_.partners(image_[l]));
  for (Lit partner : formula_.partners(l)) {
    if (!marks_[image_[partner]]) return false;
  }
  for (int vertex : formula_.clauses(l)) {
    if (!checked_.insert(vertex)) continue;
    clause_.clear();
    for (Lit member : formula_.clause(vertex)) clause_.push_back(image_[member]);
    work_ += 2 * length(clause_);
    if (!formula_.contains(clause_, marks_)) return false;
  }
  return true;
}

}  // namespace symbreak
