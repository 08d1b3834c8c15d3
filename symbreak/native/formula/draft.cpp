#include "draft.hpp"

namespace symbreak {
namespace {

// The terms are sorted. Returns how many it takes to reach the bound if it never matters which, or else zero.
int cardinality_of(const Constraint& sum) {
  Integer heaviest, lightest;
  int count = 0;
  for (; heaviest < sum.value; ++count) {
    heaviest += sum.terms[count].weight;
    lightest += sum.terms[sum.terms.size() - 1 - count].weight;
  }
  return lightest >= sum.value ? count : 0;
}

// A weight that reaches the bound by itself does so whatever the others are divided by.
void divide_by_gcd(Constraint& sum) {
  Integer divisor;
  for (const Term& term : sum.terms) {
    if (term.weight < sum.value) divisor = gcd(term.weight, divisor);
    if (divisor == 1) return;
  }
  const Integer bound = (sum.value + divisor - 1) / divisor;
  for (Term& term : sum.terms) term.weight = term.weight < sum.value ? term.weight / divisor : bound;
  sum.value = bound;
}

}  // namespace

void Constraint::sort() {
  for (Term& term : terms) {
    if (role != Role::parity || !is_negative(term.literal)) continue;
    term.literal = negation(term.literal);
    if (value != kBothParities) value = 1 - value;
  }
  auto before = [](const Term& a, const Term& b) {
    return a.weight == b.weight ? a.literal < b.literal : a.weight > b.weight;
  };
  if (!std::ranges::is_sorted(terms, before)) std::ranges::sort(terms, before);
}

uint64_t hash_constraint(Role role, const Integer& value, std::span<const Term> terms) {
  uint64_t hash = mix(static_cast<int>(role), role == Role::at_least ? value.hash() : 0);
  for (const Term& term : terms) hash += mix(term.weight.hash() << 31 ^ term.literal);
  return hash;
}

void Draft::add(Constraint& constraint) {
  ASSERT(std::ranges::all_of(constraint.terms, [](const Term& term) { return term.weight > 0; }));
  if (constraint.role == Role::at_least) return add_sum(constraint);
  constraint.sort();
  if (constraint.role == Role::parity) return add_parity(constraint);
  add_soft(constraint);
}

void Draft::add_sum(Constraint& sum) {
  if (sum.value <= 0) return;
  Integer light;  // all weights below the bound together
  for (Term& term : sum.terms) {
    if (term.weight < sum.value) {
      light += term.weight;
    } else {
      term.weight = sum.value;
    }
  }
  if (light < sum.value) {
    clause_.clear();
    for (const Term& term : sum.terms) {
      if (term.weight == sum.value) clause_.push_back(term.literal);
    }
    return add(clause_);
  }
  sum.sort();
  if (const int count = cardinality_of(sum)) {
    for (Term& term : sum.terms) term.weight = 1;
    sum.value = count;
    sum.sort();
  } else {
    divide_by_gcd(sum);
  }
  append(sum);
}

void Draft::add_parity(const Constraint& parity) {
  const int size = length(parity.terms);
  if (size > 2) return append(parity);
  for (int values = 0; values < 1 << size; ++values) {
    if (parity.value == (values == 1 || values == 2)) continue;
    clause_.clear();
    for (int i = 0; i < size; ++i) clause_.push_back(negated_if(values >> i & 1, parity.terms[i].literal));
    add(clause_);
  }
}

void Draft::add_soft(const Constraint& soft) {
  if (soft.terms.empty()) constant_cost += soft.value;
  if (soft.terms.empty() || soft.value == 0) return;
  if (soft.terms.size() > 1) {
    ASSERT(soft.value > 0);
    return append(soft);
  }
  const Lit l = soft.terms[0].literal;
  if (variable(l) >= length(unit_costs)) unit_costs.resize(variable(l) + 1);
  unit_costs[variable(l)] += is_negative(l) ? -soft.value : soft.value;
  if (is_negative(l)) constant_cost += soft.value;
}

void Draft::close() {
  for (Var v = 0; v < length(unit_costs); ++v) {
    const Integer& cost = unit_costs[v];
    if (cost == 0) continue;
    if (cost < 0) constant_cost += cost;
    terms.push_back({negated_if(cost < 0, positive(v))});
    heads.push_back({Role::soft, static_cast<uint32_t>(terms.size()), cost < 0 ? -cost : cost});
  }
  unit_costs = {};
}

void Draft::append(const Constraint& constraint) {
  terms.insert(terms.end(), constraint.terms.begin(), constraint.terms.end());
  heads.push_back({constraint.role, static_cast<uint32_t>(terms.size()), constraint.value});
}

}  // namespace symbreak
