#include "sweep.hpp"

namespace symbreak {
namespace {

constexpr size_t kBatch = 64;

bool any_clause(int) { return true; }

}  // namespace

Sweep::Sweep(const Formula& formula)
    : formula_(formula), by_hash_(formula.clauses().size()), marks_(formula.literals()) {
  std::vector<Lookup> batch;
  for (int v : formula.clauses()) {
    uint64_t hash = 0;
    for (Lit l : formula.clause(v)) hash += mix(l);
    by_hash_.prefetch(hash);
    batch.push_back({v, -1, hash});
    if (batch.size() < kBatch && v != formula.clauses().back()) continue;
    for (const Lookup& each : batch) by_hash_.enter(each.hash, each.clause, any_clause);
    batch.clear();
  }
}

bool Sweep::keeps_clauses(const std::vector<Lit>& image) {
  std::vector<Lookup> batch;
  for (int v : formula_.clauses()) {
    uint64_t hash = 0;
    bool moves = false;
    for (Lit l : formula_.clause(v)) {
      hash += mix(image[l]);
      moves |= image[l] != l;
    }
    if (!moves) continue;
    by_hash_.prefetch(hash);
    batch.push_back({v, -1, hash});
    if (batch.size() == kBatch && !finds_images(batch, image)) return false;
  }
  return finds_images(batch, image);
}

// Empties the batch.
bool Sweep::finds_images(std::vector<Lookup>& batch, const std::vector<Lit>& image) {
  const Graph& graph = formula_.graph();
  for (Lookup& each : batch) {
    each.guess = by_hash_.find(each.hash, any_clause);
    if (each.guess < 0) return false;
    __builtin_prefetch(&graph.starts[each.guess]);
  }
  for (const Lookup& each : batch) __builtin_prefetch(graph[each.guess].data());
  for (const Lookup& each : batch) {
    clause_.clear();
    for (Lit l : graph[each.clause]) clause_.push_back(image[l]);
    marks_.assign(clause_);
    const bool is_guess = graph[each.guess].size() == clause_.size() &&
                          std::ranges::all_of(graph[each.guess], [&](Lit l) { return marks_[l]; });
    if (!is_guess && formula_.find(clause_, marks_) < 0) return false;
  }
  batch.clear();
  return true;
}

}  // namespace symbreak
