#include "table.hpp"

#include <bit>

namespace symbreak {
namespace {

using Values = uint64_t;

// What the relation forbids under one partial assignment to the other variables.
class Slice {
 public:
  Slice(const Table& table, std::vector<Lit> unless, Points points, const std::vector<Points>& wider,
        Draft& draft)
      : table_(table), unless_(std::move(unless)), points_(points), wider_(wider), draft_(draft) {}

  void add_clauses() {
    Values supported[2] = {0, 0}, news[2] = {0, 0};
    std::vector<Values> partners[2], lost[2];
    for (int side : {0, 1}) partners[side] = lost[side] = std::vector<Values>(size(side));
    for (int a = 0; a < size(0); ++a) {
      for (int b = 0; b < size(1); ++b) {
        const Points allowed = table_.allowed[a * size(1) + b];
        const bool is_allowed = allowed & points_;
        if (!is_allowed && !std::ranges::all_of(wider_, [&](Points wide) { return allowed & wide; }))
          continue;
        for (int side : {0, 1}) {
          (is_allowed ? supported : news)[side] |= Values{1} << (side ? b : a);
          (is_allowed ? partners : lost)[side][side ? b : a] |= Values{1} << (side ? a : b);
        }
      }
    }
    if (!news[0]) return;
    if (!supported[0]) return add({});
    for (int side : {0, 1}) {
      restrict(side, supported[side], news[side] & ~supported[side], -1);
      for (int a = 0; a < size(side); ++a) {
        if (partners[side][a])
          restrict(1 - side, partners[side][a], lost[side][a] & supported[1 - side],
                   negation(literal(side, a)));
      }
    }
  }

 private:
  const std::vector<Lit>& values(int side) const { return side ? table_.second : table_.first; }
  int size(int side) const { return std::max(1, length(values(side))); }
  Lit literal(int side, int value) const { return values(side).empty() ? -1 : values(side)[value]; }

  // One clause names the only value that is left. If several are left, a clause excludes each of the others.
  void restrict(int side, Values left, Values excluded, Lit condition) {
    if (excluded && std::has_single_bit(left)) return add({condition, literal(side, std::countr_zero(left))});
    for (; excluded; excluded &= excluded - 1)
      add({condition, negation(literal(side, std::countr_zero(excluded)))});
  }

  void add(std::initializer_list<Lit> more) {
    std::vector<Lit> clause = unless_;
    for (Lit l : more) {
      if (l >= 0) clause.push_back(l);
    }
    draft_.add(clause);
  }

  const Table& table_;
  const std::vector<Lit> unless_;
  const Points points_;
  const std::vector<Points>& wider_;  // the partial assignments with one literal less
  Draft& draft_;
};

Points points_with(int variables, unsigned assigned, unsigned values) {
  Points points = 0;
  for (unsigned point = 0; point < 1u << variables; ++point)
    points |= Points{(point & assigned) == values} << point;
  return points;
}

}  // namespace

// A pair of values is forbidden under the shortest partial assignments that forbid it.
void Table::add_clauses(Draft& draft) const {
  const int count = length(others);
  for (unsigned assigned = 0; assigned < 1u << count; ++assigned) {
    for (unsigned values = 0; values <= assigned; ++values) {
      if (values & ~assigned) continue;
      std::vector<Lit> unless;
      std::vector<Points> wider;
      for (int i = 0; i < count; ++i) {
        if (!(assigned >> i & 1)) continue;
        unless.push_back(negated_if(values >> i & 1, positive(others[i])));
        wider.push_back(points_with(count, assigned & ~(1u << i), values & ~(1u << i)));
      }
      Slice(*this, std::move(unless), points_with(count, assigned, values), wider, draft).add_clauses();
    }
  }
}

}  // namespace symbreak
