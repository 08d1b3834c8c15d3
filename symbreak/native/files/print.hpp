// Numbers to bytes: the innermost steps of the writers.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <string>

#include "symbreak/native/formula/problem.hpp"

namespace symbreak {

constexpr size_t kChunkNumbers = 1 << 14;  // small enough for the text to stay in the cache
constexpr size_t kWidest = 12;             // a sign, ten digits and a space

// The four decimal digits of each index, one a byte, with the first digit in the lowest byte.
inline constexpr auto kFourDigits = [] {
  std::array<uint32_t, 10000> table{};
  for (uint32_t i = 0; i < table.size(); ++i) {
    table[i] = i / 1000 | (i / 100 % 10) << 8 | (i / 10 % 10) << 16 | (i % 10) << 24;
  }
  return table;
}();

// May write to all of the next kWidest bytes. No branch depends on the sign or, up to 8 digits, the length.
inline char* put_literal(char* out, int32_t literal) {
  *out = '-';
  out += literal < 0;
  const auto variable = static_cast<uint32_t>(std::abs(literal));
  if (std::endian::native == std::endian::little && variable < 100'000'000) {
    uint64_t word = kFourDigits[variable / 10000] | uint64_t{kFourDigits[variable % 10000]} << 32;
    const int zeros = std::countr_zero(word) / 8;
    word = (word | 0x3030303030303030) >> 8 * zeros;
    std::memcpy(out, &word, sizeof word);
    out += 8 - zeros;
  } else {
    out = std::to_chars(out, out + 10, variable).ptr;
  }
  *out = ' ';
  return out + 1;
}

// Fills a string, which has its right length once the printer is gone.
class Printer {
 public:
  explicit Printer(std::string& text) : text_(text), out_(text.data()), end_(out_ + text.size()) {}
  Printer(const Printer&) = delete;
  ~Printer() { text_.resize(static_cast<size_t>(out_ - text_.data())); }

  void text(std::string_view piece) {
    make_room(piece.size());
    out_ = std::copy(piece.begin(), piece.end(), out_);
  }
  // With a space after it.
  void literal(int32_t literal) {
    make_room(kWidest);
    out_ = put_literal(out_, literal);
  }
  // With its 0 and the line end.
  void clause(std::span<const int32_t> literals) {
    make_room((literals.size() + 1) * kWidest);
    char* out = out_;
    for (int32_t literal : literals) out = put_literal(out, literal);
    *out++ = '0';
    *out++ = '\n';
    out_ = out;
  }
  void integer(const Integer& number) {
    if (!number.is_small()) return text(number.text());
    make_room(20);
    out_ = std::to_chars(out_, end_, number.small()).ptr;
  }
  void relation(Relation relation, const Integer& bound) {
    text(relation == Relation::at_least ? ">= " : relation == Relation::at_most ? "<= " : "= ");
    integer(bound);
  }

 private:
  void make_room(size_t bytes) {
    if (static_cast<size_t>(end_ - out_) >= bytes) return;
    const auto used = static_cast<size_t>(out_ - text_.data());
    text_.resize(2 * used + bytes);
    out_ = text_.data() + used;
    end_ = text_.data() + text_.size();
  }

  std::string& text_;
  char* out_;
  char* end_;
};

// Sets `text` to row `start` and as many more as make a chunk. Returns the next row.
template <class PrintRow>
size_t print_rows(const Cnf& rows, size_t start, std::string& text, PrintRow print_row) {
  size_t stop = start;
  size_t numbers = 0;
  while (stop < rows.size() && numbers < kChunkNumbers) numbers += rows[stop++].size() + 1;
  text.resize(numbers * kWidest);
  Printer out(text);
  for (size_t i = start; i < stop; ++i) print_row(out, i);
  return stop;
}

}  // namespace symbreak
