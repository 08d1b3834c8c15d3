// Text proofs in substitution redundancy with deletion (Codel, Avigad and Heule, "Verified Substitution
// Redundancy Checking").
#pragma once

#include <string>

#include "symbreak/native/formula/formula.hpp"
#include "symbreak/native/groups/permutation.hpp"

namespace symbreak {

class Proof {
 public:
  Proof(const Numbering& numbering, bool enabled) : numbering_(numbering), enabled_(enabled) {}

  bool enabled() const { return enabled_; }
  const std::string& text() const { return text_; }

  // A clause that follows by unit propagation, or a unit that is pure.
  void add(std::initializer_list<Lit> clause);
  void erase(std::initializer_list<Lit> clause);
  // The clause (l or not other), where the symmetry g takes l to other. If other is the negation of l, the
  // unit l.
  void add_by_symmetry(Lit l, Lit other, const Permutation& g);
  // The unit (not other), where the symmetry g exchanges l and other, and other may be false if l is true.
  void add_shift(Lit l, Lit other, const Permutation& g);

 private:
  void write(Lit l);
  void write_witness(Lit pivot, Lit also_true, const Permutation& g);

  const Numbering& numbering_;
  bool enabled_;
  std::string text_;
};

}  // namespace symbreak
