#include "messages.hpp"

#include <stdexcept>
#include <utility>

#include "scan.hpp"
#include "symbreak/native/formula/cnf.hpp"

namespace symbreak {

std::string at_line(uint64_t line, const std::string& text) {
  return "line " + std::to_string(line) + ": " + text;
}

void fail(uint64_t line, const std::string& cause) { throw std::invalid_argument(at_line(line, cause)); }

std::string quoted(std::string_view text) {
  constexpr size_t kShown = 40;
  constexpr char kHex[] = "0123456789abcdef";
  std::string result = "'";
  for (unsigned char c : text.substr(0, kShown)) {
    if (c >= ' ' && c <= '~') {
      result += static_cast<char>(c);
    } else {
      result += {'\\', 'x', kHex[c / 16], kHex[c % 16]};
    }
  }
  return result + (text.size() > kShown ? "...'" : "'");
}

std::string counted(uint64_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string above_limit(std::string_view number) {
  return quoted(number) + " is above the limit of " + counted(kMaxVariable, "variable");
}

std::string odd_character(std::string_view text) {
  constexpr std::pair<std::string_view, const char*> kLookalikes[] = {
      {"\xc2\xa0", "a no-break space; use a plain space"},
      {"\xe2\x80\xaf", "a no-break space; use a plain space"},
      {"\xe2\x80\x8b", "a zero-width space; remove it"},
      {"\xef\xbb\xbf", "a byte-order mark; remove it"},
      {"\xe2\x88\x92", "a typographic minus; use '-'"},
      {"\xe2\x80\x93", "a typographic dash; use '-'"},
      {"\xa0", "a no-break space or another character outside ASCII"},
  };
  for (const auto& [bytes, remark] : kLookalikes) {
    if (text.find(bytes) != text.npos) return std::string(" (it holds ") + remark + ")";
  }
  return "";
}

bool starts_xor(std::string_view word) {
  if (word.starts_with("x-")) return parse_natural(word.substr(2)).has_value();
  return word == "x" || (word.starts_with('x') && parse_natural(word.substr(1)));
}

std::string not_a_literal(std::string_view word, bool starts_row) {
  if (starts_row) {
    if (starts_xor(word)) return "an XOR line belongs in a 'p cnf' file, after the last clause's 0";
    if (word == "a")
      return "quantifiers (QDIMACS) are not supported; assumptions belong in a 'p inccnf' file, after the "
             "last clause's 0";
    if (word == "e") return "quantifiers (QDIMACS) are not supported; give plain DIMACS CNF";
    if (word == "h") return "an 'h' line belongs in a WCNF file, after the last clause's 0";
    if (word == "k") return "a 'k' line belongs in a 'p knf' file, after the last clause's 0";
  }
  if (word == "<=" || word == ">=") return quoted(word) + " belongs in a 'p cnf+' or 'p wcnf+' file";
  return "expected a literal, found " + quoted(word) + odd_character(word);
}

}  // namespace symbreak
