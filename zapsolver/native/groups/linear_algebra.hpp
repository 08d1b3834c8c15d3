// Linear algebra over GF(2): groups of flips as the solutions of linear equations.
#pragma once

#include "work.hpp"

namespace zap {

class Bits {
 public:
  explicit Bits(size_t size = 0) : words_((size + 63) / 64) {}

  bool operator[](int i) const { return words_[i / 64] >> (i % 64) & 1; }
  void flip(int i) {
    ASSERT(0 <= i && i / 64 < words());
    words_[i / 64] ^= uint64_t{1} << (i % 64);
  }
  void clear() { std::ranges::fill(words_, 0); }
  void operator^=(const Bits& other) {
    ASSERT(words() == other.words());
    for (size_t i = 0; i < words_.size(); ++i) words_[i] ^= other.words_[i];
  }
  bool operator==(const Bits&) const = default;
  // The first set bit from i on, or -1.
  int next(int i = 0) const;
  int words() const { return length(words_); }

 private:
  std::vector<uint64_t> words_;
};

// The flips of some variables that negate an even number of each row. Other variables are fixed.
// A clause with such a group says that one of several parities, one for each row, holds.
struct Checks {
  std::vector<Var> variables;  // ascending
  std::vector<Bits> rows;      // independent

  // The restriction of the group that the flips generate.
  static Checks of(const std::vector<const Permutation*>& flips, std::vector<Var> variables, Meter& meter);
  // The flips that satisfy all the parts and negate nothing that is fixed, restricted to the variables to
  // keep.
  static Checks common(const std::vector<const Checks*>& parts, const std::vector<Var>& fixed,
                       const std::vector<Var>& keep, Meter& meter);

  int dimension() const { return length(variables) - length(rows); }
  Permutations generators() const;
  // The variables that are in some row. Any other can be negated by itself.
  std::vector<Var> bound_variables() const;
};

}  // namespace zap
