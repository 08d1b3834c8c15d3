// The variables that occur in an input, numbered without gaps, and what symmetries may do to them.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "graph.hpp"
#include "problem.hpp"

namespace symbreak {

enum class Kind { mixed, variable, value };

using Ranges = std::vector<std::pair<int64_t, int64_t>>;

class Numbering {
 public:
  Numbering(const Problem& problem, Kind kind, const Ranges& frozen);

  // A copy with so many new variables.
  Numbering extended(int count) const;

  int variables() const { return length(names_); }
  int32_t declared() const { return declared_; }
  // New variables start above this: a caller may mean to use frozen variables that the input lacks.
  int32_t reserved() const { return reserved_; }
  bool frozen(Var v) const { return frozen_[v]; }
  // From now on symmetries keep these variables among themselves, or leave them alone if they are frozen.
  void set_apart(const std::vector<Var>& variables, bool frozen) {
    for (Var v : variables) (frozen ? frozen_ : apart_)[v] = true;
  }

  int32_t dimacs(Lit l) const { return is_negative(l) ? -names_[variable(l)] : names_[variable(l)]; }
  // The literal for a DIMACS literal, or -1 if its variable does not occur.
  Lit literal(int32_t dimacs) const {
    const int32_t name = dimacs < 0 ? -dimacs : dimacs;
    const Var v = name < length(by_name_) ? by_name_[name] : search(name);
    return v < 0 ? -1 : negated_if(dimacs < 0, positive(v));
  }

  // A symmetry may take a literal only to one of the same colour.
  uint64_t colour(Lit l) const {
    if (frozen(variable(l))) return unique_colour(l);
    if (kind_ == Kind::value) return unique_colour(unsigned_literal(l));
    return 2 * apart_[variable(l)] + (kind_ == Kind::variable && is_negative(l));
  }
  static uint64_t unique_colour(Lit l) { return 4 + static_cast<uint64_t>(l); }

 private:
  Var search(int32_t name) const;

  std::vector<int32_t> names_;  // ascending
  std::vector<Var> by_name_;    // empty if the names are too sparse for a table
  std::vector<char> frozen_, apart_;
  int32_t declared_, reserved_;
  Kind kind_;
};

}  // namespace symbreak
