// Clauses and constraints on their way into a Formula. Equal constraints get equal forms here, so that they
// get equal graphs there.
#pragma once

#include <span>

#include "symbreak/native/base/integer.hpp"
#include "symbreak/native/base/literal.hpp"
#include "symbreak/native/base/tools.hpp"

namespace symbreak {

// What a vertex beyond the clauses stands for.
enum class Role : uint8_t {
  at_least,  // the weights of the true literals add up to the value or more
  parity,    // the number of true literals is the value modulo 2
  soft,      // a clause that costs the value if it is false
  weight,    // the literals that have the value as their weight in one sum
};

// The value of a parity that is asked to be both even and odd.
constexpr int kBothParities = 2;

struct Term {
  Lit literal;
  Integer weight = 1;

  bool operator==(const Term&) const = default;
};

struct Constraint {
  Role role = Role::at_least;
  Integer value;
  std::vector<Term> terms;

  // Puts the terms in the one order: the heaviest first, and then by literal. A parity gets positive
  // literals.
  void sort();
};

// Tells sorted constraints apart. Only a sum's value counts: parities and soft clauses that agree otherwise
// merge.
uint64_t hash_constraint(Role role, const Integer& value, std::span<const Term> terms);

struct Draft {
  struct Head {
    Role role;
    uint32_t end;  // of its terms
    Integer value;
  };

  std::vector<Lit> binaries;  // in pairs
  std::vector<Lit> literals;  // of all other clauses
  std::vector<uint32_t> starts{0};
  std::vector<Head> heads;
  std::vector<Term> terms;
  std::vector<Integer> unit_costs;  // of each variable's being false, less that of its being true
  Integer constant_cost;  // what the soft clauses that were added cost more than those that are kept

  // Pages that are never written cost nothing, so both kinds of clause get room for all.
  void reserve(size_t clauses, size_t all_literals) {
    binaries.reserve(all_literals);
    literals.reserve(all_literals);
    starts.reserve(clauses + 1);
  }
  // No variable stands twice in the clause.
  void add(std::span<const Lit> clause) {
    ASSERT(clause.size() != 2 || variable(clause[0]) != variable(clause[1]));
    std::vector<Lit>& target = clause.size() == 2 ? binaries : literals;
    for (Lit l : clause) target.push_back(l);
    if (clause.size() != 2) starts.push_back(static_cast<uint32_t>(literals.size()));
  }
  // No variable stands twice, and weights are positive. What says nothing is dropped, and what is a clause or
  // two is added as such. The argument is overwritten.
  void add(Constraint& constraint);
  void add(Constraint&& constraint) { add(constraint); }
  // Moves the unit costs to the other soft clauses.
  void close();

  int size() const { return length(starts) - 1; }
  std::span<const Lit> operator[](int i) const {
    return {literals.data() + starts[i], literals.data() + starts[i + 1]};
  }
  std::span<const Term> terms_of(int i) const {
    return {terms.data() + (i ? heads[i - 1].end : 0), terms.data() + heads[i].end};
  }

 private:
  void add_sum(Constraint& sum);
  void add_parity(const Constraint& parity);
  void add_soft(const Constraint& soft);
  void append(const Constraint& constraint);

  std::vector<Lit> clause_;
};

}  // namespace symbreak
