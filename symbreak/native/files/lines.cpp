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

}  // namespace

Header parse_header(std::string_view rest, uint64_t line) {
  const std::string shown = quoted("p" + std::string(rest)) + odd_character(rest);
  const std::string_view format = take_word(rest);
  if (format == "wcnf") fail(line, kWeighted);
  const std::string_view variables_text = take_word(rest);
  const auto variables = parse_natural(variables_text);
  const auto clauses = parse_natural(take_word(rest));
  if ((format != "cnf" && format != "CNF") || !variables || !clauses || !take_word(rest).empty()) {
    fail(line, "the header must be 'p cnf VARIABLES CLAUSES', not " + shown);
  }
  if (*variables > kMaxVariable) fail(line, "the header's variable count " + above_limit(variables_text));
  if (*clauses == UINT64_MAX) fail(line, "the header's clause count is too large");
  return {static_cast<int32_t>(*variables), *clauses};
}

bool is_projection(std::string_view comment) {
  if (take_word(comment) != "c") return false;
  const std::string_view word = take_word(comment);
  if (word != "ind" && (word != "p" || take_word(comment) != "show")) return false;
  return parse_natural(take_word(comment)).has_value();
}

}  // namespace symbreak
