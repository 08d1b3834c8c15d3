// The rows of the DIMACS family that are not plain clauses.
#include <stdexcept>

#include "messages.hpp"
#include "reader.hpp"
#include "scan.hpp"

namespace symbreak {
namespace {

// The length of a mark such as `m0m`: an XOR line of early CryptoMiniSat, with the number of its matrix.
// Its parser took both kinds of line alike until commit 7cca4c752 of 2009 dropped the notation.
size_t matrix_mark(std::string_view word) {
  const size_t last = word.starts_with('m') ? word.find('m', 1) : word.npos;
  return last != word.npos && parse_natural(word.substr(1, last - 1)) ? last + 1 : 0;
}

}  // namespace

// The letter that starts a row.
bool Reader::take_mark() {
  const Format format = result_.format;
  if (text_ == "w" && !has_literals() && next_ == Next::kLiteral &&
      (format == Format::cnf_plus || row_ == Row::kHard)) {
    row_ = Row::kTerms;
    next_ = Next::kTerm;
    return true;
  }
  if (clause_open() || (title_line_ && !header_)) return false;
  if (text_ == "h" && (is_weighted(format) || !header_)) {
    if (!is_weighted(format)) {
      if (!could_be_weighted())
        fail(line_, "an 'h' line marks WCNF, but a clause above it has no weight, or a negative one");
      reread_as_weighted();
    }
    take_h();
  } else if (text_ == "a" && (format == Format::icnf || (format == Format::dimacs && result_.cnf.size() > 0 &&
                                                         result_.parities.size() == 0))) {
    // QDIMACS has its quantifiers above all clauses, so these are assumptions. iCNF declares no counts.
    header_ = Header{0, 0, result_.format = Format::icnf};
    row_ = Row::kCall;
  } else if (text_ == "k" && format == Format::knf) {
    row_ = Row::kAtLeast;
    next_ = Next::kLeadingBound;
  } else if (format == Format::dimacs && starts_xor(text_)) {
    row_ = Row::kParity;
    if (text_.size() > 1) take_literal(std::string_view(text_).substr(1));
  } else if (const size_t mark = format == Format::dimacs ? matrix_mark(text_) : 0) {
    if (!std::exchange(saw_matrix_, true)) {
      result_.warnings.push_back(at_line(
          line_, "took the lines that start like " + quoted(text_.substr(0, mark)) + " as XOR lines"));
    }
    row_ = Row::kParity;
    if (text_.size() > mark) take_literal(std::string_view(text_).substr(mark));
  } else {
    return false;
  }
  return true;
}

bool Reader::take_relation() {
  if (text_ != "<=" && text_ != ">=") return false;
  if (next_ != Next::kLiteral && next_ != Next::kTerm) return false;
  if (result_.format != Format::cnf_plus && !is_weighted(result_.format)) return false;
  if (row_ == Row::kSoft)
    fail(line_, "soft cardinality constraints are not supported; give it the top weight");
  if (is_weighted(result_.format)) result_.format = Format::wcnf_plus;
  relation_ = text_ == "<=" ? Relation::at_most : Relation::at_least;
  next_ = Next::kClosingBound;
  return true;
}

// A number that is no literal.
bool Reader::take_row_number() {
  if (next_ == Next::kLiteral) {
    // What has a decimal point, or is too large for a variable, can only be a weight.
    if (header_ || title_line_ || clause_open()) return false;
    const bool is_float =
        text_.find('.') != text_.npos && parse_weight(text_, line_) && (named_wcnf_ || text_.back() == '0');
    if (!is_float && parse_natural(text_).value_or(0) <= kMaxVariable) return false;
    if (!could_be_weighted()) return false;
    reread_as_weighted();
  }
  const std::string_view word = text_;
  const size_t star = next_ == Next::kTerm ? word.find('*') : word.size();
  auto number = star == word.npos ? std::nullopt : parse_weight(word.substr(0, star), line_);
  if (!number) return false;
  if (next_ == Next::kWeight) {
    if (*number < 0)
      fail(line_, "the weight " + quoted(word) + " is negative; each clause starts with its weight");
    take_weight(std::move(*number));
  } else if (next_ == Next::kLeadingBound) {
    lead_ = std::move(*number);
    next_ = Next::kLiteral;
  } else if (next_ == Next::kTerm) {
    result_.sums.weights.push_back(std::move(*number));
    take_literal(word.substr(star + 1));
  } else {
    end_sum(std::move(*number));
  }
  return true;
}

void Reader::take_h() {
  saw_h_ = true;
  row_ = Row::kHard;
  next_ = Next::kLiteral;
}

void Reader::take_weight(Integer weight) {
  const bool hard = result_.top && weight >= *result_.top;
  if (hard && !above_top_line_ && weight != *result_.top) above_top_line_ = line_;
  row_ = hard ? Row::kHard : Row::kSoft;
  next_ = Next::kLiteral;
  lead_ = std::move(weight);
}

// A literal that is only a part of the word.
void Reader::take_literal(std::string_view word) {
  const bool negative = word.starts_with('-');
  const uint64_t value = parse_natural(word.substr(negative)).value_or(0);
  if (value == 0) fail(line_, "expected a literal in " + quoted(text_) + odd_character(text_));
  take_number(negative, value);
}

void Reader::end_row() {
  if (row_ == Row::kAtLeast) return end_sum(std::move(lead_));
  if (row_ == Row::kSoft) {
    move_open_literals(result_.costs->clauses);
    result_.costs->clauses.end_clause();
    result_.costs->weights.push_back(std::move(lead_));
  } else if (row_ == Row::kParity) {
    if (!has_literals()) fail(line_, "an XOR line has no literals; solvers differ on what that means");
    move_open_literals(result_.parities);
    result_.parities.end_clause();
  } else {
    if (row_ == Row::kCall) result_.calls.push_back(result_.cnf.size());
    result_.cnf.end_clause();
  }
  expect_row();
}

void Reader::end_sum(Integer bound) {
  Sums& sums = result_.sums;
  move_open_literals(sums.rows);
  sums.weights.resize(sums.rows.literals.size(), 1);
  sums.end_row(relation_, std::move(bound));
  expect_row();
}

void Reader::move_open_literals(Cnf& rows) {
  std::vector<int32_t>& open = result_.cnf.literals;
  const size_t start = result_.cnf.starts.back();
  for (size_t k = start; k < open.size(); ++k) rows.literals.push_back(open[k]);
  open.resize(start);
}

// Only before the first row.
void Reader::set_format(Format format) {
  result_.format = format;
  result_.sums = Sums();
  result_.costs = is_weighted(format) ? std::optional(Costs()) : std::nullopt;
  relation_ = Relation::at_least;
  saw_h_ = false;
  expect_row();
}

void Reader::expect_row() {
  row_ = Row::kClause;
  next_ = is_weighted(result_.format) ? Next::kWeight : Next::kLiteral;
}

std::string Reader::unexpected_word(bool starts_line) const {
  const bool at_weight = next_ == Next::kWeight || (named_wcnf_ && !header_ && !clause_open());
  if (next_ == Next::kLiteral && !at_weight) return not_a_literal(text_, starts_line || !clause_open());
  const std::string wanted = at_weight              ? "'h' or a whole number as the weight"
                             : next_ == Next::kTerm ? "WEIGHT*LITERAL, '<=' or '>='"
                                                    : "a whole number as the bound";
  return "expected " + wanted + ", found " + quoted(text_) + odd_character(text_);
}

// Whether the numbers that were read as clauses are also soft clauses. A weight of 0 was an empty clause.
bool Reader::could_be_weighted() const {
  const Cnf& cnf = result_.cnf;
  for (size_t i = 0; i < cnf.size(); ++i) {
    if (cnf[i].empty() ? ++i == cnf.size() : cnf[i][0] < 0) return false;
  }
  return result_.parities.size() == 0;
}

void Reader::refuse_negative_weights() const {
  for (size_t i = 0; i < result_.cnf.size(); ++i) {
    const auto clause = result_.cnf[i];
    if (clause.empty()) {
      ++i;
    } else if (clause[0] < 0) {
      throw std::invalid_argument("clause " + std::to_string(i + 1) + ": the weight '" +
                                  std::to_string(clause[0]) +
                                  "' is negative; in WCNF each clause starts with 'h' or its weight");
    }
  }
}

void Reader::reread_as_weighted() {
  const Cnf read = std::exchange(result_.cnf, Cnf());
  set_format(Format::wcnf);
  Costs& costs = *result_.costs;
  for (size_t i = 0; i < read.size(); ++i) {
    const bool weightless = read[i].empty();
    costs.weights.emplace_back(weightless ? 0 : read[i][0]);
    const auto clause = weightless ? read[++i] : read[i].subspan(1);
    costs.clauses.literals.insert(costs.clauses.literals.end(), clause.begin(), clause.end());
    costs.clauses.end_clause();
  }
  result_.cnf.variables = highest_variable(costs.clauses);
}

void Reader::settle_headerless() {
  if (is_weighted(result_.format)) {
    if (saw_h_ || named_wcnf_) return;
    result_.warnings.push_back(
        "no header and no 'h' line; read as WCNF, since a first number is no variable");
    return;
  }
  if (named_wcnf_) refuse_negative_weights();
  const bool ambiguous = could_be_weighted();
  if (ambiguous && named_wcnf_) return reread_as_weighted();
  result_.warnings.push_back(
      "no 'p cnf' header; found " + counted(result_.cnf.variables, "variable") + " and " +
      counted(rows(), "clause") +
      (ambiguous ? "; if the first numbers are weights, add a 'p wcnf' header or name the file *.wcnf" : ""));
}

}  // namespace symbreak
