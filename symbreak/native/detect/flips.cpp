#include "flips.hpp"

#include <bit>
#include <iterator>
#include <map>
#include <unordered_map>

#include "checker.hpp"

namespace symbreak {
namespace {

using Row = std::vector<int>;  // a sparse vector over GF(2), ascending

void add_row(Row& row, const Row& other, Budget& budget) {
  ASSERT(std::ranges::is_sorted(row) && std::ranges::is_sorted(other));
  Row sum;
  std::ranges::set_symmetric_difference(row, other, std::back_inserter(sum));
  budget.spend(length(row) + length(other));
  row = std::move(sum);
}

Permutation flip_of(const Row& variables) {
  std::vector<Permutation::Move> moves;
  for (Var v : variables) moves.push_back({positive(v), negation(positive(v))});
  return Permutation(std::move(moves));
}

// Clauses, or constraints, that differ only in the signs of candidates. A flip must permute their patterns of
// signs.
struct Family {
  Row candidates;
  std::vector<uint64_t> patterns;
};

struct HashRow {
  size_t operator()(const Row& row) const {
    return std::accumulate(row.begin(), row.end(), uint64_t{0}, [](uint64_t h, int i) { return mix(h + i); });
  }
};

std::vector<Family> families_of(const Formula& formula, const std::vector<char>& candidate) {
  std::vector<Family> families;
  std::unordered_map<Row, int, HashRow> index;
  Row key, variables;
  // The tag is a hash of all else that the members of a family share.
  auto add = [&](std::span<const Lit> clause, uint64_t tag = 0) {
    key.assign(clause.begin(), clause.end());
    std::ranges::sort(key);
    variables.clear();
    uint64_t pattern = 0;
    for (Lit& l : key) {
      if (!candidate[variable(l)]) continue;
      pattern |= static_cast<uint64_t>(is_negative(l)) << (variables.size() % 64);
      variables.push_back(variable(l));
      l = unsigned_literal(l);
    }
    if (tag) key.insert(key.end(), {-1, static_cast<int>(tag), static_cast<int>(tag >> 32)});
    auto [entry, fresh] = index.try_emplace(key, length(families));
    if (fresh) families.push_back({variables, {}});
    families[entry->second].patterns.push_back(pattern);
  };
  Marks seen(formula.graph().size());
  for (Lit l = 0; l < formula.literals(); ++l) {
    if (!candidate[variable(l)]) continue;
    for (Lit partner : formula.partners(l)) {
      if (l < partner || !candidate[variable(partner)]) add(Row{l, partner});
    }
    for (int vertex : formula.clauses(l)) {
      if (seen.insert(vertex)) add(formula.clause(vertex));
    }
    for (int membership : formula.memberships(l)) {
      const int vertex = formula.owner(membership);
      if (formula.role(vertex) == Role::parity || !seen.insert(vertex)) continue;
      Row literals;
      uint64_t tag = formula.colour(vertex);
      formula.for_each_term(vertex, [&](Lit member, const Integer& weight) {
        literals.push_back(member);
        tag += mix(variable(member), weight.hash());
      });
      add(literals, tag);
    }
  }
  return families;
}

// A reduced basis of the shifts that take the patterns to themselves. A vector's lowest bit is in no other.
std::vector<uint64_t> shifts_of(std::vector<uint64_t>& patterns, Budget& budget) {
  std::ranges::sort(patterns);
  std::vector<uint64_t> basis;
  for (uint64_t pattern : patterns) {
    uint64_t shift = pattern ^ patterns[0];
    for (uint64_t b : basis) shift ^= shift & b & -b ? b : 0;
    auto stays = [&](uint64_t p) {
      budget.spend(4);
      return std::ranges::binary_search(patterns, p ^ shift);
    };
    if (!shift || budget.exhausted() || !std::ranges::all_of(patterns, stays)) continue;
    for (uint64_t& b : basis) b ^= b & shift & -shift ? shift : 0;
    basis.push_back(shift);
  }
  return basis;
}

// Sets of variables of which every flip must negate an even number.
std::optional<std::vector<Row>> equations_of(std::vector<Family> families, Budget& budget) {
  std::vector<Row> equations;
  for (Family& family : families) {
    if (family.candidates.size() > 64 && family.patterns.size() % 2 == 0) return std::nullopt;
    // A shift pairs up the patterns, so an odd number of them allows none.
    const auto basis =
        family.patterns.size() % 2 ? std::vector<uint64_t>() : shifts_of(family.patterns, budget);
    for (int i = 0; i < length(family.candidates); ++i) {
      if (std::ranges::any_of(basis, [&](uint64_t b) { return std::countr_zero(b) == i; })) continue;
      Row& equation = equations.emplace_back(Row{family.candidates[i]});
      for (uint64_t b : basis) {
        if (b >> i & 1) equation.push_back(family.candidates[std::countr_zero(b)]);
      }
    }
  }
  return equations;
}

void add_parity_equations(std::vector<Row>& equations, const Formula& formula,
                          const std::vector<char>& candidate) {
  for (int v : formula.constraints()) {
    if (formula.role(v) != Role::parity || formula.value(v) == kBothParities) continue;
    Row equation;
    for (Lit l : formula.row(v)) {
      if (!is_negative(l) && candidate[variable(l)]) equation.push_back(variable(l));
    }
    if (!equation.empty()) equations.push_back(std::move(equation));
  }
}

// Gaussian elimination. Equations of one or two variables, by far the most, only merge classes.
std::vector<Row> null_space(const std::vector<Row>& equations, const std::vector<char>& candidate,
                            Budget& budget) {
  const int count = length(candidate);
  UnionFind classes(count + 1);
  const int zero = count;
  for (const Row& equation : equations) {
    if (equation.size() <= 2) classes.join(equation[0], equation.size() == 2 ? equation[1] : zero);
  }
  std::vector<Row> solved(count);  // by their last class
  for (const Row& equation : equations) {
    if (equation.size() <= 2) continue;
    Row row;
    for (Var v : equation) {
      if (!classes.same(v, zero)) add_row(row, {classes.find(v)}, budget);
    }
    while (!row.empty() && !solved[row.back()].empty()) {
      if (budget.exhausted()) return {};
      add_row(row, solved[row.back()], budget);
    }
    if (!row.empty()) solved[row.back()] = row;
  }
  // Write each class as a sum of free classes, which all come before it.
  std::vector<Row> sums(count), basis(count);
  for (Var v = 0; v < count && !budget.exhausted(); ++v) {
    if (!candidate[v] || classes.same(v, zero)) continue;
    if (classes.find(v) == v && solved[v].empty()) sums[v] = {v};
    for (int other : solved[v]) {
      if (other != v) add_row(sums[v], sums[other], budget);
    }
    for (int free : sums[classes.find(v)]) basis[free].push_back(v);
    budget.spend(20 * length(sums[classes.find(v)]));
  }
  std::erase(basis, Row());
  return basis;
}

}  // namespace

std::optional<Permutations> find_flips(const Formula& formula, const Partition& partition, bool of_graph,
                                       Budget& budget) {
  std::vector<char> candidate(formula.variables());
  for (Var v = 0; v < formula.variables(); ++v) {
    candidate[v] = partition.cell_of(positive(v)) == partition.cell_of(negation(positive(v)));
  }
  if (std::ranges::count(candidate, 1) == 0) return Permutations();
  auto equations = equations_of(families_of(formula, candidate), budget);
  if (!equations) return std::nullopt;
  if (!of_graph) add_parity_equations(*equations, formula, candidate);
  const std::vector<Row> basis = null_space(*equations, candidate, budget);
  Checker checker(formula);
  Permutations flips;
  for (const Row& row : basis) {
    const int64_t before = checker.work();
    flips.push_back(flip_of(row));
    if (budget.exhausted() || !(of_graph || checker.is_symmetry(flips.back()))) return std::nullopt;
    budget.spend(checker.work() - before);
  }
  return budget.exhausted() ? std::nullopt : std::optional(std::move(flips));
}

// With one more unknown that stands for the constant 1, the solutions are the vectors of the null space that
// have it. It is the first unknown, so it is free unless the equations contradict each other.
std::optional<std::vector<Lit>> solve_parities(const Formula& formula, Budget& budget) {
  std::vector<Row> equations;
  auto add = [&](auto literals, bool is_odd) {
    Row& equation = equations.emplace_back();
    for (Lit l : literals) {
      equation.push_back(variable(l) + 1);
      is_odd ^= is_negative(l);
    }
    if (is_odd) equation.push_back(0);
  };
  for (int v : formula.constraints()) {
    if (formula.role(v) != Role::parity) continue;
    if (formula.value(v) == kBothParities) return std::vector<Lit>();
    add(formula.row(v) | std::views::filter(std::not_fn(is_negative)), formula.value(v) == 1);
  }
  Marks opposed(formula.literals());
  for (Lit l = 0; l < formula.literals(); l += 2) {
    opposed.assign(formula.partners(negation(l)));
    for (Lit partner : formula.partners(l)) {
      if (l < partner && opposed[negation(partner)]) add(Row{l, partner}, true);
    }
  }
  const std::vector<Row> basis =
      null_space(equations, std::vector<char>(formula.variables() + 1, true), budget);
  if (budget.exhausted()) return std::nullopt;
  if (basis.empty() || basis[0][0] != 0) return std::vector<Lit>();
  std::vector<Lit> values;
  for (Var v = 0; v < formula.variables(); ++v) values.push_back(negative(v));
  for (int unknown : basis[0] | std::views::drop(1)) values[unknown - 1] = positive(unknown - 1);
  return values;
}

Permutations echelon_form(const Permutations& flips, const std::vector<Lit>& order, Budget& budget) {
  std::unordered_map<Var, int> rank;
  for (int i = 0; i < length(order); ++i) rank.try_emplace(variable(order[i]), i);
  std::map<int, Row> rows;  // by their first rank
  for (const Permutation& flip : flips) {
    ASSERT(flip.is_flip());
    Row row;
    for (auto move : flip.moves()) row.push_back(rank.at(variable(move.from)));
    std::ranges::sort(row);
    while (!row.empty() && rows.contains(row[0]) && !budget.exhausted()) add_row(row, rows[row[0]], budget);
    if (!row.empty()) rows.try_emplace(row[0], row);
  }
  Permutations basis;
  for (auto& [first, row] : rows) {
    for (int& entry : row) entry = variable(order[entry]);
    basis.push_back(flip_of(row));
  }
  return basis;
}

std::vector<Lit> order_for_pivots(const Formula& formula, std::vector<Lit> moved, Budget& budget) {
  Partition partition(formula);
  auto may_flip = [&](Lit l) { return partition.cell_of(l) == partition.cell_of(negation(l)); };
  auto cell_size = [&](Lit l) { return partition.size(partition.cell_of(l)); };
  // The chosen literals stand before `next`, and those that can no longer flip from `end` on.
  for (auto next = moved.begin(), end = moved.end(); next != end && !budget.exhausted(); ++next) {
    const int64_t start = partition.work();
    std::iter_swap(next, std::ranges::min_element(next, end, {}, cell_size));
    partition.individualise(*next);
    budget.spend(partition.work() - start + 4 * (end - next));
    end = std::stable_partition(next + 1, end, may_flip);
  }
  return moved;
}

}  // namespace symbreak
