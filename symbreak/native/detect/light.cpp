#include "light.hpp"

#include <map>
#include <unordered_map>
#include <unordered_set>

#include "checker.hpp"
#include "rigid.hpp"

namespace symbreak {
namespace {

constexpr int64_t kLargeSize = 100'000;  // a smaller formula is searched in less time than the program starts
constexpr int kLightShare = 8;           // a search of the light part that fails adds this part to the cost
constexpr int kRareShare = 4;            // the same for the least part that has a clause for each literal
constexpr int kClausesPerLiteral = 8;    // in the rare part, if there is room
constexpr int kLiteralsPerColour = 8;    // with fewer on average, the group is small and refinement is quick

// What is left of this share of the formula's size after all but the clauses that have vertices.
int64_t room_for_clauses(const Formula& formula, int share) {
  const Graph& graph = formula.graph();
  const int64_t clauses = formula.clauses().size();
  const int64_t literals = graph.starts[formula.literals() + clauses] - graph.starts[formula.literals()];
  return formula.size() / share - (formula.size() - clauses - 2 * literals);
}

// The length from which on clauses must be left out to leave a light part, or 0 if no length would do.
size_t first_heavy_length(const Formula& formula) {
  const Graph& graph = formula.graph();
  if (formula.clauses().empty()) return 0;
  int64_t room = room_for_clauses(formula, kLightShare);
  if (room < 0) return 0;
  std::vector<int64_t> sizes;
  for (int v : formula.clauses()) {
    if (graph[v].size() >= sizes.size()) sizes.resize(graph[v].size() + 1);
    sizes[graph[v].size()] += 1 + 2 * graph[v].size();
  }
  size_t heavy = 0;
  while ((room -= sizes[heavy]) >= 0) ++heavy;
  return heavy;
}

// The clauses whose literals have the same colours.
struct ClauseKind {
  int64_t clauses = 0;
  uint64_t hash = 0;
  int example = 0;
};

uint64_t hash_kind(std::span<const Lit> clause, const std::vector<uint32_t>& colours) {
  uint64_t hash = 0;
  for (Lit l : clause) hash += colours[l];
  return mix(hash, clause.size());
}

std::vector<ClauseKind> kinds_by_rarity(const Formula& formula, const std::vector<uint32_t>& colours) {
  std::unordered_map<uint64_t, ClauseKind> by_hash;
  for (int v : formula.clauses()) {
    const uint64_t hash = hash_kind(formula.clause(v), colours);
    ++by_hash.try_emplace(hash, ClauseKind{0, hash, v}).first->second.clauses;
  }
  std::vector<ClauseKind> kinds;
  for (const auto& [hash, kind] : by_hash) kinds.push_back(kind);
  std::ranges::sort(kinds, {}, [](const ClauseKind& kind) { return std::pair(kind.clauses, kind.hash); });
  return kinds;
}

struct Selection {
  std::unordered_set<uint64_t> kinds;
  int64_t size = 0;
};

// Takes a kind if the earlier ones leave some of its literals with fewer than `quota` clauses.
Selection select_kinds(const Formula& formula, const std::vector<uint32_t>& colours,
                       const std::vector<ClauseKind>& kinds, int quota) {
  std::unordered_map<uint32_t, int64_t> lacking;  // occurrences, for all literals of a colour together
  for (uint32_t colour : colours) lacking[colour] += quota;
  Selection selection;
  for (const ClauseKind& kind : kinds) {
    const auto clause = formula.clause(kind.example);
    if (std::ranges::none_of(clause, [&](Lit l) { return lacking[colours[l]] > 0; })) continue;
    for (Lit l : clause) lacking[colours[l]] -= kind.clauses;
    selection.kinds.insert(kind.hash);
    selection.size += kind.clauses * (1 + 2 * length(clause));
  }
  return selection;
}

// The product of all swaps takes each to its neighbour, so two checks serve for a factor of any degree.
bool keeps_factor(Checker& checker, const Factor& factor) {
  if (!checker.confirms(factor.swaps[0])) return false;
  Permutation cycle;
  for (const Permutation& swap : factor.swaps) cycle = swap.then(cycle);
  if (factor.degree() > 2 && !checker.confirms(cycle)) return false;
  for (size_t i = 1; i < factor.swaps.size(); ++i) {
    if (factor.swaps[i - 1].conjugated(cycle) != factor.swaps[i] && !checker.confirms(factor.swaps[i]))
      return false;
  }
  return true;
}

}  // namespace

std::optional<Formula> light_part(const Formula& formula) {
  const size_t heavy = formula.size() < kLargeSize ? 0 : first_heavy_length(formula);
  if (heavy == 0) return std::nullopt;
  Draft draft = formula.copy_clauses([&](int v) { return formula.clause(v).size() < heavy; });
  formula.copy_constraints(draft);
  Formula light(formula, std::move(draft));
  if (light.occurring() < formula.occurring()) return std::nullopt;
  const std::vector<uint32_t> colours = local_colours(light);
  std::map<uint32_t, size_t> degrees;
  for (Lit l = 0; l < formula.literals(); ++l) {
    const size_t degree = formula.graph()[l].size();
    if (degrees.emplace(colours[l], degree).first->second != degree) return std::nullopt;
  }
  return light;
}

std::optional<std::pair<Formula, std::vector<uint32_t>>> rare_part(const Formula& formula) {
  const int64_t room = room_for_clauses(formula, kRareShare);
  if (formula.size() < kLargeSize || room < 2 * formula.literals()) return std::nullopt;
  std::optional<std::vector<uint32_t>> colours =
      few_colours(formula, formula.literals() / kLiteralsPerColour);
  if (!colours) return std::nullopt;
  const std::vector<ClauseKind> kinds = kinds_by_rarity(formula, *colours);
  Selection selection;
  for (int quota = kClausesPerLiteral; quota > 0; quota /= 2) {
    selection = select_kinds(formula, *colours, kinds, quota);
    if (selection.size <= room_for_clauses(formula, kLightShare)) break;
  }
  if (selection.size > room) return std::nullopt;
  Draft draft = formula.copy_clauses(
      [&](int v) { return selection.kinds.contains(hash_kind(formula.clause(v), *colours)); });
  formula.copy_constraints(draft);
  Formula rare(formula, std::move(draft));
  if (rare.occurring() < formula.occurring()) return std::nullopt;
  return std::pair(std::move(rare), std::move(*colours));
}

bool are_symmetries(const Formula& formula, const Factors& factors, const Permutations& others) {
  if (factors.empty() && others.empty()) return true;
  Checker checker(formula);
  return std::ranges::all_of(factors, [&](const Factor& factor) { return keeps_factor(checker, factor); }) &&
         std::ranges::all_of(others, [&](const Permutation& g) { return checker.confirms(g); });
}

}  // namespace symbreak
