// Variables as the atoms of predicates, on whose arguments symmetric groups act.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "domain.hpp"
#include "symbreak/native/groups/factor.hpp"

namespace zap {

using symbreak::Factor, symbreak::Factors;

// The members of all sorts are numbered in one sequence, and are called points. A predicate is one orbit of
// variables. It has a table with a literal for each tuple of distinct points. A variable stands for one set
// of points, but may have an entry for several of their orders, as an undirected edge does.
class Tuples {
 public:
  static constexpr int kMaxArity = 8;
  using Points = std::array<int, kMaxArity>;

  struct Argument {
    int first, degree;  // the points of its sort
    int stride;
    int slot;  // the arguments of all predicates have a slot for each point, and this is the first
  };
  struct Predicate {
    std::vector<Argument> arguments;
    int start, size;  // its part of the table
    bool unordered;   // some variable has several entries
  };
  struct Atom {
    int predicate, sign;  // the literal is the entry, or with sign 1 its negation
    Points points;
  };

  // Takes as many of the factors as act together in this way, early ones first, and leaves those in
  // `factors`. All that is said here of their action is checked.
  explicit Tuples(Factors& factors);
  // A sort for each block, whose members are its literals.
  explicit Tuples(const std::vector<Clause>& blocks);

  int points() const { return length(sort_start_); }
  int slots() const { return slots_; }
  // The first point of a point's sort.
  int sort_start(int point) const { return sort_start_[point]; }
  const std::vector<Predicate>& predicates() const { return predicates_; }
  const std::vector<Lit>& table() const { return table_; }  // -1 where a point is repeated
  const Domain& domain() const { return domain_; }
  // Whether each point is just one literal, as in a cardinality constraint.
  bool is_plain() const { return slots_ == points() && highest_arity_ <= 1; }
  // That literal.
  Lit plain_literal(int point) const {
    ASSERT(is_plain());
    return literal({uses_[sort_start_[point]][0].first, 0, {point}});
  }

  std::optional<Atom> atom(Lit l) const;
  int entry(int predicate, const Points& points) const;
  Lit literal(const Atom& atom) const {
    return negated_if(atom.sign, table_[entry(atom.predicate, atom.points)]);
  }
  int arity(const Atom& atom) const { return length(predicates_[atom.predicate].arguments); }

  // Calls `visit` with each literal that has point a, and its image when a and b change places, while it
  // returns true. Returns whether it always did.
  template <class Visit>
  bool for_each_exchange(int a, int b, Visit visit) const {
    ASSERT(sort_start_[a] == sort_start_[b]);
    const int first = sort_start_[a], i = a - first, j = b - first;
    for (auto [p, position] : uses_[first]) {
      const Predicate& predicate = predicates_[p];
      const Argument& own = predicate.arguments[position];
      for (int outer = i * own.stride; outer < predicate.size; outer += own.stride * own.degree) {
        for (int from = outer; from < outer + own.stride; ++from) {
          if (table_[predicate.start + from] < 0) continue;
          int to = from + (j - i) * own.stride;
          for (const Argument& other : predicate.arguments) {
            if (other.first == first && &other != &own && from / other.stride % other.degree == j)
              to += (i - j) * other.stride;
          }
          if (!visit(table_[predicate.start + from], table_[predicate.start + to])) return false;
        }
      }
    }
    return true;
  }
  Permutation transposition(int a, int b) const;
  // The permutation of points that has just this effect on all literals, if there is one.
  std::optional<Perm> decode(const Permutation& g) const;

 private:
  friend class TuplesBuilder;

  void add_sort(int degree);
  bool add_predicate(std::span<const int> points);
  Points points_at(int predicate, int entry) const;
  void index_variables();

  std::vector<int> sort_start_;
  std::vector<std::vector<std::pair<int, int>>>
      uses_;  // predicate and position, by the first point of a sort
  std::vector<Predicate> predicates_;
  std::vector<Lit> table_;
  Domain domain_;
  std::vector<int> entries_;  // one for each variable of the domain
  int slots_ = 0, highest_arity_ = 0;
};

// All permutations of points that keep each class. The classes refine the sorts, and are named by their least
// point.
struct Young {
  std::shared_ptr<const Tuples> tuples;
  std::vector<int> classes;

  static Young whole(std::shared_ptr<const Tuples> tuples);
  // The size of each class, under its name.
  std::vector<int> sizes() const;
  // Whether the classes are as described above.
  bool is_well_formed() const;
};

}  // namespace zap
