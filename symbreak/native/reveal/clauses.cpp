#include "clauses.hpp"

#include <array>

namespace symbreak {

Lists Lists::transposed(int count) const {
  Lists result;
  result.starts_.assign(count + 2, 0);
  for (int item : items_) ++result.starts_[item + 2];
  std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
  result.items_.resize(items_.size());
  for (int i = 0; i < size(); ++i) {
    for (int item : (*this)[i]) result.items_[result.starts_[item + 1]++] = i;
  }
  result.starts_.pop_back();
  return result;
}

Clauses::Clauses(const Formula& formula, const std::vector<Var>& kept)
    : parent_(formula), pinned_(formula.variables()) {
  for (Var v : kept) pinned_[v] = true;
  for (Lit l = 0; l < formula.literals(); ++l) {
    pinned_[variable(l)] |= formula.numbering().frozen(variable(l)) || !formula.memberships(l).empty();
    for (Lit partner : formula.partners(l)) {
      if (l < partner) clauses_.add(std::array{l, partner});
    }
  }
  for (int v : formula.clauses()) clauses_.add(formula.clause(v));
  index();
}

void Clauses::index() {
  occurrences_ = clauses_.transposed(2 * variables());
  removed_.assign(size(), false);
  in_added_.assign(variables(), false);
}

void Clauses::add(std::span<const Lit> clause) {
  ASSERT(std::ranges::all_of(clause, [&](Lit l) { return occurs(variable(l)); }));
  for (Lit l : clause) in_added_[variable(l)] = true;
  added_.add(clause);
}

void Clauses::add(const Constraint& constraint) {
  for (const Term& term : constraint.terms) pinned_[variable(term.literal)] = true;
  constraints_.push_back(constraint);
}

void Clauses::shorten(int c, std::span<const Lit> part) {
  remove(c);
  add(part);
  shortened_.add(part);
}

bool Clauses::commit(const std::vector<Lit>& images) {
  if (images.empty() && !added_.size() && std::ranges::find(removed_, true) == removed_.end()) return false;
  ASSERT(images.empty() || std::ranges::all_of(std::views::iota(0, variables()), [&](Var v) {
           return !pinned(v) || images[positive(v)] == positive(v);
         }));
  Lists next;
  // Only clauses with a variable that gains clauses can become copies of each other.
  std::vector<char> changed = in_added_;
  for (Lit l = 0; l < length(images); ++l) {
    if (images[l] != l) changed[variable(l)] = changed[variable(images[l])] = true;
  }
  size_t most = added_.size();
  for (Var v = 0; v < variables(); ++v) most += changed[v] ? of(v).size() : 0;
  HashIndex seen(std::min<size_t>(most, size() + added_.size()));
  std::vector<Lit> clause;
  auto keep = [&](std::span<const Lit> literals) {
    clause.clear();
    for (Lit l : literals) clause.push_back(images.empty() ? l : images[l]);
    std::ranges::sort(clause);
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    if (std::ranges::adjacent_find(clause, {}, variable) != clause.end()) return;
    if (clause.size() < literals.size()) shortened_.add(clause);
    const uint64_t hash = std::accumulate(clause.begin(), clause.end(), uint64_t{0},
                                          [](uint64_t sum, Lit l) { return sum + mix(l); });
    auto is_copy = [&](int other) { return std::ranges::equal(next[other], clause); };
    if (seen.enter(hash, next.size(), is_copy) == next.size()) next.add(clause);
  };
  for (int c = 0; c < size(); ++c) {
    if (removed_[c]) continue;
    if (std::ranges::any_of(clauses_[c], [&](Lit l) { return changed[variable(l)]; })) {
      keep(clauses_[c]);
    } else {
      next.add(clauses_[c]);
    }
  }
  for (int c = 0; c < added_.size(); ++c) keep(added_[c]);
  clauses_ = std::move(next);
  added_ = {};
  index();
  return true;
}

Formula Clauses::formula() const {
  Draft draft;
  for (int c = 0; c < size(); ++c) draft.add(clauses_[c]);
  parent_.copy_constraints(draft);
  for (Constraint constraint : constraints_) draft.add(constraint);
  return Formula(parent_, std::move(draft));
}

std::vector<Lit> find_pure_literals(const Clauses& clauses) {
  std::vector<int> remaining;
  std::vector<Lit> pure;
  auto look_at = [&](Lit l) {
    if (!remaining[negation(l)] && remaining[l] && !clauses.pinned(variable(l))) pure.push_back(l);
  };
  for (Lit l = 0; l < 2 * clauses.variables(); ++l) remaining.push_back(length(clauses.with(l)));
  for (Lit l = 0; l < 2 * clauses.variables(); ++l) look_at(l);
  std::vector<char> is_satisfied(clauses.size());
  for (size_t i = 0; i < pure.size(); ++i) {
    for (int c : clauses.with(pure[i])) {
      if (std::exchange(is_satisfied[c], true)) continue;
      for (Lit l : clauses[c]) {
        if (!--remaining[l]) look_at(negation(l));
      }
    }
  }
  return pure;
}

std::vector<Lit> find_aliases(const Clauses& clauses) {
  std::vector<Lit> images(2 * clauses.variables());
  std::iota(images.begin(), images.end(), 0);
  auto image = [&](Lit l) {
    while (images[l] != l) l = images[l] = images[images[l]];
    return l;
  };
  auto replace = [&](Lit l, Lit by) {
    if (variable(l) == variable(by) || clauses.pinned(variable(l))) return false;
    images[l] = by;
    images[negation(l)] = negation(by);
    return true;
  };

  // A literal in one binary clause may as well be false whenever its partner is true. That holds only while
  // no other variable has been replaced by it.
  Marks partners(images.size()), grown(clauses.variables());
  for (Var v = 0; v < clauses.variables(); ++v) {
    partners.clear();
    for (int c : clauses.with(positive(v))) {
      if (const Lit other = clauses.partner(positive(v), c); other >= 0) partners.insert(other);
    }
    for (int c : clauses.with(negative(v))) {
      const Lit other = clauses.partner(negative(v), c);
      if (other < 0 || !partners[negation(other)]) continue;
      // The variable with more clauses stays, since it is more likely the problem's own.
      Lit one = image(positive(v)), same = image(other);
      if (clauses.of(variable(one)).size() > clauses.of(variable(same)).size()) std::swap(one, same);
      if (replace(one, same)) {
        grown.insert(variable(same));
      } else if (replace(same, one)) {
        grown.insert(variable(one));
      }
    }
  }
  // Along a chain of such literals, the clauses that a replacement brings have the other sign.
  std::vector<char> brought(images.size());
  for (Lit l = 0; l < length(images); ++l) {
    if (clauses.with(l).size() != 1 || images[l] != l || grown[variable(l)] || brought[l]) continue;
    const Lit other = clauses.partner(l, clauses.with(l)[0]);
    if (other >= 0 && replace(negation(l), image(other))) brought[image(other)] = true;
  }
  for (Lit l = 0; l < length(images); ++l) images[l] = image(l);
  ASSERT(std::ranges::all_of(images, [&](Lit l) { return images[l] == l; }));
  return images;
}

}  // namespace symbreak
