// A set of clauses and constraints without repeats or tautologies, stored as its own coloured graph.
#pragma once

#include <memory>
#include <ranges>

#include "draft.hpp"
#include "graph.hpp"
#include "numbering.hpp"
#include "symbreak/native/base/hash_index.hpp"

namespace symbreak {

// A clause that is not binary is known by its vertex, and so is a constraint. The vertices are the literals,
// the clauses, the constraints, and one for each weight of a sum whose weights differ, which stands between
// the sum and the literals of that weight. A parity is joined to both literals of its variables, and its
// colour does not tell even from odd: no small graph could, so the graph may have more automorphisms than the
// formula.
class Formula {
 public:
  Formula(const Problem& problem, Kind kind, const Ranges& frozen);
  // Other clauses and constraints over the variables of `parent`.
  Formula(const Formula& parent, Draft draft);
  // The same over an extension of its numbering.
  Formula(const Formula& parent, const Numbering& numbering, Draft draft);
  // A copy with other colours: see Numbering::set_apart.
  Formula with_apart(const std::vector<Var>& variables, bool frozen) const;

  const Numbering& numbering() const { return *numbering_; }
  const Graph& graph() const { return graph_; }
  int variables() const { return graph_.literals / 2; }
  int literals() const { return graph_.literals; }
  // The measure for work budgets: vertices and ends of edges.
  int64_t size() const { return graph_.size() + static_cast<int64_t>(graph_.neighbours.size()); }
  bool is_empty() const { return graph_.neighbours.empty() && graph_.size() == graph_.literals; }
  bool occurs(Var v) const { return degree(v) > 0; }
  size_t degree(Var v) const { return graph_.starts[positive(v) + 2] - graph_.starts[positive(v)]; }
  int occurring() const {
    return std::ranges::count_if(std::views::iota(0, variables()), [&](Var v) { return occurs(v); });
  }
  // A symmetry may take a vertex only to one of the same colour.
  uint64_t colour(int vertex) const;

  auto clauses() const { return std::views::iota(literals(), first_constraint_); }
  auto constraints() const { return std::views::iota(first_constraint_, first_weight_); }
  bool has_parities() const { return has_parities_; }
  // The soft clauses and this constant add up to the input's objective, which is negated if it is maximised.
  const Integer& constant_cost() const { return constant_cost_; }

  // The other literals of the binary clauses with l.
  std::span<const Lit> partners(Lit l) const { return graph_[l].first(partner_counts_[l]); }
  // The other clauses with l.
  std::span<const int> clauses(Lit l) const { return rows(l).first(rows(l).size() - membership_count(l)); }
  // The vertices that join l to constraints.
  std::span<const int> memberships(Lit l) const { return graph_[l].last(membership_count(l)); }
  // Both of those.
  std::span<const int> rows(Lit l) const { return graph_[l].subspan(partner_counts_[l]); }

  bool is_clause(int vertex) const { return literals() <= vertex && vertex < first_constraint_; }
  std::span<const Lit> clause(int vertex) const {
    ASSERT(is_clause(vertex));
    return graph_[vertex];
  }
  // The literals that are joined to any one of `rows`.
  std::span<const Lit> row(int vertex) const { return graph_[vertex].subspan(vertex >= first_weight_); }

  // Whether some literal of the row is true in every model.
  bool implies_clause(int vertex) const { return is_clause(vertex) || role(vertex) == Role::at_least; }

  Role role(int vertex) const { return vertex < first_weight_ ? roles_[label(vertex)] : Role::weight; }
  const Integer& value(int vertex) const { return values_[label(vertex)]; }
  // The constraint of a membership, and the weight of its literals there.
  int owner(int vertex) const { return vertex < first_weight_ ? vertex : graph_[vertex][0]; }
  Integer weight(int vertex) const { return vertex < first_weight_ ? 1 : value(vertex); }
  bool is_weighted(int constraint) const { return graph_[constraint][0] >= first_weight_; }
  // Passes each literal that is joined to the constraint, with its weight, in the order of Constraint::sort.
  template <class Take>
  void for_each_term(int constraint, Take take) const {
    for (int v : graph_[constraint]) {
      if (v < literals()) {
        take(v, Integer(1));
      } else {
        for (Lit l : row(v)) take(l, value(v));
      }
    }
  }
  // A clause is read as a sum.
  void read(int vertex, Constraint& constraint) const;
  // A draft of the binary clauses, and of the other clauses that are wanted.
  template <class IsWanted>
  Draft copy_clauses(IsWanted is_wanted) const {
    Draft draft;
    for (Lit l = 0; l < literals(); ++l) {
      for (Lit partner : partners(l)) {
        if (l < partner) draft.binaries.insert(draft.binaries.end(), {l, partner});
      }
    }
    for (int v : clauses()) {
      if (is_wanted(v)) draft.add(clause(v));
    }
    return draft;
  }
  void copy_constraints(Draft& draft) const;
  // Makes room in the draft for as many constraints as there are here.
  void reserve_constraints(Draft& draft) const;

  // The vertex of this clause, which is not binary, or -1. Overwrites the marks, which are on literals.
  int find(std::span<const Lit> clause, Marks& marks) const;
  // The vertex of the constraint that this sorted one would merge with, or -1.
  int find(const Constraint& constraint) const;

 private:
  int label(int vertex) const {
    ASSERT(vertex >= first_constraint_);
    return vertex - first_constraint_;
  }
  size_t membership_count(Lit l) const { return roles_.empty() ? 0 : membership_counts_[l]; }

  void build(Draft draft);
  std::vector<int> index_clauses(const Draft& draft);
  std::vector<int> index_constraints(Draft& draft);
  Graph lay_out_constraints(const Draft& draft, const std::vector<int>& kept);
  void drop_repeated_partners();

  std::shared_ptr<const Numbering> numbering_;
  Graph graph_;
  int first_constraint_ = 0, first_weight_ = 0;
  bool has_parities_ = false;
  Integer constant_cost_;
  std::vector<Role> roles_;      // of the constraints
  std::vector<Integer> values_;  // of the constraints and the weights
  std::vector<uint32_t> partner_counts_, membership_counts_;
  HashIndex clause_index_, constraint_index_;
};

}  // namespace symbreak
