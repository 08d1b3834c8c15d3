// Sets of clauses that give a variable exactly one value for each value of a few others.
#pragma once

#include "clauses.hpp"

namespace symbreak {

struct Gates {
  // Of a conjunction, the literal that equals it. Other gates have either literal.
  std::vector<Lit> outputs;
  std::vector<char> is_conjunction;
  Lists clauses;
  // Where the gates of each variable start, its conjunctions first.
  std::vector<int> first{0};

  int size() const { return length(outputs); }
};

// Conjunctions of any width, and all other gates of up to four inputs. Gates may share clauses: each variable
// of an exclusive or has one, and so has each of an exactly-one.
Gates find_gates(const Clauses& clauses);

}  // namespace symbreak
