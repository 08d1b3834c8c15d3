// A ground logic program, and its reader for aspif.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "symbreak/native/formula/cnf.hpp"

namespace symbreak {

// Atoms are positive numbers, and a negative literal is an atom's default negation.
struct Program {
  struct Term {
    int32_t literal, weight;
  };

  int32_t atoms = 0;  // the highest in use
  // Rule i has heads[i], without repeats. Its body holds if its true literals weigh at least bounds[i].
  Cnf heads, bodies;
  std::vector<int32_t> weights;  // one for each of bodies.literals
  std::vector<int32_t> bounds;
  std::vector<bool> is_choice, is_weighted;
  std::map<int32_t, std::vector<Term>> costs;  // by priority
  std::vector<int32_t> inputs;                 // externals and theory atoms, which need no rule to be true
  std::vector<int32_t> open;                   // the externals that are free or true
  std::vector<int32_t> observed;               // the literals of assumptions, edges and theory elements
  std::vector<std::pair<int32_t, std::string_view>> shown;  // atoms with their names, which lie in the text
  size_t end = 0;                                           // where the closing 0 stands in the text
};

// Throws std::invalid_argument with the line and the cause.
Program read_aspif(std::string_view text);

}  // namespace symbreak
