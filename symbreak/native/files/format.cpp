#include "format.hpp"

#include "print.hpp"

namespace symbreak {

size_t format_clauses(const Cnf& cnf, size_t start, std::string_view lead, std::string& text) {
  return print_rows(cnf, start, text, [&](Printer& out, size_t i) {
    if (!lead.empty()) out.text(lead);
    out.clause(cnf[i]);
  });
}

size_t format_soft_clauses(const Costs& costs, size_t start, std::string& text) {
  return print_rows(costs.clauses, start, text, [&](Printer& out, size_t i) {
    out.integer(costs.weights[i]);
    out.text(" ");
    out.clause(costs.clauses[i]);
  });
}

size_t format_knf(const Sums& sums, size_t start, std::string& text) {
  return print_rows(sums.rows, start, text, [&](Printer& out, size_t i) {
    out.text("k ");
    out.integer(sums.bounds[i]);
    out.text(" ");
    out.clause(sums.rows[i]);
  });
}

size_t format_cnf_plus(const Sums& sums, size_t start, std::string_view lead, std::string& text) {
  return print_rows(sums.rows, start, text, [&](Printer& out, size_t i) {
    const std::span weights(sums.weights.data() + sums.rows.starts[i], sums.rows[i].size());
    const bool weighted = std::ranges::any_of(weights, [](const Integer& weight) { return weight != 1; });
    out.text(lead);
    if (weighted) out.text("w ");
    for (size_t k = 0; k < weights.size(); ++k) {
      if (weighted) {
        out.integer(weights[k]);
        out.text("*");
      }
      out.literal(sums.rows[i][k]);
    }
    out.relation(sums.relations[i], sums.bounds[i]);
    out.text("\n");
  });
}

}  // namespace symbreak
