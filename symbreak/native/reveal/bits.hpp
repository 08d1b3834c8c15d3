// A matrix of bits, in rows of whole machine words.
#pragma once

#include <span>

#include "symbreak/native/base/tools.hpp"

namespace symbreak {

using Bits = std::vector<uint64_t>;

inline size_t words_for(size_t bits) { return (bits + 63) / 64; }

struct BitMatrix {
  BitMatrix(size_t rows, size_t columns) : width(words_for(columns)), words(64 * words_for(rows) * width) {}

  std::span<uint64_t> operator[](size_t row) { return std::span(words).subspan(row * width, width); }
  // `rows` is the number that the matrix was made with.
  BitMatrix transposed(size_t rows) const {
    BitMatrix result(64 * width, rows);
    uint64_t square[64];
    for (size_t down = 0; down < result.width; ++down) {
      for (size_t across = 0; across < width; ++across) {
        for (size_t i = 0; i < 64; ++i) square[i] = words[(64 * down + i) * width + across];
        uint64_t mask = 0xffffffff;
        for (int half = 32; half; half >>= 1, mask ^= mask << half) {
          for (int i = 0; i < 64; i = (i + half + 1) & ~half) {
            const uint64_t differing = (square[i] >> half ^ square[i + half]) & mask;
            square[i] ^= differing << half;
            square[i + half] ^= differing;
          }
        }
        for (size_t i = 0; i < 64; ++i) result[64 * across + i][down] = square[i];
      }
    }
    return result;
  }

  size_t width;
  Bits words;
};

}  // namespace symbreak
