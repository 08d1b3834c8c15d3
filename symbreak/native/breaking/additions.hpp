// The clauses that symmetry breaking appends to a formula.
#pragma once

#include <initializer_list>
#include <limits>
#include <set>

#include "symbreak/native/formula/formula.hpp"

namespace symbreak {

class Additions {
 public:
  explicit Additions(const Formula& formula) : numbering_(formula.numbering()) {
    cnf_.variables = numbering_.declared();
  }

  // A clause of DIMACS literals, in which a zero stands for no literal. Binary clauses and predicates often
  // agree on a short clause, which is added once.
  void add(std::initializer_list<int32_t> clause) {
    std::vector<int32_t>& literals = cnf_.literals;
    const size_t start = literals.size();
    for (int32_t l : clause) {
      if (l) literals.push_back(l);
    }
    if (literals.size() - start == 2 &&
        !binaries_.insert(std::minmax(literals[start], literals.back())).second) {
      return literals.resize(start);
    }
    cnf_.end_clause();
  }
  // Whether the formats leave room for another variable and a few clauses.
  bool has_room() const {
    return cnf_.variables < std::numeric_limits<int32_t>::max() && cnf_.literals.size() + 16 < kMaxSize;
  }
  // New variables come after this one.
  int32_t top() const { return std::max(cnf_.variables, numbering_.reserved()); }
  int32_t new_variable() {
    ASSERT(has_room());
    return cnf_.variables = top() + 1;
  }

  int32_t dimacs(Lit l) const { return numbering_.dimacs(l); }
  int variables() const { return numbering_.variables(); }
  const Numbering& numbering() const { return numbering_; }
  size_t size() const { return cnf_.size(); }
  // The clauses since the last call.
  Cnf take() { return std::exchange(cnf_, Cnf{cnf_.variables, {}, {0}}); }

 private:
  const Numbering& numbering_;
  Cnf cnf_;
  std::set<std::pair<int32_t, int32_t>> binaries_;
};

}  // namespace symbreak
