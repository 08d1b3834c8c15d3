#include "formula.hpp"

#include <bit>

namespace symbreak {
namespace {

constexpr uint64_t kLowHalf = 0xffffffffULL;

uint64_t hash_clause(std::span<const Lit> clause) {
  uint64_t hash = 0;
  for (Lit l : clause) hash += mix(l);
  return hash;
}

// The slot that holds the clause, or else the free slot where it belongs.
template <class ClauseAt>
size_t find_slot(const std::vector<uint64_t>& table, std::span<const Lit> clause, uint64_t hash, Marks& marks,
                 ClauseAt clause_at) {
  const size_t mask = table.size() - 1;
  size_t slot = hash & mask;
  for (; table[slot]; slot = (slot + 1) & mask) {
    if ((table[slot] ^ hash) & ~kLowHalf) continue;
    const std::span<const Lit> other = clause_at(static_cast<int>(table[slot] & kLowHalf) - 1);
    if (other.size() != clause.size()) continue;
    marks.assign(clause);
    if (std::ranges::all_of(other, [&](Lit l) { return marks[l]; })) break;
  }
  return slot;
}

// Drops repeated literals. Returns false for a tautology.
bool tidy(std::vector<Lit>& clause, Marks& seen) {
  constexpr size_t kShort = 8;  // comparing all pairs is then quicker than marks, which miss the cache
  bool suspect = clause.size() > kShort;
  for (size_t i = 1; i < clause.size() && !suspect; ++i) {
    for (size_t k = 0; k < i; ++k) suspect |= variable(clause[i]) == variable(clause[k]);
  }
  if (!suspect) return true;
  seen.clear();
  std::erase_if(clause, [&](Lit l) { return !seen.insert(l); });
  return std::ranges::none_of(clause, [&](Lit l) { return seen[negation(l)]; });
}

ClauseList normalise(const Cnf& cnf, const Numbering& numbering) {
  std::vector<Lit> literals(cnf.literals.size());
  std::ranges::transform(cnf.literals, literals.begin(), [&](int32_t l) { return numbering.literal(l); });
  ClauseList clauses;
  clauses.reserve(cnf.size(), literals.size());
  Marks seen(2 * numbering.variables());
  std::vector<Lit> clause;
  for (size_t i = 0; i < cnf.size(); ++i) {
    clause.assign(literals.begin() + cnf.starts[i], literals.begin() + cnf.starts[i + 1]);
    if (tidy(clause, seen)) clauses.add(clause);
  }
  return clauses;
}

}  // namespace

Formula::Formula(const Cnf& cnf, Kind kind, const Ranges& frozen)
    : numbering_(std::make_shared<Numbering>(cnf, kind, frozen)) {
  build(normalise(cnf, *numbering_));
}

Formula::Formula(const Formula& parent, const ClauseList& clauses) : numbering_(parent.numbering_) {
  build(clauses);
}

bool Formula::contains(std::span<const Lit> wanted, Marks& marks) const {
  ASSERT(wanted.size() != 2);
  auto clause_at = [&](int i) { return clause(literals() + i); };
  return table_[find_slot(table_, wanted, hash_clause(wanted), marks, clause_at)] != 0;
}

// Fills the table, and returns the positions of the first copy of each clause.
std::vector<int> Formula::index_distinct(const ClauseList& clauses) {
  table_.assign(std::bit_ceil(static_cast<size_t>(clauses.size()) * 3 / 2 + 2), 0);
  std::vector<uint64_t> hashes(clauses.size());
  for (int i = 0; i < clauses.size(); ++i) hashes[i] = hash_clause(clauses[i]);
  Marks marks(literals());
  std::vector<int> kept;
  for (int i = 0; i < clauses.size(); ++i) {
    if (i + 16 < clauses.size()) __builtin_prefetch(&table_[hashes[i + 16] & (table_.size() - 1)]);
    const size_t slot =
        find_slot(table_, clauses[i], hashes[i], marks, [&](int k) { return clauses[kept[k]]; });
    if (table_[slot]) continue;
    kept.push_back(i);
    table_[slot] = (hashes[i] & ~kLowHalf) | kept.size();
  }
  return kept;
}

void Formula::build(const ClauseList& clauses) {
  const int count = graph_.literals = 2 * numbering_->variables();
  const std::vector<int> kept = index_distinct(clauses);
  partner_counts_.assign(count, 0);
  for (Lit l : clauses.binaries) ++partner_counts_[l];
  std::vector<uint32_t> next = partner_counts_;
  for (int i : kept) {
    for (Lit l : clauses[i]) ++next[l];
  }
  std::vector<uint32_t>& starts = graph_.starts;
  starts.reserve(count + kept.size() + 1);
  for (Lit l = 0; l < count; ++l) {
    starts.push_back(starts.back() + next[l]);
    next[l] = starts[l];
  }
  for (int i : kept) starts.push_back(starts.back() + length(clauses[i]));

  std::vector<int>& neighbours = graph_.neighbours;
  neighbours.resize(starts.back());
  for (size_t i = 0; i < clauses.binaries.size(); ++i) {
    neighbours[next[clauses.binaries[i]]++] = clauses.binaries[i ^ 1];
  }
  for (int k = 0; k < length(kept); ++k)
    std::ranges::copy(clauses[kept[k]], neighbours.begin() + starts[count + k]);
  // On large formulas these writes wait for memory, so look ahead.
  auto ahead = [&](size_t i, size_t distance) {
    return neighbours[std::min(i + distance, neighbours.size() - 1)];
  };
  for (int v = count; v < graph_.size(); ++v) {
    for (size_t i = starts[v]; i < starts[v + 1]; ++i) {
      __builtin_prefetch(&next[ahead(i, 48)]);
      __builtin_prefetch(&neighbours[next[ahead(i, 24)]]);
      neighbours[next[neighbours[i]]++] = v;
    }
  }
  if (!clauses.binaries.empty()) drop_repeated_partners();
}

void Formula::drop_repeated_partners() {
  Marks seen(literals());
  std::vector<int>& neighbours = graph_.neighbours;
  uint32_t read = 0, write = 0;
  for (int v = 0; v < graph_.size(); ++v) {
    if (v < literals()) {
      seen.clear();
      const uint32_t first = write;
      for (const uint32_t end = read + partner_counts_[v]; read < end; ++read) {
        if (seen.insert(neighbours[read])) neighbours[write++] = neighbours[read];
      }
      partner_counts_[v] = write - first;
    } else if (read == write) {
      return;
    }
    for (const uint32_t end = graph_.starts[v + 1]; read < end;) neighbours[write++] = neighbours[read++];
    graph_.starts[v + 1] = write;
  }
  neighbours.resize(write);
}

}  // namespace symbreak
