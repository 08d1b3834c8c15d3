// Clauses to DIMACS text.
#pragma once

#include <string>

#include "symbreak/native/formula/cnf.hpp"

namespace symbreak {

// Sets `text` to the lines of clause `start` and as many more as make a chunk. Returns the next clause.
size_t format_clauses(const Cnf& cnf, size_t start, std::string& text);

}  // namespace symbreak
