#include "format.hpp"
#include "print.hpp"

namespace symbreak {
namespace {

void print_name(Printer& out, int32_t variable, const Names& names) {
  const auto index = static_cast<size_t>(variable - names.first);
  if (index < names.others.size()) {
    out.text(names.others[index]);
    out.text(" ");
  } else {
    out.text("x");
    out.literal(variable < names.first ? variable : variable - static_cast<int32_t>(names.others.size()));
  }
}

void print_term(Printer& out, const Integer& weight, int32_t literal, const Names& names) {
  if (weight >= 0) out.text("+");
  out.integer(weight);
  out.text(" ");
  if (literal < 0) out.text("~");
  print_name(out, std::abs(literal), names);
}

void print_label(Printer& out, const Labels& labels, size_t row) {
  if (const auto found = labels.by_row.find(row); found != labels.by_row.end()) {
    out.text(found->second);
    out.text(" ");
  }
}

// A clause is written without `~`, which the linear OPB of the competitions lacks.
int64_t bound_of(std::span<const int32_t> clause) {
  return 1 - std::ranges::count_if(clause, [](int32_t literal) { return literal < 0; });
}

Integer magnitude_of(const Integer& number) { return number < 0 ? -number : number; }

}  // namespace

size_t format_opb(const Cnf& cnf, size_t start, const Names& names, const Labels& labels, std::string& text) {
  return print_rows(cnf, start, text, [&](Printer& out, size_t i) {
    print_label(out, labels, i);
    for (int32_t literal : cnf[i]) {
      out.text({literal < 0 ? "-1 " : "+1 ", 3});
      print_name(out, std::abs(literal), names);
    }
    out.relation(Relation::at_least, bound_of(cnf[i]));
    out.text(" ;\n");
  });
}

size_t format_opb(const Sums& sums, size_t start, const Names& names, const Labels& labels,
                  std::string& text) {
  return print_rows(sums.rows, start, text, [&](Printer& out, size_t i) {
    print_label(out, labels, i);
    for (size_t k = sums.rows.starts[i]; k < sums.rows.starts[i + 1]; ++k) {
      print_term(out, sums.weights[k], sums.rows.literals[k], names);
    }
    out.relation(sums.relations[i], sums.bounds[i]);
    out.text(" ;\n");
  });
}

size_t format_opb_parities(const Cnf& parities, size_t start, const Names& names, std::string& text) {
  return print_rows(parities, start, text, [&](Printer& out, size_t i) {
    out.text("* xor ");
    for (int32_t literal : parities[i]) print_name(out, std::abs(literal), names);
    out.text(bound_of(parities[i]) % 2 ? "1\n" : "0\n");
  });
}

size_t format_opb_objective(const Costs& costs, size_t start, const Names& names, std::string& text) {
  return print_rows(costs.clauses, start, text, [&](Printer& out, size_t i) {
    for (int32_t literal : costs.clauses[i]) print_term(out, costs.weights[i], -literal, names);
  });
}

Integer greatest_row_sum(const Cnf& cnf) {
  int64_t greatest = 0;
  for (size_t i = 0; i < cnf.size(); ++i) {
    greatest = std::max<int64_t>(greatest, std::ssize(cnf[i]) + std::abs(bound_of(cnf[i])));
  }
  return greatest;
}

Integer greatest_row_sum(const Sums& sums) {
  Integer greatest;
  for (size_t i = 0; i < sums.size(); ++i) {
    Integer sum = magnitude_of(sums.bounds[i]);
    for (size_t k = sums.rows.starts[i]; k < sums.rows.starts[i + 1]; ++k)
      sum += magnitude_of(sums.weights[k]);
    if (sum > greatest) greatest = sum;
  }
  return greatest;
}

Integer greatest_row_sum(const Costs& costs) {
  Integer sum;
  for (const Integer& weight : costs.weights) sum += magnitude_of(weight);
  return sum;
}

}  // namespace symbreak
