#include "sweep.hpp"

#include <cmath>
#include <set>
#include <utility>

namespace zap {
namespace {

// The argument that changes within a column.
int running_argument(const Tuples::Predicate& predicate) {
  const auto& arguments = predicate.arguments;
  return static_cast<int>(std::ranges::max_element(arguments, {}, &Tuples::Argument::degree) -
                          arguments.begin());
}

// So many members of a sort must not all be alike.
struct Limit {
  int members;
  Tuples::Argument sort;
};

// A clause is one if it has the same literals for each of several members, but not for all.
std::optional<Limit> as_limit(const std::vector<Tuples::Atom>& atoms, const Tuples& tuples) {
  std::map<int, std::multiset<std::tuple<int, int, Tuples::Points>>> rows;
  const Tuples::Argument* sort = nullptr;
  for (auto [predicate, sign, points] : atoms) {
    const std::vector<Tuples::Argument>& arguments = tuples.predicates()[predicate].arguments;
    const int running = running_argument(tuples.predicates()[predicate]);
    if (sort && sort->first != arguments[running].first) return std::nullopt;
    sort = &arguments[running];
    if (std::ranges::count(arguments, sort->first, &Tuples::Argument::first) > 1) return std::nullopt;
    const int member = std::exchange(points[running], -1);
    rows[member].emplace(predicate, sign, points);
  }
  if (length(rows) < 2 || length(rows) == sort->degree) return std::nullopt;
  auto is_like_first = [&](const auto& row) { return row.second == rows.begin()->second; };
  return std::ranges::all_of(rows, is_like_first) ? std::optional(Limit{length(rows), *sort}) : std::nullopt;
}

void append_columns(const Tuples& tuples, const Tuples::Predicate& predicate, int sign, Clause& order) {
  const Tuples::Argument& running = predicate.arguments[running_argument(predicate)];
  for (int outer = 0; outer < predicate.size; outer += running.stride * running.degree) {
    for (int inner = 0; inner < running.stride; ++inner) {
      for (int i = 0; i < running.degree; ++i) {
        const Lit l = tuples.table()[predicate.start + outer + inner + i * running.stride];
        if (l >= 0) order.push_back(negated_if(sign, l));
      }
    }
  }
}

}  // namespace

void Sweep::forget_plan() {
  ASSERT(!running_);
  surveys_.clear();
  order_.clear();
}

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
  const std::optional<Limit> limit = as_limit(atoms, *tuples);
  if (limit) survey->counted[limit->sort.first] = limit->sort.degree;
  const bool is_low_limit = limit && 2 * (limit->members - 1) <= limit->sort.degree;
  for (const Tuples::Atom& atom : atoms) {
    Guide& guide = survey->guides[atom.predicate];
    if (std::pair(is_low_limit, -length(clause)) > std::pair(guide.is_low_limit, -guide.size))
      guide = {is_low_limit, length(clause), atom.sign};
  }
}

void Sweep::plan() {
  advance_ = 0;
  for (const Survey& survey : surveys_) {
    const std::vector<Tuples::Predicate>& predicates = survey.tuples->predicates();
    std::vector<std::tuple<int, int, bool, int>> ranked;
    for (int p = 0; p < length(predicates); ++p) {
      const Tuples::Argument& running = predicates[p].arguments[running_argument(predicates[p])];
      if (survey.counted.contains(running.first))
        ranked.emplace_back(-running.degree, running.first, !survey.guides[p].is_low_limit, p);
    }
    std::ranges::sort(ranked);
    for (auto [degree, first, later, p] : ranked)
      append_columns(*survey.tuples, predicates[p], survey.guides[p].sign, order_);
    for (auto [first, degree] : survey.counted) {
      const auto doublings = static_cast<int64_t>(std::lgamma(degree + 1) / std::log(2));
      advance_ = std::max(advance_, policy::kSweepAdvancePerDoubling * doublings);
    }
  }
}

bool Sweep::is_turn_over(int64_t work) {
  const int64_t done = work - std::exchange(latest_work_, work);
  if (std::exchange(charging_, false) || running_) (running_ ? own_work_ : ordinary_work_) += done;
  return (running_ ? own_work_ : ordinary_work_) >= turn_end_;
}

bool Sweep::change_turns() {
  const int64_t allowed = std::min(policy::kSweepWorkPerOrdinary * ordinary_work_,
                                   advance_ + ordinary_work_ / policy::kOrdinaryWorkPerSweep);
  const bool was_running = std::exchange(running_, !order_.empty() && !running_ && own_work_ < allowed);
  turn_end_ = running_ ? allowed : policy::kTurnGrowth * ordinary_work_;
  return running_ != was_running;
}

Lit Sweep::next(std::span<const uint8_t> states, Meter& meter) const {
  const auto open = std::ranges::find(order_, kUnvalued, [&](Lit l) { return states[l]; });
  meter.add(open - order_.begin());
  return open == order_.end() ? -1 : *open;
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
