#include "dsr.hpp"

#include <charconv>

namespace symbreak {
namespace {

void write_literal(std::string& text, int32_t literal) {
  char digits[16];
  text.append(digits, std::to_chars(digits, digits + sizeof digits, literal).ptr);
  text += ' ';
}

// The witness makes two literals true and is the symmetry elsewhere. The pivot separates its sections, so it
// may not stand as an image: what the symmetry takes to it is false, as the pivot is under the negated
// clause.
void write_witness(std::string& text, int32_t pivot, int32_t also_true, std::span<const int32_t> moves) {
  auto is_set = [&](int32_t from) { return from == std::abs(pivot) || from == std::abs(also_true); };
  write_literal(text, pivot);
  if (also_true != pivot) write_literal(text, also_true);
  for (size_t i = 0; i < moves.size(); i += 2) {
    const int32_t from = moves[i], to = moves[i + 1];
    if (!is_set(from) && std::abs(to) == std::abs(pivot)) write_literal(text, to == pivot ? -from : from);
  }
  bool separated = false;
  for (size_t i = 0; i < moves.size(); i += 2) {
    const int32_t from = moves[i], to = moves[i + 1];
    if (is_set(from) || std::abs(to) == std::abs(pivot)) continue;
    if (!std::exchange(separated, true)) write_literal(text, pivot);
    write_literal(text, from);
    write_literal(text, to);
  }
}

}  // namespace

std::string dsr_text(const Inferences& inferences) {
  std::string text;
  for (size_t i = 0; i < inferences.rows.size(); ++i) {
    const auto [rule, literal, other, symmetry] = inference_at(inferences.rows, i);
    if (rule != Rule::conflict) write_literal(text, rule == Rule::shift ? -other : literal);
    if (rule == Rule::shift) write_witness(text, -other, literal, symmetry);
    if (rule == Rule::dominance) {
      // A model that falsifies the clause has `other` true, so its image has `literal` true.
      if (other != -literal) write_literal(text, -other);
      write_witness(text, literal, literal, symmetry);
    }
    text += "0\n";
    for (int back = rule == Rule::clause ? other : 0; back > 0; --back) {
      text += "d ";
      write_literal(text, literal);
      write_literal(text, -inference_at(inferences.rows, i - back).other);
      text += "0\n";
    }
  }
  return text;
}

}  // namespace symbreak
