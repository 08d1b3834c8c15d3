#include "rigid.hpp"

#include <bit>
#include <unordered_set>

namespace symbreak {
namespace {

using Hash = uint32_t;  // a collision only leaves more to refinement

constexpr int kMostPasses = 12;

struct Colour {
  Hash now, next;
};

void spread(const Formula& formula, std::vector<Colour>& colours) {
  const Graph& graph = formula.graph();
  for (Lit l = 0; l < formula.literals(); ++l) {
    Hash sum = 0;
    for (Lit partner : formula.partners(l)) sum += colours[partner].now;
    colours[l].next = sum;
  }
  // Only the clauses' neighbours are all literals.
  const size_t last = graph.starts[formula.literals() + formula.clauses().size()] - 1;
  for (int v : formula.clauses()) {
    Hash sum = 0;
    for (size_t i = graph.starts[v]; i < graph.starts[v + 1]; ++i) {
      __builtin_prefetch(&colours[graph.neighbours[std::min(i + 32, last)]]);
      sum += colours[graph.neighbours[i]].now;
    }
    for (Lit l : graph[v]) colours[l].next += static_cast<Hash>(mix(sum));
  }
  for (int v : formula.constraints()) {
    formula.for_each_term(std::min(v + 3, formula.constraints().back()),
                          [&](Lit l, const Integer&) { __builtin_prefetch(&colours[l]); });
    uint64_t sum = formula.colour(v);
    formula.for_each_term(v,
                          [&](Lit l, const Integer& weight) { sum += colours[l].now * (weight.hash() | 1); });
    formula.for_each_term(v, [&](Lit l, const Integer& weight) {
      colours[l].next += static_cast<Hash>(mix(sum + weight.hash()));
    });
  }
  for (Lit l = 0; l < formula.literals(); l += 2) {
    const uint64_t sides[] = {mix(colours[l].now, colours[l].next),
                              mix(colours[l + 1].now, colours[l + 1].next)};
    for (int sign : {0, 1}) colours[l + sign].now = static_cast<Hash>(mix(sides[sign], sides[1 - sign]));
  }
}

// Flags the variables whose literals have colours of their own, and returns the number of colours.
int flag_unique(const std::vector<Colour>& colours, std::vector<char>& rigid) {
  struct Slot {
    Hash key;
    int owner = -1;  // -2 if several
  };
  std::vector<Slot> table(std::bit_ceil(rigid.size() * 3 / 2 + 2));
  const size_t mask = table.size() - 1;
  auto key_of = [&](Var v) { return std::min(colours[positive(v)].now, colours[positive(v) + 1].now); };
  int distinct = 0;
  for (Var v = 0; v < length(rigid); ++v) {
    if (v + 16 < length(rigid)) __builtin_prefetch(&table[mix(key_of(v + 16)) & mask]);
    size_t slot = mix(key_of(v)) & mask;
    while (table[slot].owner != -1 && table[slot].key != key_of(v)) slot = (slot + 1) & mask;
    distinct += table[slot].owner == -1;
    table[slot] = {key_of(v), table[slot].owner == -1 ? v : -2};
  }
  for (auto [key, v] : table) {
    if (v >= 0 && colours[positive(v)].now != colours[positive(v) + 1].now) rigid[v] = true;
  }
  return distinct;
}

std::vector<Colour> by_degrees(const Formula& formula) {
  std::vector<Colour> colours(formula.literals());
  for (Lit l = 0; l < formula.literals(); ++l) {
    const uint64_t degrees = mix(formula.partners(l).size(), formula.rows(l).size());
    colours[l].now = static_cast<Hash>(mix(formula.numbering().colour(l), degrees));
  }
  return colours;
}

std::vector<uint32_t> hashes_of(const std::vector<Colour>& colours) {
  std::vector<uint32_t> hashes(colours.size());
  std::ranges::transform(colours, hashes.begin(), &Colour::now);
  return hashes;
}

}  // namespace

std::vector<uint32_t> local_colours(const Formula& formula) {
  std::vector<Colour> colours = by_degrees(formula);
  spread(formula, colours);
  return hashes_of(colours);
}

std::optional<std::vector<uint32_t>> few_colours(const Formula& formula, int most) {
  std::vector<Colour> colours = by_degrees(formula);
  for (int pass = 0, before = 0;; ++pass) {
    std::unordered_set<Hash> distinct;
    for (const Colour& colour : colours) {
      distinct.insert(colour.now);
      if (length(distinct) > most) return std::nullopt;
    }
    if (length(distinct) == before || pass == kMostPasses) return hashes_of(colours);
    before = length(distinct);
    spread(formula, colours);
  }
}

std::vector<char> rigid_variables(const Formula& formula) {
  std::vector<char> rigid(formula.variables());
  std::vector<Colour> colours = by_degrees(formula);
  for (Var v = 0; v < formula.variables(); ++v)
    rigid[v] = !formula.occurs(v) || formula.numbering().frozen(v);
  // Go on while a pass tells many more variables apart.
  for (int pass = 0, distinct = 0; pass < kMostPasses && !formula.is_empty(); ++pass) {
    spread(formula, colours);
    const int gained = flag_unique(colours, rigid) - distinct;
    distinct += gained;
    if (gained < formula.variables() / 20 || distinct > formula.variables() - formula.variables() / 20) break;
  }
  return rigid;
}

// Hashing tells variables apart by their surroundings, and a small change leaves most of those as they are.
bool stays_rigid(const Formula& formula, int64_t changed) {
  constexpr int64_t kLarge = 8'000'000;
  constexpr int kFewOneIn = 100;
  if (formula.size() < kLarge) return false;
  int occurring = 0;
  for (Var v = 0; v < formula.variables(); ++v) occurring += formula.occurs(v);
  const int few = occurring / kFewOneIn;
  return changed <= few && std::ranges::count(rigid_variables(formula), 0) <= few;
}

}  // namespace symbreak
