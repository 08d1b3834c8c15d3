// The tokens of OPB.
#include <algorithm>

#include "messages.hpp"
#include "opb_reader.hpp"
#include "scan.hpp"

namespace symbreak {
namespace {

bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }
bool starts_name(char c) { return ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z') || c == '_'; }
bool continues_name(char c) {
  return starts_name(c) || is_digit(c) || std::string_view("[](){}.,^#$'").find(c) != std::string_view::npos;
}

// VeriPB allows a hyphen in a name, and other tools write a minus without blanks. The minus is certain in
// `x1-2x3` and in `a-2*b`.
bool may_be_hyphen(std::string_view name, const char* after) {
  if (!is_digit(*after)) return starts_name(*after);
  while (is_digit(*after)) ++after;
  return *after != '*' && !(name.starts_with('x') && parse_natural(name.substr(1)));
}

}  // namespace

void OpbReader::feed(std::string_view chunk) {
  const auto first = std::find_if(chunk.begin(), chunk.end(), is_blank);
  if (first == chunk.end()) {
    rest_ += chunk;
    return result_.check_size(line_, chunk.size());
  }
  const auto last = std::find_if(chunk.rbegin(), chunk.rend(), is_blank).base();
  read(rest_.append(chunk.begin(), first + 1));
  read({first + 1, last});
  rest_.assign(last, chunk.end());
  result_.check_size(line_, chunk.size());
}

void OpbReader::read(std::string_view text) {
  const char* next = text.data();
  const char* const end = next + text.size();
  while (next != end) {
    const char c = *next;
    if (c == '\0') fail(line_, kBinary);
    if (in_comment_) {
      next = read_comment(next, end);
    } else if (!quoted_.empty()) {
      next = read_quoted(next, end);
    } else if (is_space(c) || c == kCtrlZ) {
      line_ += c == '\r' || (c == '\n' && !after_cr_);
      ++next;
    } else if (c == '*' && (token_line_ != line_ || after_ == After::kNothing)) {
      in_comment_ = true;
      comment_.clear();
    } else {
      if (after_ == After::kBound && token_line_ != line_ && c != ';') end_without_semicolon();
      const char* const after = read_terms(next, end);
      next = after == next ? read_token(next) : after;
      token_line_ = line_;
    }
    after_cr_ = c == '\r' && !in_comment_;
  }
}

// The fast path: terms such as `+3 x12 ` that another term or a relation follows. All else is left to
// read_token().
const char* OpbReader::read_terms(const char* next, const char* end) {
  if (after_ != After::kNothing && after_ != After::kTerms) return next;
  constexpr ptrdiff_t kLookahead = 24;  // two numbers of eight digits, and the marks around them
  while (end - next >= kLookahead && (*next == '+' || *next == '-')) {
    const Digits weight = leading_digits(next + 1);
    const char* name = next + 1 + weight.length;
    if (weight.length == 0 || (*name != ' ' && *name != '*')) break;
    const bool negated = *++name == '~';
    name += negated;
    const Digits number = leading_digits(name + 1);
    const char* const after = name + 1 + number.length;
    if (*name != 'x' || number.length == 0 || name[1] == '0' || *after != ' ') break;
    if (after[1] != '+' && after[1] != '-' && (after[1] < '<' || after[1] > '>')) break;
    const int32_t variable = variables_.numbered(static_cast<int32_t>(number.value));
    result_.sums.add_term(int64_t{weight.value} * (*next == '-' ? -1 : 1), negated ? -variable : variable);
    after_ = After::kTerms;
    next = after + 1;
  }
  return next;
}

const char* OpbReader::read_comment(const char* next, const char* end) {
  const char* const stop = std::find_if(next, end, [](char c) { return is_line_end(c) || c == '\0'; });
  comment_.append(next, stop);
  if (stop != end && *stop != '\0') take_comment();
  return stop;
}

const char* OpbReader::read_token(const char* next) {
  const char c = *next;
  if (after_ == After::kFirstName && c != ':') {
    after_ = After::kTerms;
    take_name(first_name_);
  }
  if (is_digit(c)) return read_number(next);
  if (starts_name(c)) return read_name(next);
  if (c == '@' && after_ == After::kNothing && label_.empty()) return read_label(next);
  if (c == '"') {
    quoted_ = c;
    return next + 1;
  }
  if (c == '<' || c == '=' || c == '>') return read_relation(next);
  if (c == '[' && after_ == After::kNothing) fail(line_, "soft constraints (WBO) are not supported");
  if (c == '!' && next[1] == '=') fail(line_, "the relation '!=' is not supported");
  if (!take_symbol(c)) refuse_word(next);
  return next + 1;
}

const char* OpbReader::read_number(const char* next) {
  const char* stop = next;
  while (is_digit(*stop)) ++stop;
  // In `1e3 x1`, the exponent must not pass for a factor.
  if (continues_name(*stop) && *stop != 'x') {
    while (continues_name(*stop)) ++stop;
    fail(line_, "expected a whole number, found " + quoted({next, stop}));
  }
  if (!take_number(*parse_weight({next, stop}, line_))) refuse_word(next);
  return stop;
}

const char* OpbReader::read_name(const char* next) {
  const char* stop = next;
  // A minus belongs to a name within brackets, or as the sign of an index.
  for (int depth = 0;
       continues_name(*stop) || (*stop == '-' && (depth > 0 || (stop[-1] == '_' && is_digit(stop[1]))));
       ++stop)
    depth += (*stop == '[' || *stop == '(' || *stop == '{') - (*stop == ']' || *stop == ')' || *stop == '}');
  if (*stop == '-' && may_be_hyphen({next, stop}, stop + 1)) {
    fail(line_, "a '-' joins " + quoted({next, stop}) +
                    " to the next word; if it is a hyphen, put the name in double quotes, and if it is a "
                    "minus, put a space before it");
  }
  if (!take_name({next, stop})) refuse_word(next);
  return stop;
}

// The quotes stay part of the name, which may hold blanks.
const char* OpbReader::read_quoted(const char* next, const char* end) {
  const char* const stop =
      std::find_if(next, end, [](char c) { return c == '"' || is_line_end(c) || c == '\0'; });
  quoted_.append(next, stop);
  if (stop == end || *stop == '\0') return stop;
  if (*stop != '"') fail(line_, "the name " + quoted(quoted_) + " has no closing quote");
  const std::string name = std::exchange(quoted_, {}) + '"';
  if (!take_name(name)) refuse_word((name + ' ').c_str());
  return stop + 1;
}

const char* OpbReader::read_label(const char* next) {
  const char* stop = next;
  while (!is_blank(*stop)) ++stop;
  label_.assign(next, stop);
  return stop;
}

const char* OpbReader::read_relation(const char* next) {
  const char* stop = next;
  while (*stop == '<' || *stop == '=' || *stop == '>') ++stop;
  const std::string_view text(next, stop);
  const int shift = (text == ">") - (text == "<");
  if (!shift && text != ">=" && text != "<=" && text != "=" && text != "==") {
    fail(line_, "the relation " + quoted(text) + " is not supported");
  }
  const Relation relation = *next == '>'   ? Relation::at_least
                            : *next == '<' ? Relation::at_most
                                           : Relation::equal;
  if (!take_relation(relation, shift)) refuse_word(next);
  return stop;
}

void OpbReader::refuse_word(const char* start) const {
  const char* stop = start + 1;
  while (!is_blank(*stop)) ++stop;
  std::string wanted = in_objective_ ? "a term or the objective's ';'" : "a term or a relation";
  if (after_ == After::kSign) wanted = "a coefficient or a variable";
  if (after_ == After::kWeight || after_ == After::kTimes || after_ == After::kTilde) wanted = "a variable";
  if (after_ == After::kRelation || after_ == After::kBoundSign) wanted = "a whole number as the bound";
  if (after_ == After::kBound) wanted = "';' after the bound";
  fail(line_, "expected " + wanted + ", found " + quoted({start, stop}) + odd_character({start, stop}));
}

}  // namespace symbreak
