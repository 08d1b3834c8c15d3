// The neighbourhoods of a model, for a search that frees a few of its choices and keeps the rest.
#pragma once

#include "symbreak/native/groups/dense.hpp"
#include "symbreak/native/simplify/assignment.hpp"

namespace symbreak {

// A choice is a literal of the model that implies others, such as the value of an integer.
class Neighbourhoods {
 public:
  Neighbourhoods(const Formula& formula, Budget& budget);

  // The model is in DIMACS literals, as are the arguments and the result below.
  void set_model(const std::vector<int32_t>& model);
  // The choices to keep, which are all but this share. Those that go are near one of the literals, if any is
  // given.
  std::vector<int32_t> kept(const std::vector<int32_t>& near, double share);

 private:
  const Formula& formula_;
  Assignment assignment_;
  std::vector<Lit> by_strength_;  // those that imply most come first
  std::vector<Lit> choices_;
  std::vector<int> owners_;  // of each variable: the choice that settles it, or -1
  Random random_;
};

}  // namespace symbreak
