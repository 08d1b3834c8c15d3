// The wording of the readers' errors. Every message is one line of ASCII, whatever the file holds.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace symbreak {

inline constexpr char kBinary[] = "found a NUL byte; this is binary data or a damaged file, not text";
inline constexpr char kEmpty[] = "the input is empty: no header, no clauses";

std::string at_line(uint64_t line, const std::string& text);

// Throws std::invalid_argument, which reaches Python as ValueError.
[[noreturn]] void fail(uint64_t line, const std::string& cause);

// Text of the file in quotes, shortened and escaped.
std::string quoted(std::string_view text);

// "1 clause", "2 clauses".
std::string counted(uint64_t count, const std::string& noun);

std::string above_limit(std::string_view number);

// A remark on a character that looks like plain ASCII in an editor, or "" if the text has none.
std::string odd_character(std::string_view text);

// Whether a word that starts a row marks an XOR constraint: `x 1 2 0` or `x1 2 0`.
bool starts_xor(std::string_view word);

// Why a word is no literal. At the start of a row, it may give away another format.
std::string not_a_literal(std::string_view word, bool starts_row);

}  // namespace symbreak
