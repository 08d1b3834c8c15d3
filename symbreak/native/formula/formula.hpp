// A set of clauses without repeats or tautologies, stored as its own coloured graph.
#pragma once

#include <memory>

#include "graph.hpp"
#include "numbering.hpp"

namespace symbreak {

// Clauses on their way into a Formula. No variable stands twice in a clause.
struct ClauseList {
  std::vector<Lit> binaries;  // in pairs
  std::vector<Lit> literals;  // of all other clauses
  std::vector<uint32_t> starts{0};

  // Pages that are never written cost nothing, so both kinds get room for all.
  void reserve(size_t clauses, size_t all_literals) {
    binaries.reserve(all_literals);
    literals.reserve(all_literals);
    starts.reserve(clauses + 1);
  }
  void add(std::span<const Lit> clause) {
    ASSERT(clause.size() != 2 || variable(clause[0]) != variable(clause[1]));
    std::vector<Lit>& target = clause.size() == 2 ? binaries : literals;
    for (Lit l : clause) target.push_back(l);
    if (clause.size() != 2) starts.push_back(static_cast<uint32_t>(literals.size()));
  }
  int size() const { return length(starts) - 1; }
  std::span<const Lit> operator[](int i) const {
    return {literals.data() + starts[i], literals.data() + starts[i + 1]};
  }
};

// A clause that is not binary is known by its vertex.
class Formula {
 public:
  Formula(const Cnf& cnf, Kind kind, const Ranges& frozen);
  // Other clauses over the variables of `parent`.
  Formula(const Formula& parent, const ClauseList& clauses);

  const Numbering& numbering() const { return *numbering_; }
  const Graph& graph() const { return graph_; }
  int variables() const { return graph_.literals / 2; }
  int literals() const { return graph_.literals; }
  // The measure for work budgets: vertices and ends of edges.
  int64_t size() const { return graph_.size() + static_cast<int64_t>(graph_.neighbours.size()); }
  bool is_empty() const { return graph_.neighbours.empty() && graph_.size() == graph_.literals; }
  bool occurs(Var v) const { return graph_.starts[positive(v)] != graph_.starts[positive(v) + 2]; }

  // The other literals of the binary clauses with l.
  std::span<const Lit> partners(Lit l) const { return graph_[l].first(partner_counts_[l]); }
  // The other clauses with l.
  std::span<const int> clauses(Lit l) const { return graph_[l].subspan(partner_counts_[l]); }
  std::span<const Lit> clause(int vertex) const {
    ASSERT(vertex >= literals());
    return graph_[vertex];
  }

  // Whether this clause, which is not binary, is present. Overwrites the marks, which are on literals.
  bool contains(std::span<const Lit> clause, Marks& marks) const;

 private:
  void build(const ClauseList& clauses);
  std::vector<int> index_distinct(const ClauseList& clauses);
  void drop_repeated_partners();

  std::shared_ptr<const Numbering> numbering_;
  Graph graph_;
  std::vector<uint32_t> partner_counts_;
  // Open addressing. The high half of an entry is that of the clause's hash, the low half its index plus one.
  std::vector<uint64_t> table_;
};

}  // namespace symbreak
