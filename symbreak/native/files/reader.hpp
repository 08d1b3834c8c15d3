// A parser of DIMACS and its kin: `x` lines, KNF, cnf+, WCNF and iCNF. It is fed chunks, and where they are
// cut never changes the result.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lines.hpp"
#include "parsed.hpp"

namespace symbreak {

// Both methods throw std::invalid_argument with the line and the cause. A reader serves one file.
class Reader {
 public:
  // `named_wcnf` settles a file that has no header and is well formed both as DIMACS and as WCNF.
  Reader(bool named_wcnf, Keywords keywords) : named_wcnf_(named_wcnf), keywords_(std::move(keywords)) {}

  void feed(std::string_view chunk);
  Parsed finish();

 private:
  // What the next byte continues.
  enum class State { kBetweenWords, kWord, kComment, kHeader, kTitle };
  // What the open row is. Its literals gather behind the last clause, and move when it ends as something
  // else.
  enum class Row { kClause, kHard, kSoft, kParity, kAtLeast, kTerms, kCall };
  // What the next word is.
  enum class Next { kLiteral, kWeight, kLeadingBound, kTerm, kClosingBound };

  // Each consumes what it can of [next, end), and returns where it stopped.
  template <bool kOnlyClauses>
  const char* read_literals(const char* next, const char* end);
  const char* read_weight(const char* next, const char* end);
  const char* read_separator(const char* next);
  const char* read_word(const char* next, const char* end);
  const char* read_rest_of_line(const char* next, const char* end);

  void take_word();
  void take_number(bool negative, uint64_t value);
  void take_other_word(bool starts_line);
  void take_line();
  void take_header(const Header& header);

  // The rows that are not plain clauses, in reader_rows.cpp. Those that return a bool tell if the word was
  // theirs.
  bool take_mark();
  bool take_relation();
  bool take_row_number();
  void take_h();
  void take_weight(Integer weight);
  void take_literal(std::string_view word);
  void end_row();
  void end_sum(Integer bound);
  void move_open_literals(Cnf& rows);
  void set_format(Format format);
  void expect_row();
  std::string unexpected_word(bool starts_line) const;
  bool could_be_weighted() const;
  void refuse_negative_weights() const;
  void reread_as_weighted();
  void settle_headerless();

  void make_room(size_t bytes);
  void close_last_clause();
  void compare_with_header();

  bool has_literals() const { return result_.cnf.literals.size() > result_.cnf.starts.back(); }
  bool clause_open() const { return has_literals() || row_ != Row::kClause || next_ == Next::kClosingBound; }
  size_t rows() const {
    return result_.cnf.size() + result_.sums.size() + result_.parities.size() +
           (result_.costs ? result_.costs->size() : 0);
  }
  bool before_clauses() const { return result_.cnf.literals.empty() && rows() == 0; }

  Parsed result_;
  bool named_wcnf_;
  Keywords keywords_;
  std::optional<Header> header_;
  State state_ = State::kBetweenWords;
  std::string text_;  // the word or line read so far

  Row row_ = Row::kClause;
  Next next_ = Next::kLiteral;
  Integer lead_;  // the open row's weight, or its bound in KNF
  Relation relation_ = Relation::at_least;
  bool saw_h_ = false;
  bool saw_matrix_ = false;
  uint64_t above_top_line_ = 0;  // the first line with a weight above the top

  uint64_t line_ = 1;
  uint64_t word_line_ = 0;     // the line of the last word, to tell whether the next one starts a line
  uint64_t literal_line_ = 0;  // the line of the last literal
  uint64_t excess_line_ = 0;   // the first line with a variable above the header's count
  bool after_cr_ = false;      // so that CR LF counts as one line end
  bool ended_ = false;         // by SATLIB's `%` or by Ctrl-Z

  // Words are a title only if a header follows. Until then, the error that they would be is held back.
  uint64_t title_line_ = 0;
  std::string title_error_;
};

}  // namespace symbreak
