#include "assignment.hpp"

#include <array>
#include <iterator>

namespace symbreak {

Assignment::Assignment(const Formula& formula, bool proving)
    : formula_(formula),
      proof_(formula.numbering(), proving),
      true_(formula.literals()),
      falsified_(formula.graph().size() - formula.literals()) {
  for (int v = formula.literals(); v < formula.graph().size() && !refuted_; ++v) {
    const auto clause = formula.clause(v);
    if (clause.empty()) {
      refuted_ = true;
      proof_.add({});
    } else if (clause.size() == 1 && is_free(clause[0])) {
      proof_.add({clause[0]});
      fix(clause[0]);
    }
  }
}

bool Assignment::assign(Lit l) {
  if (is_free(l)) {
    true_[l] = true;
    trail_.push_back(l);
  }
  return is_true(l);
}

// A literal is always propagated whole, so that probing can take its counts back.
bool Assignment::propagate() {
  bool consistent = true;
  while (consistent && propagated_ < trail_.size()) {
    const Lit falsified = negation(trail_[propagated_++]);
    work_ += 1 + length(formula_.graph()[falsified]);
    for (Lit partner : formula_.partners(falsified)) consistent &= assign(partner);
    for (int v : formula_.clauses(falsified)) {
      const auto clause = formula_.clause(v);
      if (++falsified_[v - formula_.literals()] < length(clause) - 1) continue;
      const auto last = std::ranges::find_if(clause, [&](Lit l) { return !is_false(l); });
      consistent &= last != clause.end() && assign(*last);
    }
  }
  return consistent;
}

void Assignment::fix(Lit l) {
  ASSERT(!refuted_ && is_free(l) && propagated_ == trail_.size());
  const size_t start = trail_.size();
  assign(l);
  refuted_ = !propagate();
  if (refuted_) return proof_.add({});
  for (size_t i = start + 1; i < trail_.size(); ++i) proof_.add({trail_[i]});
}

Permutation Assignment::on_free_variables(const Permutation& g) const {
  std::vector<Permutation::Move> moves = g.moves();
  std::erase_if(moves, [&](auto move) { return !is_free(move.from); });
  return Permutation(std::move(moves));
}

std::optional<std::vector<Lit>> Assignment::probe(Lit l) {
  ASSERT(!refuted_ && is_free(l) && propagated_ == trail_.size());
  const size_t start = trail_.size();
  assign(l);
  const bool consistent = propagate();
  while (propagated_ > start) {
    for (int v : formula_.clauses(negation(trail_[--propagated_]))) --falsified_[v - formula_.literals()];
  }
  std::vector<Lit> implied(trail_.begin() + start, trail_.end());
  for (Lit m : implied) true_[m] = false;
  trail_.resize(start);
  return consistent ? std::optional(std::move(implied)) : std::nullopt;
}

void Assignment::fix_pure_literals() {
  if (refuted_) return;
  std::vector<int> open(formula_.literals());  // clauses with the literal
  std::vector<Lit> candidates;
  for (Lit l = 0; l < formula_.literals(); ++l) {
    open[l] = length(formula_.graph()[l]);
    if (open[l] == 0) candidates.push_back(negation(l));
  }
  std::vector<char> closed(formula_.graph().size());  // true literals and satisfied clauses that are counted
  auto leave = [&](Lit l) {
    if (--open[l] == 0) candidates.push_back(negation(l));
  };
  for (size_t counted = 0, next = 0;;) {
    for (; counted < trail_.size(); ++counted) {
      const Lit l = trail_[counted];
      closed[l] = true;
      for (int v : formula_.graph()[l]) {
        if (closed[v]) continue;
        if (v < formula_.literals()) {
          leave(v);
        } else {
          closed[v] = true;
          std::ranges::for_each(formula_.clause(v), leave);
        }
      }
    }
    if (next == candidates.size()) return;
    const Lit l = candidates[next++];
    if (!is_free(l) || open[l] == 0 || formula_.numbering().frozen(variable(l))) continue;
    proof_.add({l});
    fix(l);
  }
}

Formula Assignment::residual() const {
  ASSERT(!refuted_);
  ClauseList clauses;
  clauses.reserve(falsified_.size(), formula_.graph().neighbours.size());
  for (Lit l = 0; l < formula_.literals(); ++l) {
    if (!is_free(l)) continue;
    for (Lit partner : formula_.partners(l)) {
      if (l < partner && is_free(partner)) clauses.add(std::array{l, partner});
    }
  }
  std::vector<Lit> rest;
  for (int v = formula_.literals(); v < formula_.graph().size(); ++v) {
    if (std::ranges::any_of(formula_.clause(v), [&](Lit l) { return is_true(l); })) continue;
    rest.clear();
    std::ranges::copy_if(formula_.clause(v), std::back_inserter(rest), [&](Lit l) { return !is_false(l); });
    ASSERT(rest.size() >= 2);
    clauses.add(rest);
  }
  return Formula(formula_, clauses);
}

}  // namespace symbreak
