// Integers of any size, for weights and bounds. Nearly all are small, and those cost what a machine word
// does.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace symbreak {

class Integer {
 public:
  Integer(int64_t value = 0) : word_(fits(value) ? value * 2 : widened(value)) {}
  Integer(const Integer& other) : word_(other.is_small() ? other.word_ : boxed(other.wide())) {}
  Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (!is_small()) delete box();
  }

  // Decimal digits after an optional sign, and nothing else. The time is quadratic, so callers limit the
  // length.
  static std::optional<Integer> parse(std::string_view text);
  std::string text() const;

  // Whether the magnitude is below 2^61, so that `small` is the value.
  bool is_small() const { return word_ % 2 == 0; }
  int64_t small() const { return word_ >> 1; }
  uint64_t hash() const { return is_small() ? word_ : wide_hash(); }

  friend Integer operator+(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(a.small() + b.small()) : sum(a, b, false);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(a.small() - b.small()) : sum(a, b, true);
  }
  Integer operator-() const { return Integer() - *this; }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator-=(const Integer& other) { return *this = *this - other; }
  // The factor must not be negative.
  Integer times(int64_t factor) const;
  // Division is for a >= 0 and b > 0.
  friend Integer operator/(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(a.small() / b.small()) : divide(a, b).first;
  }
  friend Integer operator%(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(a.small() % b.small()) : divide(a, b).second;
  }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return both_small(a, b) ? a.word_ <=> b.word_ : compare(a, b);
  }
  friend bool operator==(const Integer& a, const Integer& b) { return (a <=> b) == 0; }

 private:
  using Limbs = std::vector<uint32_t>;  // the lowest first, without leading zeros
  struct Wide {
    bool negative;
    Limbs limbs;
  };

  static bool fits(int64_t value) { return -(int64_t{1} << 61) < value && value < int64_t{1} << 61; }
  static bool both_small(const Integer& a, const Integer& b) { return (a.word_ | b.word_) % 2 == 0; }
  static int64_t boxed(Wide wide) { return reinterpret_cast<intptr_t>(new Wide(std::move(wide))) + 1; }
  Wide* box() const { return reinterpret_cast<Wide*>(static_cast<intptr_t>(word_ - 1)); }

  static Wide spelt_out(int64_t value);
  static int64_t widened(int64_t value) { return boxed(spelt_out(value)); }
  Wide wide() const { return is_small() ? spelt_out(small()) : *box(); }
  static Integer narrowed(Wide wide);
  uint64_t wide_hash() const;
  static Integer sum(const Integer& a, const Integer& b, bool subtract);
  static std::pair<Integer, Integer> divide(const Integer& a, const Integer& b);
  // Inlined beside a constant, GCC 12 would take that for a pointer and warn.
  [[gnu::noinline]] static std::strong_ordering compare(const Integer& a, const Integer& b);

  int64_t word_;  // twice a small value, or one more than the address of a Wide
};

// Of two numbers that are not negative.
Integer gcd(Integer a, Integer b);

}  // namespace symbreak
