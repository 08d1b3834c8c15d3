// The parts of a problem to text. Each function sets `text` to row `start` and as many more as make a chunk,
// and returns the next row. `lead` starts each line.
#pragma once

#include <string>

#include "parsed.hpp"

namespace symbreak {

size_t format_clauses(const Cnf& cnf, size_t start, std::string_view lead, std::string& text);
size_t format_soft_clauses(const Costs& costs, size_t start, std::string& text);
// The sums are at-least constraints with weights of 1.
size_t format_knf(const Sums& sums, size_t start, std::string& text);
// No sum is an equation.
size_t format_cnf_plus(const Sums& sums, size_t start, std::string_view lead, std::string& text);

size_t format_opb(const Cnf& cnf, size_t start, const Names& names, const Labels& labels, std::string& text);
size_t format_opb(const Sums& sums, size_t start, const Names& names, const Labels& labels,
                  std::string& text);
// As comments that start with `* xor`.
size_t format_opb_parities(const Cnf& parities, size_t start, const Names& names, std::string& text);
// Only the terms, without `min:` and `;`. Each clause has one literal.
size_t format_opb_objective(const Costs& costs, size_t start, const Names& names, std::string& text);

// What the `intsize=` of an OPB header must hold: the greatest sum of the magnitudes of the numbers in a row.
Integer greatest_row_sum(const Cnf& cnf);
Integer greatest_row_sum(const Sums& sums);
Integer greatest_row_sum(const Costs& costs);

}  // namespace symbreak
