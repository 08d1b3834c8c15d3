#include "lines.hpp"

#include <algorithm>

#include "messages.hpp"
#include "scan.hpp"
#include "symbreak/native/formula/cnf.hpp"

namespace symbreak {
namespace {

std::string_view take_word(std::string_view& text) {
  const auto first = std::find_if_not(text.begin(), text.end(), is_space);
  const auto last = std::find_if(first, text.end(), is_space);
  text = {last, text.end()};
  return {first, last};
}

Header checked_header(std::string_view variables, uint64_t rows, const std::string& noun, uint64_t line) {
  const uint64_t count = *parse_natural(variables);
  if (count > kMaxVariable) fail(line, "the header's variable count " + above_limit(variables));
  if (rows == UINT64_MAX) fail(line, "the header's " + noun + " count is too large");
  return {static_cast<int32_t>(count), rows};
}

std::string_view word_after(std::string_view key, std::string_view text) {
  const size_t at = text.find(key);
  text.remove_prefix(at == text.npos ? text.size() : at + key.size());
  return take_word(text);
}

}  // namespace

Header parse_header(std::string_view rest, uint64_t line) {
  constexpr std::string_view kKinds[] = {"cnf",  "knf",   "cnf+",
                                         "wcnf", "wcnf+", "inccnf"};  // in the order of Format
  const std::string shown = quoted("p" + std::string(rest)) + odd_character(rest);
  std::string kind(take_word(rest));
  for (char& c : kind) c = 'A' <= c && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  const auto known = std::ranges::find(kKinds, kind);
  if (known == std::end(kKinds)) {
    fail(line, "the header must be 'p cnf', 'p knf', 'p cnf+', 'p wcnf' or 'p wcnf+', not " + shown);
  }
  const auto format = static_cast<Format>(known - kKinds);
  if (format == Format::icnf) return {0, 0, format};
  const std::string_view variables = take_word(rest);
  const auto clauses = parse_natural(take_word(rest));
  const std::string_view top_text = is_weighted(format) || format == Format::dimacs ? take_word(rest) : "";
  const auto top = parse_weight(top_text, line);
  if (!parse_natural(variables) || !clauses || !take_word(rest).empty() ||
      (!top_text.empty() && (!top || *top < (is_weighted(format) ? 1 : 0)))) {
    fail(line, "the header must be 'p " + kind + " VARIABLES CLAUSES" +
                   (is_weighted(format) ? " [TOP]" : "") + "', not " + shown);
  }
  Header header = checked_header(variables, *clauses, "clause", line);
  header.format = format;
  header.top = top;
  return header;
}

std::optional<Header> parse_opb_header(std::string_view comment, uint64_t line) {
  const std::string_view variables = word_after("#variable=", comment);
  const auto constraints = parse_natural(word_after("#constraint=", comment));
  if (!parse_natural(variables) || !constraints) return std::nullopt;
  return checked_header(variables, *constraints, "constraint", line);
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) words.push_back(word);
  return words;
}

bool starts_with_keyword(std::string_view comment, const Keywords& keywords) {
  comment.remove_prefix(1);
  const std::string_view word = take_word(comment);
  return std::ranges::find(keywords, parse_natural(word) ? "0" : word) != keywords.end();
}

}  // namespace symbreak
