// A DIMACS parser that is fed chunks. Where the chunks are cut never changes the result.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lines.hpp"
#include "symbreak/native/formula/cnf.hpp"

namespace symbreak {

struct Dimacs {
  Cnf cnf;
  std::string comments;  // those before the first clause and all projection lines, each ended by '\n'
  std::vector<std::string> warnings;
  bool projected = false;
};

// Both methods throw std::invalid_argument with the line and the cause. A reader serves one file.
class Reader {
 public:
  void feed(std::string_view chunk);
  Dimacs finish();

 private:
  // What the next byte continues.
  enum class State { kBetweenWords, kWord, kComment, kHeader, kTitle };

  // Each consumes what it can of [next, end), and returns where it stopped.
  const char* read_literals(const char* next, const char* end);
  const char* read_separator(const char* next);
  const char* read_word(const char* next, const char* end);
  const char* read_rest_of_line(const char* next, const char* end);

  void take_word();
  void take_number(bool negative, uint64_t value);
  void take_other_word(bool starts_line);
  void take_line();

  void make_room(size_t bytes);
  void check_size() const;
  void close_last_clause();
  void compare_with_header();

  bool clause_open() const { return result_.cnf.literals.size() > result_.cnf.starts.back(); }
  bool before_clauses() const { return result_.cnf.literals.empty() && result_.cnf.size() == 0; }

  Dimacs result_;
  std::optional<Header> header_;
  State state_ = State::kBetweenWords;
  std::string text_;  // the word or line read so far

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
