// A problem as the user wrote it, over DIMACS literals.
#pragma once

#include "cnf.hpp"
#include "symbreak/native/base/integer.hpp"

namespace symbreak {

// The most decimal digits of a weight or a bound.
constexpr size_t kMaxDigits = 1000;

enum class Relation : uint8_t { at_least, at_most, equal };

// Row i says that the sum of the weights of its true literals stands in relations[i] to bounds[i]. Weights
// have any sign, and a variable may stand twice in a row.
struct Sums {
  Cnf rows;
  std::vector<Integer> weights;  // one for each of rows.literals
  std::vector<Relation> relations;
  std::vector<Integer> bounds;

  size_t size() const { return rows.size(); }
  void add_term(Integer weight, int32_t literal) {
    rows.literals.push_back(literal);
    weights.push_back(std::move(weight));
  }
  void end_row(Relation relation, Integer bound) {
    rows.end_clause();
    relations.push_back(relation);
    bounds.push_back(std::move(bound));
  }
};

// The terms of an objective: clause i counts weights[i] if it is false. So `w x` is the clause (not x). Only
// a clause of one literal or none may have a negative weight, and only such clauses are maximised.
struct Costs {
  Cnf clauses;
  std::vector<Integer> weights;
  bool maximise = false;

  size_t size() const { return clauses.size(); }
};

// The parts are shared, not owned.
struct Problem {
  const Cnf& cnf;  // its count of variables is the problem's
  const Sums& sums;
  const Cnf& parities;  // each row has an odd number of true literals
  const Costs& costs;
};

}  // namespace symbreak
