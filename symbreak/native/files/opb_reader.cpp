// The statements of OPB.
#include "opb_reader.hpp"

#include <algorithm>
#include <stdexcept>

#include "messages.hpp"

namespace symbreak {

bool OpbReader::take_symbol(char symbol) {
  if ((symbol == '+' || symbol == '-') && after_ == After::kSign && !negative_) {
    negative_ = symbol == '-';
  } else if (symbol == '+' || symbol == '-') {
    if (after_ != After::kRelation && !start_term()) return false;
    after_ = after_ == After::kRelation ? After::kBoundSign : After::kSign;
    negative_ = symbol == '-';
  } else if (symbol == '*' && (after_ == After::kWeight || after_ == After::kFactor)) {
    after_ = After::kTimes;
  } else if (symbol == '~' && after_ != After::kTilde && start_factor()) {
    after_ = After::kTilde;
  } else if (symbol == ':' && after_ == After::kFirstName) {
    take_label();
  } else if (symbol == ';' && after_ == After::kBound) {
    end_constraint();
  } else if (symbol == ';' && in_objective_ && start_term()) {
    end_objective();
  } else {
    return false;
  }
  return true;
}

bool OpbReader::take_number(Integer number) {
  const bool is_bound = after_ == After::kRelation || after_ == After::kBoundSign;
  if (!is_bound && after_ != After::kSign && !start_term()) return false;
  number_ = negative_ ? -number : std::move(number);
  after_ = is_bound ? After::kBound : After::kWeight;
  return true;
}

bool OpbReader::take_name(std::string_view name) {
  if (after_ == After::kNothing) {
    first_name_ = name;
    after_ = After::kFirstName;
    return true;
  }
  if (!start_factor()) return false;
  const int32_t variable = variables_.named(name, line_);
  factors_.push_back(after_ == After::kTilde ? -variable : variable);
  after_ = After::kFactor;
  return true;
}

bool OpbReader::take_relation(Relation relation, int shift) {
  if (in_objective_ || !start_term()) return false;
  relation_ = relation;
  shift_ = shift;
  after_ = After::kRelation;
  return true;
}

void OpbReader::take_label() {
  after_ = After::kTerms;
  if (first_name_ == "soft") fail(line_, "soft constraints (WBO) are not supported");
  if (first_name_ == "preserved") fail(line_, "a 'preserved:' line is not supported; use --freeze");
  if (first_name_ != "min" && first_name_ != "max") return;
  if (result_.costs) fail(line_, "a second objective; a file holds at most one");
  result_.costs.emplace().maximise = first_name_ == "max";
  in_objective_ = true;
}

void OpbReader::take_comment() {
  in_comment_ = false;
  const bool leading = token_line_ == 0;
  if (leading && !header_ && (header_ = parse_opb_header(comment_, line_))) {
    header_line_ = line_;
    result_.has_header = true;
    result_.has_sizes = comment_.find("intsize=") != comment_.npos;
  } else if (!take_parity() && (leading || starts_with_keyword(comment_, keywords_))) {
    (leading ? result_.comments : result_.later_comments).append(comment_).push_back('\n');
  }
}

// LinPB and ApproxMC-PB write a parity as `* xor x1 ~x2 1`, where the last number is the sum modulo 2.
bool OpbReader::take_parity() {
  std::string_view text = std::string_view(comment_).substr(1);
  if (text.find("xor") == text.npos) return false;
  const std::vector<std::string_view> words = words_of(text.substr(0, text.find(';')));
  if (words.size() < 3 || words[0] != "xor" || (words.back() != "0" && words.back() != "1")) return false;
  const auto literals = std::span(words).subspan(1, words.size() - 2);
  auto name_of = [](std::string_view word) { return word.substr(word.starts_with('~')); };
  if (!std::ranges::all_of(literals, [&](std::string_view word) { return variables_.knows(name_of(word)); }))
    return false;
  Cnf& rows = result_.parities;
  for (std::string_view word : literals)
    rows.literals.push_back(variables_.named(name_of(word), line_) * (word.starts_with('~') ? -1 : 1));
  if (words.back() == "0") rows.literals.back() *= -1;
  rows.end_clause();
  return true;
}

// CNFgen wrote no semicolons until 2023. Nothing else may follow a bound, so the line's end does as well.
void OpbReader::end_without_semicolon() {
  if (!std::exchange(lacks_semicolons_, true))
    result_.warnings.push_back(
        at_line(token_line_, "a constraint has no ';'; took the end of the line for it"));
  end_constraint();
}

// Ends the open term, if there is one. Returns whether a term may start here.
bool OpbReader::start_term() {
  if (after_ == After::kFactor) end_term();
  negative_ = false;
  return after_ == After::kNothing || after_ == After::kTerms;
}

// Supplies a missing coefficient. Returns whether a variable may stand here.
bool OpbReader::start_factor() {
  if (after_ == After::kNothing || after_ == After::kTerms) number_ = 1;
  if (after_ == After::kSign) number_ = negative_ ? -1 : 1;
  return after_ != After::kRelation && after_ != After::kBoundSign && after_ != After::kBound;
}

void OpbReader::end_term() {
  result_.sums.add_term(std::move(number_), variables_.product(factors_, line_));
  factors_.clear();
  after_ = After::kTerms;
}

void OpbReader::end_constraint() {
  number_ += shift_;
  const bool is_clause = end_as_clause();
  if (!is_clause) result_.sums.end_row(relation_, std::move(number_));
  if (!label_.empty()) {
    Labels& labels = is_clause ? result_.clause_labels : result_.sum_labels;
    labels.by_row[(is_clause ? result_.cnf.size() : result_.sums.size()) - 1] = std::exchange(label_, {});
  }
  ++constraints_;
  after_ = After::kNothing;
}

// Most constraints of real files are clauses, which take a third of the memory as such.
bool OpbReader::end_as_clause() {
  Sums& sums = result_.sums;
  const size_t start = sums.rows.starts.back(), stop = sums.weights.size();
  if (relation_ != Relation::at_least || start == stop) return false;
  int64_t bound = 1;
  for (size_t k = start; k < stop; ++k) {
    if (!sums.weights[k].is_small() || std::abs(sums.weights[k].small()) != 1) return false;
    bound -= sums.weights[k].small() < 0;
  }
  if (number_ != bound) return false;
  for (size_t k = start; k < stop; ++k) {
    result_.cnf.literals.push_back(sums.rows.literals[k] * static_cast<int32_t>(sums.weights[k].small()));
  }
  result_.cnf.end_clause();
  sums.rows.literals.resize(start);
  sums.weights.resize(start);
  return true;
}

void OpbReader::end_objective() {
  Sums& sums = result_.sums;
  Costs& costs = *result_.costs;
  const size_t start = sums.rows.starts.back();
  for (size_t k = start; k < sums.weights.size(); ++k) {
    costs.weights.push_back(std::move(sums.weights[k]));
    costs.clauses.literals.push_back(-sums.rows.literals[k]);
    costs.clauses.end_clause();
  }
  sums.rows.literals.resize(start);
  sums.weights.resize(start);
  label_.clear();
  in_objective_ = false;
  after_ = After::kNothing;
}

Parsed OpbReader::finish() {
  const bool ends_line = rest_.empty() && token_line_ != line_;
  feed("\n");
  if (after_ == After::kBound && lacks_semicolons_ && ends_line) end_constraint();
  if (!header_ && token_line_ == 0 && result_.parities.size() == 0) throw std::invalid_argument(kEmpty);
  if (after_ == After::kBound && header_ && header_->clauses == constraints_ + 1) {
    end_constraint();
    result_.warnings.push_back(at_line(token_line_, "the last constraint has no ';'; took it as complete"));
  }
  if (after_ != After::kNothing || !label_.empty())
    fail(token_line_, "the last statement has no ';'; the file may be cut short");
  variables_.settle(result_, header_ ? header_->variables : 0, token_line_);
  result_.check_size(token_line_, 0);
  if (header_ && variables_.count() > header_->variables) {
    result_.warn_of_variables(header_line_, header_->variables, "constraint");
  }
  // Writers differ on whether parities count.
  if (header_ && header_->clauses != constraints_ + result_.parities.size())
    result_.warn_of_count(header_->clauses, constraints_, "constraint");
  result_.declared = header_ ? header_->variables : 0;
  result_.format = Format::opb;
  result_.count_variables();
  Parsed result = std::move(result_);
  *this = OpbReader(keywords_);
  return result;
}

}  // namespace symbreak
