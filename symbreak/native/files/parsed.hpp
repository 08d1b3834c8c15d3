// What a reader makes of a file, and the checks that all readers share.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "symbreak/native/formula/problem.hpp"

namespace symbreak {

// As MAX_FILLER in files/sniffing.py.
constexpr size_t kMaxFiller = size_t{128} << 20;

enum class Format : uint8_t { dimacs, knf, cnf_plus, wcnf, wcnf_plus, icnf, opb };

inline bool is_weighted(Format format) { return format == Format::wcnf || format == Format::wcnf_plus; }

// OPB's names: variable first + i is called others[i]. The rest are called x1, x2 and so on, without a gap.
struct Names {
  int32_t first = 1;
  std::vector<std::string> others;
};

// The labels of OPB's rows, such as `@cover`, by the row's index.
struct Labels {
  std::unordered_map<size_t, std::string> by_row;
};

struct Parsed {
  Cnf cnf;
  Sums sums;
  Cnf parities;
  std::optional<Costs> costs;
  std::vector<size_t> calls;  // the rows of `cnf` that are iCNF's lines of assumptions

  Format format = Format::dimacs;
  bool has_header = false;
  bool has_sizes = false;      // OPB's header has `#equal=` and `intsize=`
  std::optional<Integer> top;  // the header's third number, which in WCNF is the top weight
  Names names;
  int32_t products = 0;  // so many of the highest variables stand for products

  int32_t declared = 0;  // the header's count of variables
  Labels clause_labels, sum_labels;

  // Those before the first row, and the later ones that start with a keyword. Each is ended by '\n'.
  std::string comments, later_comments;
  std::vector<std::string> warnings;

  size_t items = 0;       // the literals and rows at the last check_size()
  size_t idle_bytes = 0;  // how much text has been fed since they last grew

  // After each chunk of so many bytes. Throws the error for that line if a part has outgrown kMaxSize, or if
  // the kept comments or a stretch without rows have outgrown kMaxFiller.
  void check_size(uint64_t line, size_t bytes);
  void warn_of_count(uint64_t declared, uint64_t found, const std::string& noun);
  void warn_of_variables(uint64_t line, int32_t declared, const std::string& noun);
  // Sets the count of variables of each part but the clauses to the highest that it uses.
  void count_variables();
};

int32_t highest_variable(const Cnf& rows);

// A weight or a bound, or nothing if the word is no whole number. PySAT writes those as `2.0` too. Throws the
// error for that line if it is too long.
std::optional<Integer> parse_weight(std::string_view word, uint64_t line);

}  // namespace symbreak
