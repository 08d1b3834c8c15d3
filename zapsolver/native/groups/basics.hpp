// What ZAP takes from the front end's kernels, and clauses.
#pragma once

#include "policy.hpp"
#include "symbreak/native/base/check.hpp"
#include "symbreak/native/groups/chain.hpp"
#include "symbreak/native/groups/permutation.hpp"

namespace zap {

using symbreak::Chain, symbreak::Perm, symbreak::Perms, symbreak::Random;
using symbreak::identity, symbreak::inverse, symbreak::is_identity, symbreak::product;
using symbreak::is_negative, symbreak::negated_if, symbreak::unsigned_literal;
using symbreak::kAssertions, symbreak::length, symbreak::mix, symbreak::Marks, symbreak::UnionFind;
using symbreak::Lit, symbreak::Var, symbreak::negation, symbreak::positive, symbreak::negative,
    symbreak::variable;
using symbreak::Permutation, symbreak::Permutations;

using Clause = std::vector<Lit>;

inline std::vector<Var> variables_of(std::span<const Lit> literals) {
  std::vector<Var> variables;
  for (Lit l : literals) variables.push_back(variable(l));
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

// These are for assertions.
inline bool has_distinct_variables(std::span<const Lit> literals) {
  return variables_of(literals).size() == literals.size();
}
inline bool is_ascending(std::span<const int> items) {
  return std::ranges::adjacent_find(items, std::greater_equal()) == items.end();
}

}  // namespace zap
