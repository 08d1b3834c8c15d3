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
  load(g);
  const bool holds = keeps_rows(g, true);
  unload(g);
  return holds;
}

bool Checker::confirms(const Permutation& g) {
  constexpr int kSweptShare = 16;  // of the formula's size, in occurrences of the moved variables
  if (!is_allowed(g)) return false;
  int64_t occurrences = 0;
  for (auto move : g.moves()) occurrences += formula_.degree(variable(move.from));
  if (occurrences < formula_.size() / kSweptShare) return is_symmetry(g);
  if (!sweep_) sweep_.emplace(formula_);
  load(g);
  const bool holds = keeps_rows(g, false) && sweep_->keeps_clauses(image_);
  unload(g);
  return holds;
}

bool Checker::keeps_rows(const Permutation& g, bool with_clauses) {
  auto keeps = [&](Lit l) {
    return keeps_partners_of(l) && (!with_clauses || keeps_clauses_of(l)) && keeps_constraints_of(l);
  };
  return std::ranges::all_of(g.moves(),
                             [&](auto move) { return keeps(move.from) && keeps(negation(move.from)); }) &&
         keeps_long_parities();
}

std::vector<Checker::ParityMove> Checker::parity_moves(const Permutation& g) {
  std::vector<ParityMove> moves;
  load(g);
  for (auto move : g.moves()) {
    for (int vertex : formula_.memberships(move.from)) {
      if (formula_.role(vertex) != Role::parity || !checked_.insert(vertex)) continue;
      const int image = image_of(vertex), first = formula_.constraints().front();
      if (image >= 0)
        moves.emplace_back(vertex - first, image - first, formula_.value(image) != constraint_.value);
    }
  }
  unload(g);
  return moves;
}

// Leaves the image in constraint_, and returns the vertex that it would merge with, or -1.
int Checker::image_of(int vertex) {
  formula_.read(vertex, constraint_);
  for (Term& term : constraint_.terms) term.literal = image_[term.literal];
  constraint_.sort();
  work_ += 8 * length(constraint_.terms);
  return formula_.find(constraint_);
}

void Checker::load(const Permutation& g) {
  for (auto [from, to] : g.moves()) set_image(from, to);
  is_involution_ = std::ranges::all_of(g.moves(), [&](auto move) { return image_[move.to] == move.from; });
  checked_.clear();
  negated_.clear();
}

void Checker::unload(const Permutation& g) {
  for (auto move : g.moves()) set_image(move.from, move.from);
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

// A long row is looked up only if some literal leaves it, so that exchanging two of its literals is cheap.
bool Checker::stays_in(Lit l, int row) {
  constexpr size_t kLong = 48;
  const bool is_long =
      formula_.graph()[row].size() > kLong || (!formula_.is_clause(row) && formula_.owner(row) != row);
  return is_long && std::ranges::binary_search(formula_.rows(image_[l]), row);
}

bool Checker::keeps_long_parities() {
  std::erase_if(negated_,
                [&](int vertex) { return checked_[vertex] || formula_.value(vertex) == kBothParities; });
  std::ranges::sort(negated_);
  for (size_t i = 0; i < negated_.size(); i += 2) {
    if (i + 1 == negated_.size() || negated_[i] != negated_[i + 1]) return false;
  }
  return true;
}

bool Checker::keeps_partners_of(Lit l) {
  work_ += 1 + 2 * length(formula_.partners(l));
  marks_.assign(formula_.partners(image_[l]));
  return std::ranges::all_of(formula_.partners(l), [&](Lit partner) { return marks_[image_[partner]]; });
}

bool Checker::keeps_clauses_of(Lit l) {
  const auto clauses = formula_.clauses(l);
  for (size_t i = 0; i < clauses.size(); ++i) {
    formula_.graph().prefetch(clauses, i);
    const int vertex = clauses[i];
    if (checked_[vertex] || stays_in(l, vertex)) continue;
    checked_.insert(vertex);
    clause_.clear();
    for (Lit member : formula_.clause(vertex)) clause_.push_back(image_[member]);
    work_ += 2 * length(clause_);
    const int image = formula_.find(clause_, marks_);
    if (image < 0) return false;
    if (is_involution_) checked_.insert(image);
  }
  return true;
}

bool Checker::keeps_constraints_of(Lit l) {
  for (int membership : formula_.memberships(l)) {
    const int vertex = formula_.owner(membership);
    if (checked_[vertex]) continue;
    if (stays_in(l, membership)) {
      if (formula_.role(vertex) == Role::parity && !is_negative(l) && is_negative(image_[l]))
        negated_.push_back(vertex);
      continue;
    }
    checked_.insert(vertex);
    const int image = image_of(vertex);
    if (image < 0 || formula_.value(image) != constraint_.value) return false;
  }
  return true;
}

}  // namespace symbreak
