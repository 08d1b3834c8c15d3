// The clauses that symmetry breaking appends to a formula.
#pragma once

#include <initializer_list>
#include <limits>

#include "formula.hpp"

namespace symbreak {

class Additions {
 public:
  explicit Additions(const Formula& formula) : numbering_(formula.numbering()) {
    cnf_.variables = numbering_.declared();
  }

  // A clause of DIMACS literals, in which a zero stands for no literal.
  void add(std::initializer_list<int32_t> clause) {
    for (int32_t l : clause) {
      if (l) cnf_.literals.push_back(l);
    }
    cnf_.end_clause();
  }
  void add_units(const std::vector<Lit>& units) {
    for (Lit l : units) add({dimacs(l)});
  }
  // Whether the formats leave room for another variable and a few clauses.
  bool has_room() const {
    return cnf_.variables < std::numeric_limits<int32_t>::max() && cnf_.literals.size() + 16 < kMaxSize;
  }
  int32_t new_variable() { return cnf_.variables = std::max(cnf_.variables, numbering_.reserved()) + 1; }

  int32_t dimacs(Lit l) const { return numbering_.dimacs(l); }
  int variables() const { return numbering_.variables(); }
  const Cnf& cnf() const { return cnf_; }

 private:
  const Numbering& numbering_;
  Cnf cnf_;
};

}  // namespace symbreak
