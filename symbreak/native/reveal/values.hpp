// Gives each value of an integer a variable of its own, in the place of the integer's bits.
#pragma once

#include <optional>

#include "symbreak/native/detect/partition.hpp"
#include "words.hpp"

namespace symbreak {

struct Valued {
  // Its models are those of the old formula with the definitions, without some auxiliaries and the bits that
  // have no cost.
  Formula formula;
  Cnf definitions;
  std::vector<Word> words;
  std::vector<std::vector<Var>> values;  // of each word, by its codes
};

// Nothing if no word is used only in clauses and in small relations with at most one other word.
std::optional<Valued> with_values(const Formula& formula, std::vector<Word> words, Budget& budget);

// Whether some integer has three or more values that refinement does not tell apart `after`, even with one of
// them chosen, although it tells their codes apart `before`.
bool reveals_values(const Valued& valued, Partition& after, const Partition& before);

}  // namespace symbreak
