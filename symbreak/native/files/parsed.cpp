#include "parsed.hpp"

#include <algorithm>
#include <cstdlib>

#include "messages.hpp"

namespace symbreak {

void Parsed::check_size(uint64_t line, size_t bytes) {
  size_t now = 0;
  for (const Cnf* part : {&cnf, &sums.rows, &parities, costs ? &costs->clauses : &cnf}) {
    now += part->size() + part->literals.size();
    if (part->size() > kMaxSize || part->literals.size() > kMaxSize) {
      fail(line, "the formula is above the limit of " + std::to_string(kMaxSize) + " literals or clauses");
    }
  }
  idle_bytes = now == items ? idle_bytes + bytes : 0;
  items = now;
  if (std::max(idle_bytes, comments.size() + later_comments.size()) > kMaxFiller) {
    fail(line, "comments and blanks are above the limit of " + std::to_string(kMaxFiller >> 20) + " MiB");
  }
}

void Parsed::warn_of_count(uint64_t declared, uint64_t found, const std::string& noun) {
  if (declared == found) return;
  warnings.push_back("the header declares " + counted(declared, noun) + ", but the file has " +
                     std::to_string(found) +
                     (found < declared ? "; it may be cut short" : "; all were read"));
}

void Parsed::warn_of_variables(uint64_t line, int32_t declared, const std::string& noun) {
  warnings.push_back(at_line(line, "the header declares " + counted(declared, "variable") + ", but the " +
                                       noun + "s go up to " + std::to_string(cnf.variables - products)));
}

void Parsed::count_variables() {
  sums.rows.variables = highest_variable(sums.rows);
  parities.variables = highest_variable(parities);
  if (costs) costs->clauses.variables = highest_variable(costs->clauses);
}

int32_t highest_variable(const Cnf& rows) {
  int32_t highest = 0;
  for (int32_t literal : rows.literals) highest = std::max(highest, std::abs(literal));
  return highest;
}

std::optional<Integer> parse_weight(std::string_view word, uint64_t line) {
  if (const size_t last = word.find_last_not_of('0'); last != word.npos && word[last] == '.')
    word = word.substr(0, last);
  const size_t sign = word.starts_with('-') || word.starts_with('+');
  if (word.size() <= kMaxDigits + sign) return Integer::parse(word);
  if (word.find_first_not_of("0123456789", sign) != word.npos) return std::nullopt;
  fail(line, "the number " + quoted(word) + " is above the limit of " + counted(kMaxDigits, "digit"));
}

}  // namespace symbreak
