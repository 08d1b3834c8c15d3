#include "lex_leader.hpp"

#include <stdexcept>

namespace symbreak {
namespace {

constexpr int kUnranked = std::numeric_limits<int>::max();

}  // namespace

LexLeader::LexLeader(Additions& additions, const std::vector<Lit>& fixed, const std::vector<Lit>& order,
                     const std::vector<Lit>& gates)
    : additions_(additions),
      rank_(additions.variables(), kUnranked),
      ranked_(additions.variables()),
      fixed_(length(fixed)),
      first_gate_(length(fixed) + length(order)),
      equal_(2 * additions.variables()) {
  std::iota(equal_.begin(), equal_.end(), 0);
  int next = 0;
  for (const std::vector<Lit>* literals : {&fixed, &order, &gates}) {
    for (Lit l : *literals) {
      if (rank_.at(variable(l)) == kUnranked) {
        rank_[variable(l)] = next;
        ranked_[variable(l)] = l;
      }
      ++next;
    }
  }
}

Lit LexLeader::find(Lit l) {
  while (equal_[l] != l) l = equal_[l] = equal_[equal_[l]];
  return l;
}

// A bit is redundant if the earlier ones make its sides equal, as at the end of a cycle. If they make its
// sides opposite, as for a phase shift or at the end of (a b -a -b), it decides the comparison and is the
// last.
std::vector<LexLeader::Bit> LexLeader::irredundant_bits(const Permutation& g, int limit) {
  std::vector<Bit> moved, bits;
  for (auto [from, to] : g.moves()) {
    if (rank_[variable(from)] == kUnranked)
      throw std::invalid_argument("a moved variable is not in the order");
    const Lit left = ranked_[variable(from)];
    moved.push_back({left, negated_if(is_negative(left), to)});
  }
  std::ranges::sort(moved, {}, [&](const Bit& bit) { return rank_[variable(bit.left)]; });
  bool has_own_bit = false;
  for (const Bit& bit : moved) {
    const bool is_gate = rank_[variable(bit.left)] >= first_gate_;
    if (is_gate && has_own_bit) break;
    const Lit left = find(bit.left), right = find(bit.right);
    if (left == right || (is_true(bit.left) && is_true(bit.right))) continue;
    if (length(bits) == limit || (is_true(bit.left) && is_true(negation(bit.right)))) break;
    if (left == negation(right)) {
      bits.push_back({bit.left, negation(bit.left)});
      break;
    }
    bits.push_back(bit);
    has_own_bit |= !is_gate && !is_true(bit.left);
    equal_[left] = right;
    equal_[negation(left)] = negation(right);
  }
  for (auto move : g.moves()) {
    equal_[move.from] = move.from;
    equal_[negation(move.from)] = negation(move.from);
  }
  while (!bits.empty() && is_true(bits.back().left)) bits.pop_back();
  return bits;
}

bool LexLeader::add(const Permutation& g, int limit) {
  ASSERT(limit >= 1);
  const std::vector<Bit> bits = irredundant_bits(g, limit);
  if (bits.empty()) return false;
  int32_t unequal = 0;  // the negation of the last chaining variable
  for (const Bit& bit : bits) {
    const int32_t left = additions_.dimacs(bit.left), right = additions_.dimacs(bit.right);
    if (!is_true(bit.left)) additions_.add({unequal, left, left == -right ? 0 : -right});
    const bool is_last = &bit == &bits.back() || !additions_.has_room();
    const int32_t equal = is_last ? left : additions_.new_variable();
    bits_.literals.insert(bits_.literals.end(), {left, right, equal});
    if (is_last) break;
    if (!is_true(bit.left)) additions_.add({unequal, left, equal});
    additions_.add({unequal, -right, equal});
    unequal = -equal;
  }
  append_moves(permutations_, g, additions_.numbering());
  permutations_.end_clause();
  bits_.end_clause();
  return true;
}

}  // namespace symbreak
