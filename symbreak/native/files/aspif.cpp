#include "aspif.hpp"

#include <algorithm>

#include "messages.hpp"
#include "scan.hpp"

namespace symbreak {
namespace {

// Tables are indexed by atom, so an atom's number may exceed the text's length in bytes by at most so much.
constexpr int64_t kAtomSlack = 1 << 20;

class AspifReader {
 public:
  explicit AspifReader(std::string_view text)
      : text_(text), most_atoms_(kAtomSlack + static_cast<int64_t>(text.size())) {}

  Program read() {
    header();
    while (next_line()) {
      program_.end = at_;
      const int32_t type = number("a type of statement from 0 to 10", 0, 10);
      statement(type);
      end_line();
      if (type != 0) continue;
      if (next_line()) fail(line_, "the program has several steps, and symbreak takes only one");
      return std::move(program_);
    }
    fail(line_, "the program lacks its closing 0, so it may be cut short");
  }

 private:
  void header() {
    next_line();
    if (word() != "asp") fail(line_, "expected the header 'asp 1 0 0'");
    number("version 1 of aspif", 1, 1);
    number("version 1.0 of aspif", 0, 0);
    natural();
    for (std::string_view tag; !(tag = word()).empty();) {
      if (tag != "incremental") fail(line_, "the header has the unknown tag " + quoted(tag));
    }
  }

  void statement(int32_t type) {
    switch (type) {
      case 1:
        return rule();
      case 2: {
        auto& terms = program_.costs[integer()];
        return repeat([&] { terms.push_back({literal(), integer()}); });
      }
      case 3:
        return repeat([&] { atom(); });
      case 4:
        return output();
      case 5:
        program_.inputs.push_back(atom());
        if (number("an external's value from 0 to 3", 0, 3) < 2)
          program_.open.push_back(program_.inputs.back());
        return;
      case 6:
        return observe();
      case 7:
        number("a heuristic's modifier from 0 to 5", 0, 5), atom(), integer(), natural();
        return repeat([&] { literal(); });
      case 8:
        natural(), natural();
        return observe();
      case 9:
        return theory();
      case 10:
        at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
    }
  }

  void rule() {
    Program& p = program_;
    p.is_choice.push_back(number("a type of head, 0 or 1", 0, 1));
    auto& heads = p.heads.literals;
    repeat([&] { heads.push_back(atom()); });
    const auto first = heads.begin() + p.heads.starts.back();
    std::sort(first, heads.end());
    heads.erase(std::unique(first, heads.end()), heads.end());
    p.heads.end_clause();
    const bool is_weighted = number("a type of body, 0 or 1", 0, 1);
    int32_t bound = is_weighted ? integer() : 0;
    repeat([&] {
      p.bodies.literals.push_back(literal());
      p.weights.push_back(is_weighted ? number("a weight that is not negative", 0, INT32_MAX) : 1);
      bound += !is_weighted;
    });
    p.bodies.end_clause();
    p.bounds.push_back(bound);
    p.is_weighted.push_back(is_weighted);
  }

  void output() {
    const std::string_view name = string();
    int32_t count = 0, last = 0;
    repeat([&] { last = literal(), ++count; });
    if (count == 1 && last > 0) program_.shown.emplace_back(last, name);
  }

  void theory() {
    const auto terms = [&] { repeat([&] { natural(); }); };
    const int32_t type = number("a type of theory statement from 0 to 6", 0, 6);
    if (type == 3) fail(line_, "no theory statement has the type 3");
    if (type < 5) {
      natural();
    } else if (const int32_t own = counted_in(number("an atom or 0", 0, INT32_MAX))) {
      program_.inputs.push_back(own);
    }
    if (type == 0) integer();
    if (type == 1) string();
    if (type == 2) number("a term or a kind of tuple", -3, INT32_MAX), terms();
    if (type == 4) terms(), observe();
    if (type >= 5) natural(), terms();
    if (type == 6) natural(), natural();
  }

  void observe() {
    repeat([&] { program_.observed.push_back(literal()); });
  }

  template <class Read>
  void repeat(Read read_one) {
    for (int32_t left = number("a count", 0, INT32_MAX); left > 0; --left) read_one();
  }

  int32_t natural() { return number("a number that is not negative", 0, INT32_MAX); }
  int32_t integer() { return number("a number of 32 bits", INT32_MIN, INT32_MAX); }
  int32_t atom() { return counted_in(number("an atom", 1, INT32_MAX)); }

  int32_t literal() {
    const int32_t value = number("a literal", -INT32_MAX, INT32_MAX);
    if (value == 0) fail(line_, "expected a literal, but found '0'");
    return counted_in(value);
  }

  int32_t counted_in(int32_t literal) {
    program_.atoms = std::max(program_.atoms, std::abs(literal));
    if (program_.atoms > most_atoms_) {
      fail(line_, "atom " + std::to_string(program_.atoms) + " is above the limit of " +
                      std::to_string(most_atoms_) + " for a program of this size");
    }
    return literal;
  }

  int32_t number(const char* what, int64_t least, int64_t most) {
    const std::string_view found = word();
    const bool is_negative = found.starts_with('-');
    if (const auto magnitude = parse_natural(found.substr(is_negative));
        magnitude && *magnitude <= UINT32_MAX) {
      const int64_t value = static_cast<int64_t>(*magnitude) * (is_negative ? -1 : 1);
      if (least <= value && value <= most) return static_cast<int32_t>(value);
    }
    fail(line_, std::string("expected ") + what + ", but " +
                    (found.empty() ? "the line ends" : "found " + quoted(found)));
  }

  // Its length, one blank, and so many bytes.
  std::string_view string() {
    const auto length = static_cast<size_t>(number("a string's length", 0, INT32_MAX));
    if (length >= text_.size() - at_) fail(line_, "the text ends within a string, so it may be cut short");
    const std::string_view found = text_.substr(at_ + 1, length);
    if (text_[at_] != ' ') fail(line_, "expected a blank after a string's length");
    at_ += length + 1;
    line_ += static_cast<uint64_t>(std::ranges::count(found, '\n'));
    return found;
  }

  // Empty at the end of a line.
  std::string_view word() {
    while (at_ < text_.size() && is_space(text_[at_]) && !is_line_end(text_[at_])) ++at_;
    const size_t start = at_;
    while (at_ < text_.size() && !is_space(text_[at_]) && text_[at_] != kCtrlZ) ++at_;
    return text_.substr(start, at_ - start);
  }

  void end_line() {
    if (const auto rest = word(); !rest.empty())
      fail(line_, "found " + quoted(rest) + " after the statement");
  }

  // Whether there is another statement.
  bool next_line() {
    for (; at_ < text_.size() && is_space(text_[at_]); ++at_) {
      line_ += is_line_end(text_[at_]) && text_.substr(at_, 2) != "\r\n";
    }
    return at_ < text_.size() && text_[at_] != kCtrlZ;
  }

  const std::string_view text_;
  const int64_t most_atoms_;
  size_t at_ = 0;
  uint64_t line_ = 1;
  Program program_;
};

}  // namespace

Program read_aspif(std::string_view text) { return AspifReader(text).read(); }

}  // namespace symbreak
