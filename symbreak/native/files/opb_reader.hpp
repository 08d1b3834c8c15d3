// An OPB parser that is fed chunks. Where the chunks are cut never changes the result.
#pragma once

#include "lines.hpp"
#include "opb_variables.hpp"

namespace symbreak {

// Both methods throw std::invalid_argument with the line and the cause. A reader serves one file.
class OpbReader {
 public:
  explicit OpbReader(Keywords keywords) : keywords_(std::move(keywords)) {}

  void feed(std::string_view chunk);
  Parsed finish();

 private:
  // What the statement so far ends with. kTerms is a label, or terms that are all finished.
  enum class After {
    kNothing,
    kFirstName,
    kTerms,
    kSign,
    kWeight,
    kTimes,
    kTilde,
    kFactor,
    kRelation,
    kBoundSign,
    kBound
  };

  // Bytes to tokens, in opb_tokens.cpp. The text ends with a blank, so no token is cut and none reads past
  // it.
  void read(std::string_view text);
  const char* read_terms(const char* next, const char* end);
  const char* read_comment(const char* next, const char* end);
  const char* read_token(const char* next);
  const char* read_number(const char* next);
  const char* read_name(const char* next);
  const char* read_quoted(const char* next, const char* end);
  const char* read_label(const char* next);
  const char* read_relation(const char* next);

  // Tokens to statements, in opb_reader.cpp. Those that return a bool tell whether the token may stand here.
  bool take_symbol(char symbol);
  bool take_number(Integer number);
  bool take_name(std::string_view name);
  bool take_relation(Relation relation, int shift);
  void take_label();
  void take_comment();
  bool take_parity();
  void end_without_semicolon();
  bool start_term();
  bool start_factor();
  void end_term();
  void end_constraint();
  bool end_as_clause();
  void end_objective();
  [[noreturn]] void refuse_word(const char* start) const;

  Keywords keywords_;
  Parsed result_;
  OpbVariables variables_;
  std::optional<Header> header_;
  uint64_t header_line_ = 0;
  uint64_t constraints_ = 0;

  std::string rest_;  // what followed the last blank
  std::string comment_;
  std::string quoted_;  // an open name in quotes, from its first quote on
  bool in_comment_ = false;
  bool lacks_semicolons_ = false;
  bool after_cr_ = false;
  uint64_t line_ = 1;
  uint64_t token_line_ = 0;  // the line of the last token

  // The open statement. Its finished terms gather behind the last of the sums.
  After after_ = After::kNothing;
  std::string first_name_;  // a label if a colon follows, and else a variable
  std::string label_;       // one that starts with @
  bool in_objective_ = false;
  bool negative_ = false;  // the sign before the next number
  Integer number_;         // the open term's weight, or the bound
  std::vector<int32_t> factors_;
  Relation relation_ = Relation::at_least;
  int shift_ = 0;  // what a strict relation adds to the bound
};

}  // namespace symbreak
