#include "reader.hpp"

#include <algorithm>
#include <stdexcept>

#include "messages.hpp"
#include "scan.hpp"

namespace symbreak {
namespace {

// Longer words and headers are refused at once, so that a wrong file is not read to its end.
constexpr size_t kLongestWord = 64;
constexpr size_t kLongestTerm = kMaxDigits + kLongestWord;  // where a weight may stand
constexpr size_t kLongestHeader = 4096;

// Grows towards the size that the header suggests, which saves copying, but never far beyond the content.
template <typename T>
void reserve_towards(std::vector<T>& items, size_t extra, double suggested) {
  const size_t needed = items.size() + extra;
  if (needed <= items.capacity()) return;
  items.reserve(static_cast<size_t>(std::clamp(suggested + extra, 1.5 * needed, 8.0 * needed)));
}

}  // namespace

void Reader::feed(std::string_view chunk) {
  make_room(chunk.size());
  const char* next = chunk.data();
  const char* const end = next + chunk.size();
  while (next != end) {
    if (state_ == State::kBetweenWords) {
      const bool only_clauses = row_ == Row::kClause && next_ == Next::kLiteral;
      next = only_clauses ? read_literals<true>(next, end) : read_literals<false>(next, end);
      if (next != end) next = read_separator(next);
    } else if (state_ == State::kWord) {
      next = read_word(next, end);
    } else {
      next = read_rest_of_line(next, end);
    }
  }
  result_.check_size(line_, chunk.size());
}

// The fast path: plain literals, each followed by one space or line end. All else is left to take_word().
template <bool kOnlyClauses>
const char* Reader::read_literals(const char* next, const char* end) {
  if (ended_ || (title_line_ && !header_)) return next;
  constexpr ptrdiff_t kLookahead = 10;  // a sign, eight digits and a separator
  Cnf& cnf = result_.cnf;
  const uint32_t highest = static_cast<uint32_t>(cnf.variables);
  while (end - next >= kLookahead) {
    if (!kOnlyClauses && next_ != Next::kLiteral) {
      const char* const after = read_weight(next, end);
      if (after == next) break;
      next = after;
      continue;
    }
    const bool negative = *next == '-';
    const auto [value, length] = leading_digits(next + negative);
    const char* const after = next + negative + length;
    if (length == 0 || value > highest || (*after != ' ' && !is_line_end(*after))) break;
    if (value != 0) {
      cnf.literals.push_back(static_cast<int32_t>(value) * (1 - 2 * negative));
      literal_line_ = line_;
    } else if (negative) {
      break;
    } else if constexpr (kOnlyClauses) {
      cnf.end_clause();
    } else {
      end_row();
    }
    word_line_ = line_;
    line_ += *after != ' ';
    after_cr_ = *after == '\r';
    next = after + 1;
  }
  return next;
}

// The fast path of WCNF: `h` or a weight that fits a word, and one space.
const char* Reader::read_weight(const char* next, const char* end) {
  if (next_ != Next::kWeight) return next;
  const bool hard = *next == 'h';
  const char* const last = next + std::min<ptrdiff_t>(end - next - 1, 18);
  const char* after = next + hard;
  int64_t weight = 0;
  while (!hard && after != last && is_digit(*after)) weight = 10 * weight + (*after++ - '0');
  if (after == next || *after != ' ') return next;
  if (hard) {
    take_h();
  } else {
    take_weight(weight);
  }
  word_line_ = literal_line_ = line_;
  after_cr_ = false;
  return after + 1;
}

const char* Reader::read_separator(const char* next) {
  const char c = *next;
  line_ += c == '\r' || (c == '\n' && !after_cr_);
  after_cr_ = c == '\r';
  if (c == kCtrlZ) {
    ended_ = true;
  } else if (!is_space(c)) {
    state_ = c == 'c' && word_line_ != line_ ? State::kComment : State::kWord;
    text_.clear();
    return next;
  }
  return next + 1;
}

const char* Reader::read_word(const char* next, const char* end) {
  const size_t longest = header_ && header_->format == Format::dimacs ? kLongestWord : kLongestTerm;
  for (; next != end; ++next) {
    if (is_space(*next) || *next == kCtrlZ || text_.size() > longest) {
      take_word();
      break;
    }
    if (*next == '\0') fail(line_, kBinary);
    text_ += *next;
  }
  return next;
}

const char* Reader::read_rest_of_line(const char* next, const char* end) {
  const char* const stop = std::find_if(next, end, [](char c) { return is_line_end(c) || c == '\0'; });
  if (state_ != State::kTitle) text_.append(next, stop);
  if (state_ == State::kHeader && text_.size() > kLongestHeader) fail(line_, "the header line is too long");
  if (stop == end) return end;
  // Even in a comment: a block of NULs from a broken copy may have overwritten the clauses after it.
  if (*stop == '\0') fail(line_, kBinary);
  take_line();
  return stop;
}

void Reader::take_word() {
  const bool starts_line = word_line_ != line_;
  word_line_ = line_;
  state_ = State::kBetweenWords;
  if (!ended_ && (take_mark() || take_relation() || take_row_number())) {
    literal_line_ = line_;
    return;
  }
  const bool negative = text_[0] == '-';
  const auto value = parse_natural(std::string_view(text_).substr(negative || text_[0] == '+'));
  // Leading zeros must not let an overlong word pass as two numbers.
  const bool complete = text_.size() <= kLongestWord;
  if ((next_ == Next::kLiteral || ended_) && value &&
      (*value > kMaxVariable || (complete && (*value != 0 || !negative)))) {
    take_number(negative, *value);
  } else {
    take_other_word(starts_line);
  }
}

void Reader::take_number(bool negative, uint64_t value) {
  Cnf& cnf = result_.cnf;
  if (ended_) {
    if (value == 0) return;  // SATLIB's last 0 is no empty clause
    fail(line_, "found " + quoted(text_) + " after the end mark ('%' or Ctrl-Z); remove one or the other");
  }
  if (value > kMaxVariable) fail(line_, "literal " + above_limit(text_));
  if (value == 0) {
    if (title_line_ && !header_) fail(title_line_, title_error_);
    end_row();
    return;
  }
  const auto variable = static_cast<int32_t>(value);
  if (variable > cnf.variables) {
    cnf.variables = variable;
    if (header_ && !excess_line_) excess_line_ = line_;
  }
  cnf.literals.push_back(negative ? -variable : variable);
  literal_line_ = line_;
}

void Reader::take_other_word(bool starts_line) {
  if ((text_ == "c" || text_ == "C") && (starts_line || header_ || rows() > 0 || !clause_open())) {
    state_ = State::kComment;
    text_ = "c";
  } else if ((text_ == "p" || text_ == "P") && starts_line) {
    if (!header_ && !before_clauses()) fail(line_, "the header must come before the clauses");
    state_ = State::kHeader;
    text_.clear();
  } else if (!header_ && rows() == 0) {
    if (!title_line_) {
      title_line_ = line_;
      title_error_ = unexpected_word(starts_line);
    }
    // A title may start like a row.
    result_.cnf = Cnf();
    set_format(Format::dimacs);
    state_ = State::kTitle;
  } else if (text_ == "%" && starts_line) {
    ended_ = true;
  } else {
    fail(line_, unexpected_word(starts_line));
  }
}

void Reader::take_line() {
  if (state_ == State::kHeader) {
    take_header(parse_header(text_, line_));
  } else if (state_ == State::kComment) {
    if (before_clauses()) {
      result_.comments.append(text_).push_back('\n');
    } else if (starts_with_keyword(text_, keywords_)) {
      result_.later_comments.append(text_).push_back('\n');
    }
  }
  state_ = State::kBetweenWords;
}

void Reader::take_header(const Header& header) {
  // Writers of iCNF repeat its header, or put that of DIMACS below it.
  const bool repeats = header.format == Format::icnf || (header.format == Format::dimacs && before_clauses());
  if (result_.format == Format::icnf && repeats) return;
  if (header_) fail(line_, "a second header; a file holds one formula");
  header_ = header;
  result_.declared = result_.cnf.variables = header.variables;
  result_.has_header = true;
  result_.top = header.top;
  set_format(header.format);
  if (title_line_) result_.warnings.push_back(at_line(title_line_, "skipped the text above the header"));
}

void Reader::make_room(size_t bytes) {
  Cnf& cnf = result_.cnf;
  if (!header_ || cnf.size() == 0 || is_weighted(header_->format)) return;
  const auto clauses = static_cast<double>(header_->clauses);
  reserve_towards(cnf.starts, bytes / 2 + 2, clauses);
  reserve_towards(cnf.literals, bytes / 2 + 2, clauses * cnf.literals.size() / cnf.size());
}

Parsed Reader::finish() {
  feed("\n");
  if (title_line_ && !header_) fail(title_line_, title_error_);
  if (!header_ && before_clauses() && !clause_open()) {
    // PySAT writes an empty WCNF as its comments alone.
    if (!named_wcnf_) throw std::invalid_argument(kEmpty);
    if (result_.comments.empty())
      result_.warnings.push_back("the file is empty; took it as a formula without clauses");
  }
  if (clause_open()) close_last_clause();
  if (header_) {
    compare_with_header();
  } else {
    settle_headerless();
  }
  result_.count_variables();
  Parsed result = std::move(result_);
  *this = Reader(named_wcnf_, keywords_);
  return result;
}

// Part of a clause is a stronger constraint than the whole, so only the header can vouch for an open one.
void Reader::close_last_clause() {
  if (next_ != Next::kLiteral)
    fail(literal_line_, "the last constraint has no bound; the file may be cut short");
  if (!header_ || header_->clauses != rows() + 1) {
    fail(literal_line_, rows() == 0 ? "no clause is ended; every clause must end with 0"
                                    : "the last clause has no closing 0; the file may be cut short");
  }
  end_row();
  result_.warnings.push_back(at_line(literal_line_, "the last clause has no closing 0; took it as complete"));
}

void Reader::compare_with_header() {
  if (result_.format == Format::icnf) return;
  if (excess_line_) result_.warn_of_variables(excess_line_, header_->variables, "clause");
  result_.warn_of_count(header_->clauses, rows(), "clause");
  if (above_top_line_) {
    result_.warnings.push_back(
        at_line(above_top_line_, "a weight is above the header's top weight; took all such clauses as hard"));
  }
}

}  // namespace symbreak
