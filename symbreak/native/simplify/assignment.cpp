#include "assignment.hpp"

#include <array>
#include <iterator>

namespace symbreak {

Assignment::Assignment(const Formula& formula, bool with_reasons)
    : formula_(formula),
      log_(formula.numbering(), with_reasons),
      true_(formula.literals()),
      falsified_(formula.clauses().size()) {
  for (int v : formula.constraints()) {
    Integer total;
    formula.for_each_term(v, [&](Lit, const Integer& weight) { total += weight; });
    slacks_.push_back(formula.role(v) == Role::parity ? total / 2 : total - formula.value(v));
  }
  margins_ = slacks_;
  for (int v : formula.clauses()) {
    if (refuted_) return;
    const auto clause = formula.clause(v);
    if (clause.empty()) {
      refuted_ = true;
      log_.add_conflict();
    } else if (clause.size() == 1 && is_free(clause[0])) {
      log_.add_propagated(clause[0]);
      fix(clause[0]);
    }
  }
  for (int v : formula.constraints()) {
    if (refuted_) return;
    const size_t start = trail_.size();
    refuted_ = !enforce(v) || !propagate();
    if (refuted_) log_.add_conflict();
    for (size_t i = start; i < trail_.size() && !refuted_; ++i) log_.add_propagated(trail_[i]);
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
    for (int v : formula_.memberships(falsified)) {
      slack(formula_.owner(v)) -= formula_.weight(v);
      consistent &= enforce(formula_.owner(v));
    }
  }
  return consistent;
}

// Assigns what the constraint's slack implies. Returns false on a conflict.
bool Assignment::enforce(int constraint) {
  const Integer& room = slack(constraint);
  if (formula_.role(constraint) == Role::soft) return true;
  if (formula_.role(constraint) == Role::parity) return room > 1 || enforce_parity(constraint);
  if (room < 0) return false;
  auto require = [&](int v) {
    if (formula_.weight(v) <= room) return false;
    for (Lit l : formula_.row(v)) assign(l);  // the false ones are in the slack, or soon will be
    work_ += length(formula_.row(v));
    return true;
  };
  if (formula_.is_weighted(constraint)) {
    for (int v : formula_.graph()[constraint]) {
      if (!require(v)) break;
    }
  } else {
    require(constraint);
  }
  return true;
}

bool Assignment::enforce_parity(int constraint) {
  bool odd = false;
  Lit last = -1;
  for (Lit l : formula_.row(constraint)) {
    if (is_negative(l)) continue;
    odd ^= is_true(l);
    if (is_free(l)) last = l;
  }
  work_ += length(formula_.row(constraint));
  const Integer& wanted = formula_.value(constraint);
  if (last < 0) return wanted == odd;
  return wanted != kBothParities && assign(negated_if(wanted == odd, last));
}

void Assignment::fix(Lit l) {
  ASSERT(!refuted_ && is_free(l) && propagated_ == trail_.size());
  const size_t start = trail_.size();
  assign(l);
  refuted_ = !propagate();
  if (refuted_) return log_.add_conflict();
  for (size_t i = start + 1; i < trail_.size(); ++i) log_.add_propagated(trail_[i]);
}

Permutation Assignment::on_free_variables(const Permutation& g) const {
  std::vector<Permutation::Move> moves = g.moves();
  std::erase_if(moves, [&](auto move) { return !is_free(move.from); });
  return Permutation(std::move(moves));
}

bool Assignment::assume(Lit l) {
  ASSERT(!refuted_ && is_free(l) && propagated_ == trail_.size());
  assign(l);
  return propagate();
}

bool Assignment::assume_all(const std::vector<Lit>& literals) {
  return std::ranges::all_of(literals, [&](Lit l) {
    return !formula_.occurs(variable(l)) || (is_free(l) ? assume(l) : is_true(l));
  });
}

void Assignment::backtrack(size_t size) {
  while (propagated_ > size) {
    const Lit falsified = negation(trail_[--propagated_]);
    for (int v : formula_.clauses(falsified)) --falsified_[v - formula_.literals()];
    for (int v : formula_.memberships(falsified)) slack(formula_.owner(v)) += formula_.weight(v);
  }
  for (; trail_.size() > size; trail_.pop_back()) true_[trail_.back()] = false;
}

std::optional<std::vector<Lit>> Assignment::probe(Lit l) {
  const size_t start = trail_.size();
  std::optional<std::vector<Lit>> implied;
  if (assume(l)) implied.emplace(trail_.begin() + start, trail_.end());
  backtrack(start);
  return implied;
}

void Assignment::fix_pure_literals() {
  if (refuted_) return;
  std::vector<int> open(formula_.literals());  // clauses and constraints with the literal
  std::vector<Lit> candidates;
  for (Lit l = 0; l < formula_.literals(); ++l) {
    open[l] = length(formula_.graph()[l]);
    if (open[l] == 0) candidates.push_back(negation(l));
  }
  std::vector<char> closed(formula_.graph().size());  // true literals and satisfied rows that are counted
  auto leave = [&](Lit l) {
    if (--open[l] == 0) candidates.push_back(negation(l));
  };
  std::vector<Integer> reached(slacks_.size());  // the weight of each sum's true literals that are counted
  auto count_in_sum = [&](int membership) {
    const int sum = formula_.owner(membership);
    if (closed[sum] || formula_.role(sum) != Role::at_least) return;
    Integer& total = reached[sum - formula_.constraints().front()];
    total += formula_.weight(membership);
    if (total < formula_.value(sum)) return;
    closed[sum] = true;
    formula_.for_each_term(sum, [&](Lit l, const Integer&) { leave(l); });
  };
  for (size_t counted = 0, next = 0;;) {
    for (; counted < trail_.size(); ++counted) {
      const Lit l = trail_[counted];
      closed[l] = true;
      for (int v : formula_.graph()[l]) {
        if (closed[v]) continue;
        if (v < formula_.literals()) {
          leave(v);
        } else if (formula_.is_clause(v) || formula_.role(v) == Role::soft) {
          closed[v] = true;
          std::ranges::for_each(formula_.row(v), leave);
        } else {
          count_in_sum(v);
        }
      }
    }
    if (next == candidates.size()) return;
    const Lit l = candidates[next++];
    if (!is_free(l) || open[l] == 0 || formula_.numbering().frozen(variable(l))) continue;
    log_.add_pure(l);
    fix(l);
  }
}

Formula Assignment::residual() const {
  ASSERT(!refuted_);
  Draft draft;
  draft.reserve(falsified_.size(), formula_.graph().neighbours.size());
  for (Lit l = 0; l < formula_.literals(); ++l) {
    if (!is_free(l)) continue;
    for (Lit partner : formula_.partners(l)) {
      if (l < partner && is_free(partner)) draft.add(std::array{l, partner});
    }
  }
  std::vector<Lit> rest;
  for (int v : formula_.clauses()) {
    if (std::ranges::any_of(formula_.clause(v), [&](Lit l) { return is_true(l); })) continue;
    rest.clear();
    std::ranges::copy_if(formula_.clause(v), std::back_inserter(rest), [&](Lit l) { return !is_false(l); });
    ASSERT(rest.size() >= 2);
    draft.add(rest);
  }
  formula_.reserve_constraints(draft);
  Constraint constraint;
  for (int v : formula_.constraints()) {
    formula_.read(v, constraint);
    reduce(constraint);
    draft.add(constraint);
  }
  return Formula(formula_, std::move(draft));
}

void Assignment::reduce(Constraint& constraint) const {
  Integer& value = constraint.value;
  for (const Term& term : constraint.terms) {
    if (!is_true(term.literal)) continue;
    if (constraint.role == Role::at_least) value -= term.weight;
    if (constraint.role == Role::parity && value != kBothParities) value = 1 - value;
    if (constraint.role == Role::soft) value = 0;
  }
  std::erase_if(constraint.terms, [&](const Term& term) { return !is_free(term.literal); });
}

}  // namespace symbreak
