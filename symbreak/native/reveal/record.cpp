#include "record.hpp"

#include <array>

namespace symbreak {
namespace {

void add_in_dimacs(Cnf& rows, std::span<const Lit> literals, const Numbering& numbering) {
  for (Lit l : literals) rows.literals.push_back(numbering.dimacs(l));
  rows.variables = numbering.declared();
  rows.end_clause();
}

}  // namespace

void Replaced::add_aliases(const std::vector<Lit>& images, const Numbering& numbering) {
  for (Lit l = 0; l < length(images); l += 2) {
    if (images[l] != l) add_in_dimacs(aliases, std::array{l, images[l]}, numbering);
  }
}

void Replaced::add_module(const Verdict& verdict, const Clauses& all, const Numbering& numbering) {
  for (int c : verdict.clauses) add_in_dimacs(clauses, all[c], numbering);
  for (const Constraint& constraint : verdict.description.constraints) {
    if (constraint.role == Role::parity) {
      std::vector<Lit> row;
      for (const Term& term : constraint.terms) row.push_back(term.literal);
      row[0] = negated_if(constraint.value == 0, row[0]);
      add_in_dimacs(parities, row, numbering);
    } else {
      for (const Term& term : constraint.terms) sums.add_term(term.weight, numbering.dimacs(term.literal));
      sums.end_row(Relation::at_least, constraint.value);
    }
  }
  add_in_dimacs(definitions, verdict.definitions, numbering);
  ends.add(std::array{length(clauses), length(sums), length(parities)});
}

}  // namespace symbreak
