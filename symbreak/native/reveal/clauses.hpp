// A formula's clauses while modules are replaced in it, with the clauses of each literal.
#pragma once

#include <utility>

#include "policy.hpp"
#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

// Lists of numbers in one array.
class Lists {
 public:
  int size() const { return length(starts_) - 1; }
  std::span<const int> operator[](int i) const {
    return {items_.data() + starts_[i], items_.data() + starts_[i + 1]};
  }
  int64_t total() const { return std::ssize(items_); }
  void add(std::span<const int> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(static_cast<uint32_t>(items_.size()));
  }
  // For each number below `count`, the lists that hold it.
  Lists transposed(int count) const;

 private:
  std::vector<int> items_;
  std::vector<uint32_t> starts_{0};
};

class Clauses {
 public:
  // The kept variables will not be projected away, and neither will frozen ones and those of constraints.
  Clauses(const Formula& formula, const std::vector<Var>& kept);

  int variables() const { return length(pinned_); }
  int size() const { return clauses_.size(); }
  int64_t total() const { return clauses_.total() + variables(); }
  std::span<const Lit> operator[](int clause) const { return clauses_[clause]; }
  std::span<const int> with(Lit l) const { return occurrences_[l]; }
  // Those with either literal.
  std::span<const int> of(Var v) const { return {with(positive(v)).begin(), with(negative(v)).end()}; }
  // The other literal of a binary clause with `l`, or -1 for any other length.
  Lit partner(Lit l, int c) const {
    return clauses_[c].size() == 2 ? clauses_[c][0] ^ clauses_[c][1] ^ l : -1;
  }
  bool pinned(Var v) const { return pinned_[v]; }

  // Whether it is not pinned, and `of` lists all its clauses.
  bool is_free(Var v) const { return !pinned_[v] && !in_added_[v]; }
  bool occurs(Var v) const { return pinned_[v] || !of(v).empty(); }

  // Changes take effect with `commit`, which renumbers the clauses.
  void remove(int clause) { removed_[clause] = true; }
  bool removed(int clause) const { return removed_[clause]; }
  void add(std::span<const Lit> clause);
  void add(const Constraint& constraint);
  void shorten(int c, std::span<const Lit> part);
  // Replaces each literal by its image, if there are any. Returns whether anything has changed.
  bool commit(const std::vector<Lit>& images = {});
  // The clauses that have lost literals since the last call, also because two had the same image.
  Lists take_shortened() { return std::exchange(shortened_, {}); }

  Formula formula() const;

 private:
  void index();

  const Formula& parent_;
  Lists clauses_, occurrences_, added_, shortened_;
  std::vector<char> pinned_, removed_, in_added_;
  std::vector<Constraint> constraints_;
};

// The literals that become pure one after another, such as the outputs that an encoder never uses.
std::vector<Lit> find_pure_literals(const Clauses& clauses);

// The image of each literal. It differs for variables that only stand for another literal: by an equivalence,
// or because one of their literals is in one binary clause and no other.
std::vector<Lit> find_aliases(const Clauses& clauses);

}  // namespace symbreak
