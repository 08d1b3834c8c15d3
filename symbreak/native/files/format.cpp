#include "format.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <cstdlib>
#include <cstring>

namespace symbreak {
namespace {

constexpr size_t kChunkNumbers = 1 << 14;  // small enough for the text to stay in the cache
constexpr size_t kWidest = 12;             // a sign, ten digits and a space

// The four decimal digits of each index, one a byte, with the first digit in the lowest byte.
constexpr auto kFourDigits = [] {
  std::array<uint32_t, 10000> table{};
  for (uint32_t i = 0; i < table.size(); ++i) {
    table[i] = i / 1000 | (i / 100 % 10) << 8 | (i / 10 % 10) << 16 | (i % 10) << 24;
  }
  return table;
}();

// May write to all of the next kWidest bytes. No branch depends on the sign or, up to 8 digits, the length.
char* put_literal(char* out, int32_t literal) {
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

}  // namespace

size_t format_clauses(const Cnf& cnf, size_t start, std::string& text) {
  size_t stop = start;
  size_t numbers = 0;
  while (stop < cnf.size() && numbers < kChunkNumbers) numbers += cnf[stop++].size() + 1;
  text.resize(numbers * kWidest);
  char* out = text.data();
  for (size_t i = start; i < stop; ++i) {
    for (int32_t literal : cnf[i]) out = put_literal(out, literal);
    *out++ = '0';
    *out++ = '\n';
  }
  text.resize(static_cast<size_t>(out - text.data()));
  return stop;
}

}  // namespace symbreak
