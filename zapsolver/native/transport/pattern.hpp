// A clause on tuples as a pattern: its instances are the ways to place its points within their classes.
#pragma once

#include "zapsolver/native/groups/group.hpp"

namespace zap {

// The pattern's points are those of the clause that the group can move. They are numbered from 0.
struct Pattern {
  Pattern(const Clause& clause, const Young& young);

  struct Term {
    int point, stride;
  };
  // Placed, it is the table's entry at `offset` plus each term's stride times the place of its point.
  struct Literal {
    Tuples::Atom atom;
    int64_t offset;
    std::vector<Term> terms;
  };
  // Something of which an instance has `count` literals: a slot at a point, or a whole predicate.
  struct Need {
    int where, sign, count;
  };
  // Points that can change places without changing the clause. They give the pruning group J.
  struct Kind {
    std::vector<int> members;
    int range;                // where they may be placed
    std::vector<Need> needs;  // with the slots of the sort's first point
  };

  Clause fixed;  // the literals that the group does not move
  std::vector<Literal> literals;
  std::vector<int> home;                   // each point's place in the clause itself
  std::vector<std::vector<int>> incident;  // each point's literals
  std::vector<Kind> kinds;
  std::vector<int> kind_of;
  std::vector<std::vector<int>> ranges;  // the members of each class that holds a point
  std::vector<Need> needs;
  std::vector<int> anchors;  // one literal of each orbit of J

  int points() const { return length(home); }
  // With each point at the given place.
  static Lit placed(const Literal& literal, const Tuples& tuples, std::span<const int> places) {
    int64_t entry = literal.offset;
    for (auto [point, stride] : literal.terms) entry += int64_t{stride} * places[point];
    return negated_if(literal.atom.sign, tuples.table()[entry]);
  }
  Clause instance(const Tuples& tuples, std::span<const int> places) const;

 private:
  void find_kinds(const Clause& clause, const Young& young);
  void find_needs(const Tuples& tuples);
};

}  // namespace zap
