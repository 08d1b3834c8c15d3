// The lines of a file that are not rows: headers, and comments with a meaning.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "parsed.hpp"

namespace symbreak {

struct Header {
  int32_t variables;
  uint64_t clauses;  // only a claim: it is compared with the content, never trusted
  Format format = Format::dimacs;
  std::optional<Integer> top = {};
};

// Reads what follows the `p` of a header. Throws the error for that line if it is malformed.
Header parse_header(std::string_view rest, uint64_t line);

// The counts of OPB's comment `* #variable= 5 #constraint= 3`, or nothing for any other comment.
std::optional<Header> parse_opb_header(std::string_view comment, uint64_t line);

std::vector<std::string_view> words_of(std::string_view text);

// The words after the mark of a comment that may have a meaning. "0" stands for any number.
using Keywords = std::vector<std::string>;
bool starts_with_keyword(std::string_view comment, const Keywords& keywords);

}  // namespace symbreak
