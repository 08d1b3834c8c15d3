#include "record.hpp"

#include <array>

namespace symbreak {
namespace {

void add_in_dimacs(Cnf& rows, std::span<const Lit> literals, const Numbering& numbering) {
  for (Lit l : literals) rows.literals.push_back(numbering.dimacs(l));
  rows.variables = numbering.declared();
  rows.end_clause();
}

void add_constraint(Sums& sums, Cnf& parities, const Constraint& constraint, const Numbering& numbering) {
  if (constraint.role == Role::parity) {
    std::vector<Lit> row;
    for (const Term& term : constraint.terms) row.push_back(term.literal);
    if (constraint.value == kBothParities) add_in_dimacs(parities, {}, numbering);
    row[0] = negated_if(constraint.value == 0, row[0]);
    add_in_dimacs(parities, row, numbering);
  } else if (constraint.role == Role::at_least) {
    for (const Term& term : constraint.terms) sums.add_term(term.weight, numbering.dimacs(term.literal));
    sums.rows.variables = numbering.declared();
    sums.end_row(Relation::at_least, constraint.value);
  }
}

}  // namespace

void Replaced::add_aliases(const std::vector<Lit>& images, const Numbering& numbering) {
  for (Lit l = 0; l < length(images); l += 2) {
    if (images[l] != l) add_in_dimacs(aliases, std::array{l, images[l]}, numbering);
  }
}

void Replaced::add_shortened(const Lists& rows, const Numbering& numbering) {
  for (int c = 0; c < rows.size(); ++c) add_in_dimacs(shortened, rows[c], numbering);
}

void Replaced::add_module(const Verdict& verdict, const Clauses& all, const Numbering& numbering) {
  for (int c : verdict.clauses) add_in_dimacs(clauses, all[c], numbering);
  for (const Constraint& constraint : verdict.description.constraints) {
    const std::optional<Lists> rows = as_clauses(constraint);
    if (!rows) add_constraint(sums, parities, constraint, numbering);
    for (int c = 0; rows && c < rows->size(); ++c) {
      Constraint clause{Role::at_least, 1, {}};
      for (Lit l : (*rows)[c]) clause.terms.push_back({l});
      add_constraint(sums, parities, clause, numbering);
    }
  }
  std::vector<Lit> boundary;
  std::ranges::transform(verdict.boundary, std::back_inserter(boundary), positive);
  add_in_dimacs(boundaries, boundary, numbering);
  add_in_dimacs(definitions, verdict.definitions, numbering);
  ends.add(std::array{length(clauses), length(sums), length(parities)});
}

Costs costs_of(const Formula& formula) {
  Costs costs;
  for (int v : formula.constraints()) {
    if (formula.role(v) != Role::soft) continue;
    add_in_dimacs(costs.clauses, formula.row(v), formula.numbering());
    costs.weights.push_back(formula.value(v));
  }
  costs.clauses.end_clause();
  costs.weights.push_back(formula.constant_cost());
  return costs;
}

std::tuple<Cnf, Sums, Cnf> constraints_of(const Formula& formula) {
  const Numbering& numbering = formula.numbering();
  Cnf clauses{numbering.declared(), {}, {0}}, parities;
  Sums sums;
  for (Lit l = 0; l < formula.literals(); ++l) {
    for (Lit partner : formula.partners(l)) {
      if (l < partner) add_in_dimacs(clauses, std::array{l, partner}, numbering);
    }
  }
  for (int v : formula.clauses()) add_in_dimacs(clauses, formula.clause(v), numbering);
  Constraint constraint;
  for (int v : formula.constraints()) {
    formula.read(v, constraint);
    add_constraint(sums, parities, constraint, numbering);
  }
  return {std::move(clauses), std::move(sums), std::move(parities)};
}

}  // namespace symbreak
