// The lines of a DIMACS file that are not clauses: the header, and comments with a meaning.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace symbreak {

struct Header {
  int32_t variables;
  uint64_t clauses;  // only a claim: it is compared with the content, never trusted
};

// Reads what follows the `p` of a header. Throws the error for that line if it is no CNF header.
Header parse_header(std::string_view rest, uint64_t line);

// Whether a comment is `c ind ...` or `c p show ...`, which tell model counters what to project on.
bool is_projection(std::string_view comment);

}  // namespace symbreak
