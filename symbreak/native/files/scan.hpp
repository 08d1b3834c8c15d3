// Bytes to numbers: the innermost steps of the reader.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

namespace symbreak {

constexpr char kCtrlZ = '\x1a';  // DOS tools end a text file with it

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }
inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

// The value of a string of digits. Saturates, so that a huge number never wraps around to a valid one.
inline std::optional<uint64_t> parse_natural(std::string_view text) {
  if (text.empty()) return std::nullopt;
  uint64_t value = 0;
  for (char c : text) {
    if (!is_digit(c)) return std::nullopt;
    value = value >= UINT64_MAX / 10 ? UINT64_MAX : value * 10 + static_cast<uint64_t>(c - '0');
  }
  return value;
}

struct Digits {
  uint32_t value;
  int length;
};

// The run of digits at the start of eight readable bytes, or length 0 if the caller must read it the slow
// way. All eight are handled as one word, since a loop would mispredict the end of most numbers.
inline Digits leading_digits(const char* text) {
  if constexpr (std::endian::native != std::endian::little) return {0, 0};
  uint64_t word;
  std::memcpy(&word, text, sizeof word);
  word ^= 0x3030303030303030;
  // A carry out of one byte can only spoil the bytes after a non-digit, which do not count.
  const uint64_t non_digits = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
  const int length = std::countr_zero(non_digits) / 8;
  if (length == 0) return {0, 0};
  word <<= 64 - 8 * length;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return {static_cast<uint32_t>(word * 10000 + (word >> 32)), length};
}

}  // namespace symbreak
