#include "integer.hpp"

#include "tools.hpp"

namespace symbreak {
namespace {

using Magnitude = std::vector<uint32_t>;
constexpr uint32_t kBillion = 1'000'000'000;

void trim(Magnitude& a) {
  while (!a.empty() && a.back() == 0) a.pop_back();
}

std::strong_ordering compare_magnitudes(const Magnitude& a, const Magnitude& b) {
  if (a.size() != b.size()) return a.size() <=> b.size();
  return std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

// Adds b to a, or with a factor of -1 subtracts it. The result is not negative.
void accumulate(Magnitude& a, const Magnitude& b, int factor) {
  a.resize(std::max(a.size(), b.size()) + 1);
  int64_t carry = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    carry += a[i] + factor * int64_t{i < b.size() ? b[i] : 0};
    a[i] = static_cast<uint32_t>(carry);
    carry >>= 32;
  }
  ASSERT(carry == 0);
  trim(a);
}

void multiply_and_add(Magnitude& a, uint32_t factor, uint64_t carry) {
  for (uint32_t& limb : a) {
    carry += uint64_t{limb} * factor;
    limb = static_cast<uint32_t>(carry);
    carry >>= 32;
  }
  if (carry) a.push_back(static_cast<uint32_t>(carry));
}

// Returns the remainder.
uint32_t divide_by_limb(Magnitude& a, uint32_t divisor) {
  uint64_t rest = 0;
  for (size_t i = a.size(); i-- > 0;) {
    rest = rest << 32 | a[i];
    a[i] = static_cast<uint32_t>(rest / divisor);
    rest %= divisor;
  }
  trim(a);
  return static_cast<uint32_t>(rest);
}

}  // namespace

Integer::Wide Integer::spelt_out(int64_t value) {
  const uint64_t size = value < 0 ? -static_cast<uint64_t>(value) : value;
  Wide wide{value < 0, {static_cast<uint32_t>(size), static_cast<uint32_t>(size >> 32)}};
  trim(wide.limbs);
  return wide;
}

Integer Integer::narrowed(Wide wide) {
  trim(wide.limbs);
  if (wide.limbs.size() < 2 || (wide.limbs.size() == 2 && wide.limbs[1] >> 29 == 0)) {
    wide.limbs.resize(2);
    const int64_t size = int64_t{wide.limbs[1]} << 32 | wide.limbs[0];
    return wide.negative ? -size : size;
  }
  Integer result;
  result.word_ = boxed(std::move(wide));
  return result;
}

std::optional<Integer> Integer::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || !std::ranges::all_of(text, [](char c) { return '0' <= c && c <= '9'; })) return {};
  if (text.size() <= 18) {
    int64_t size = 0;
    for (char c : text) size = 10 * size + (c - '0');
    return negative ? -size : size;
  }
  Wide wide{negative, {}};
  for (char c : text) multiply_and_add(wide.limbs, 10, c - '0');
  return narrowed(std::move(wide));
}

std::string Integer::text() const {
  if (is_small()) return std::to_string(small());
  std::string digits;
  for (Limbs rest = box()->limbs; !rest.empty();) {
    const std::string nine = std::to_string(divide_by_limb(rest, kBillion));
    digits.insert(0, std::string(rest.empty() ? 0 : 9 - nine.size(), '0') + nine);
  }
  return box()->negative ? "-" + digits : digits;
}

uint64_t Integer::wide_hash() const {
  uint64_t hash = box()->negative;
  for (uint32_t limb : box()->limbs) hash = mix(hash, limb);
  return hash;
}

Integer Integer::sum(const Integer& a, const Integer& b, bool subtract) {
  Wide larger = a.wide(), smaller = b.wide();
  smaller.negative ^= subtract;
  if (compare_magnitudes(larger.limbs, smaller.limbs) < 0) std::swap(larger, smaller);
  accumulate(larger.limbs, smaller.limbs, larger.negative == smaller.negative ? 1 : -1);
  return narrowed(std::move(larger));
}

// Bit by bit, from the first limb that the quotient can have.
std::pair<Integer, Integer> Integer::divide(const Integer& a, const Integer& b) {
  ASSERT(a >= 0 && b > 0);
  if (a < b) return {0, a};
  const Limbs dividend = a.wide().limbs, divisor = b.wide().limbs;
  Limbs quotient(dividend.size() - divisor.size() + 1);
  Limbs rest(dividend.begin() + quotient.size(), dividend.end());
  for (size_t bit = 32 * quotient.size(); bit-- > 0;) {
    multiply_and_add(rest, 2, dividend[bit / 32] >> bit % 32 & 1);
    if (compare_magnitudes(rest, divisor) < 0) continue;
    accumulate(rest, divisor, -1);
    quotient[bit / 32] |= uint32_t{1} << bit % 32;
  }
  return {narrowed({false, std::move(quotient)}), narrowed({false, std::move(rest)})};
}

std::strong_ordering Integer::compare(const Integer& a, const Integer& b) {
  if (a.is_small()) return b.box()->negative ? std::strong_ordering::greater : std::strong_ordering::less;
  const Wide& x = *a.box();
  if (b.is_small() || x.negative != b.box()->negative) {
    return x.negative ? std::strong_ordering::less : std::strong_ordering::greater;
  }
  const Wide& y = *b.box();
  return x.negative ? compare_magnitudes(y.limbs, x.limbs) : compare_magnitudes(x.limbs, y.limbs);
}

Integer Integer::times(int64_t factor) const {
  ASSERT(factor >= 0);
  Integer product;
  for (Integer power = *this; factor; factor /= 2, power += power) {
    if (factor % 2) product += power;
  }
  return product;
}

Integer gcd(Integer a, Integer b) {
  while (b != 0) a = std::exchange(b, a % b);
  return a;
}

}  // namespace symbreak
