#include "sweep.hpp"

#include <cmath>
#include <set>
#include <utility>

namespace zap {
namespace {

using Argument = Tuples::Argument;

// How many members of the sort the clause forbids to be alike, or 0. For that it must have the same literals
// for each of several members, but not for all.
int limited_members(const std::vector<Tuples::Atom>& atoms, const Argument& sort, const Tuples& tuples) {
  std::map<int, std::multiset<std::tuple<int, int, Tuples::Points>>> rows;
  for (auto [predicate, sign, points] : atoms) {
    const std::vector<Argument>& arguments = tuples.predicates()[predicate].arguments;
    if (std::ranges::count(arguments, sort.first, &Argument::first) != 1) return 0;
    const auto position = std::ranges::find(arguments, sort.first, &Argument::first) - arguments.begin();
    const int member = std::exchange(points[position], -1);
    rows[member].emplace(predicate, sign, points);
  }
  if (length(rows) < 2 || length(rows) == sort.degree) return 0;
  auto is_like_first = [&](const auto& row) { return row.second == rows.begin()->second; };
  return std::ranges::all_of(rows, is_like_first) ? length(rows) : 0;
}

struct Column {
  // Larger sorts come first. Columns with the same other indices stay together, since they are the parts of
  // one block where the group is a wreath product.
  std::tuple<int, int, std::vector<int>, bool> rank;
  Clause literals;
};

void append_columns(const Tuples& tuples, const Tuples::Predicate& predicate, const Argument& running,
                    int sign, bool is_late, std::vector<Column>& columns) {
  for (int entry = 0; entry < predicate.size; ++entry) {
    if (entry / running.stride % running.degree > 0) continue;
    std::vector<int> others;
    for (const Argument& other : predicate.arguments) {
      if (&other != &running) others.push_back(other.first + entry / other.stride % other.degree);
    }
    others.push_back(tuples.points());
    Column& column = columns.emplace_back();
    column.rank = {-running.degree, running.first, std::move(others), is_late};
    for (int i = 0; i < running.degree; ++i) {
      const Lit l = tuples.table()[predicate.start + entry + i * running.stride];
      if (l >= 0) column.literals.push_back(negated_if(sign, l));
    }
  }
}

}  // namespace

void Sweep::consider(std::span<const Lit> clause, const Group& group, Meter& meter) {
  if (!group.young() || group.young()->tuples->is_plain()) return;
  meter.add(20 * clause.size());
  const std::shared_ptr<const Tuples>& tuples = group.young()->tuples;
  auto survey = std::ranges::find(surveys_, tuples, &Survey::tuples);
  if (survey == surveys_.end())
    survey = surveys_.insert(survey, {tuples, std::vector<Guide>(tuples->predicates().size()), {}});
  std::vector<Tuples::Atom> atoms;
  for (Lit l : clause) {
    if (const std::optional<Tuples::Atom> atom = tuples->atom(l)) atoms.push_back(*atom);
  }
  if (atoms.empty()) return;
  bool is_low_limit = false;
  for (const Argument& sort : tuples->predicates()[atoms[0].predicate].arguments) {
    const int members = limited_members(atoms, sort, *tuples);
    if (members > 0) survey->counted[sort.first] = sort.degree;
    is_low_limit |= members > 0 && 2 * (members - 1) <= sort.degree;
  }
  for (const Tuples::Atom& atom : atoms) {
    Guide& guide = survey->guides[atom.predicate];
    if (std::pair(is_low_limit, -length(clause)) > std::pair(guide.is_low_limit, -guide.size))
      guide = {is_low_limit, length(clause), atom.sign};
  }
}

void Sweep::plan() {
  for (auto& [tuples, guides, counted] : surveys_) {
    const std::map<int, int> limited = std::exchange(counted, {});
    auto weight = [&](const Argument& argument) {
      return std::pair(limited.contains(argument.first) ? argument.degree : 0, -argument.first);
    };
    std::map<int, int> widths;  // in columns, by sort
    for (const Tuples::Predicate& predicate : tuples->predicates()) {
      const Argument running = std::ranges::max(predicate.arguments, {}, weight);
      widths[running.first] += predicate.size / running.degree;
    }
    std::vector<Column> columns;
    for (int p = 0; p < length(guides); ++p) {
      const Tuples::Predicate& predicate = tuples->predicates()[p];
      const Argument& running = *std::ranges::max_element(predicate.arguments, {}, weight);
      if (!limited.contains(running.first)) continue;
      if (widths[running.first] > policy::kMostColumnsPerMember * running.degree) continue;
      counted[running.first] = running.degree;
      append_columns(*tuples, predicate, running, guides[p].sign, !guides[p].is_low_limit, columns);
    }
    std::ranges::stable_sort(columns, {}, &Column::rank);
    for (const Column& column : columns)
      order_.insert(order_.end(), column.literals.begin(), column.literals.end());
    for (auto [first, degree] : counted)
      log2_order_ = std::max(log2_order_, std::lgamma(degree + 1) / std::log(2));
  }
}

GroupPtr Sweep::narrowed(const GroupPtr& group) const {
  if (!group->young()) return group;
  Young young = *group->young();
  const auto survey = std::ranges::find(surveys_, young.tuples, &Survey::tuples);
  if (survey == surveys_.end()) return group;
  for (int point = 0; point < length(young.classes); ++point) {
    if (!survey->counted.contains(young.tuples->sort_start(point))) young.classes[point] = point;
  }
  const GroupPtr subgroup = make_group(std::move(young));
  return subgroup->is_trivial() ? group : subgroup;
}

}  // namespace zap
