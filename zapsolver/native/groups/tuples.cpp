#include "tuples.hpp"

#include <utility>

namespace zap {

void Tuples::add_sort(int degree) {
  sort_start_.insert(sort_start_.end(), degree, points());
  uses_.resize(points());
}

// Adds an empty table for tuples from the sorts of these points, unless it would be too large.
bool Tuples::add_predicate(std::span<const int> points) {
  ASSERT(length(points) <= kMaxArity);
  Predicate predicate{std::vector<Argument>(points.size()), length(table_), 1, false};
  int slots = slots_;
  for (int i = length(points) - 1; i >= 0; --i) {
    const int first = sort_start_[points[i]];
    const int degree =
        static_cast<int>(std::ranges::upper_bound(sort_start_, first) - sort_start_.begin()) - first;
    if (int64_t{predicate.size} * degree + length(table_) > policy::kLargestTable) return false;
    predicate.arguments[i] = {first, degree, predicate.size, slots};
    predicate.size *= degree;
    slots += degree;
  }
  for (int i = 0; i < length(points); ++i) uses_[sort_start_[points[i]]].emplace_back(length(predicates_), i);
  slots_ = slots;
  highest_arity_ = std::max(highest_arity_, length(points));
  table_.resize(table_.size() + predicate.size, -1);
  predicates_.push_back(std::move(predicate));
  return true;
}

Tuples::Tuples(const std::vector<Clause>& blocks) {
  for (const Clause& block : blocks) {
    add_sort(length(block));
    add_predicate(std::array{points() - 1});
    std::ranges::copy(block, table_.begin() + predicates_.back().start);
  }
  index_variables();
}

void Tuples::index_variables() {
  Clause literals;
  std::ranges::copy_if(table_, std::back_inserter(literals), [](Lit l) { return l >= 0; });
  domain_ = Domain(literals, {});
  entries_.assign(domain_.variables().size(), -1);
  for (Predicate& predicate : predicates_) {
    for (int e = predicate.start; e < predicate.start + predicate.size; ++e) {
      if (table_[e] < 0) continue;
      int& known = entries_[domain_.index(variable(table_[e]))];
      predicate.unordered |= known >= 0;
      if (known < 0) known = e;
    }
  }
}

Tuples::Points Tuples::points_at(int p, int entry) const {
  ASSERT(predicates_[p].start <= entry && entry < predicates_[p].start + predicates_[p].size);
  Points points{};
  int i = 0;
  for (const Argument& argument : predicates_[p].arguments) {
    points[i++] = argument.first + (entry - predicates_[p].start) / argument.stride % argument.degree;
  }
  return points;
}

int Tuples::entry(int p, const Points& points) const {
  int e = predicates_[p].start, i = 0;
  for (const Argument& argument : predicates_[p].arguments)
    e += argument.stride * (points[i++] - argument.first);
  return e;
}

std::optional<Tuples::Atom> Tuples::atom(Lit l) const {
  const int index = domain_.index(variable(l));
  if (index < 0) return std::nullopt;
  const int e = entries_[index];
  const int p = static_cast<int>(std::ranges::upper_bound(predicates_, e, {}, &Predicate::start) -
                                 predicates_.begin()) -
                1;
  return Atom{p, l != table_[e], points_at(p, e)};
}

Permutation Tuples::transposition(int a, int b) const {
  ASSERT(a != b);
  std::vector<Permutation::Move> moves;
  for_each_exchange(a, b, [&](Lit from, Lit to) {
    moves.push_back({unsigned_literal(from), negated_if(is_negative(from), to)});
    moves.push_back({unsigned_literal(to), negated_if(is_negative(to), from)});
    return true;
  });
  std::ranges::sort(moves);
  moves.erase(std::unique(moves.begin(), moves.end()), moves.end());
  return Permutation(std::move(moves));
}

// A point goes to the one point that is in the images of all variables that have it.
std::optional<Perm> Tuples::decode(const Permutation& g) const {
  std::vector<char> touched(points());
  for (auto move : g.moves()) {
    const std::optional<Atom> from = atom(move.from), to = atom(move.to);
    if (!from || !to || from->predicate != to->predicate) return std::nullopt;
    for (int i = 0; i < arity(*from); ++i) touched[from->points[i]] = true;
  }
  Perm images = identity(points());
  for (int a = 0; a < points(); ++a) {
    if (!touched[a]) continue;
    std::vector<int> candidates;
    for_each_exchange(a, a, [&, first = true](Lit l, Lit) mutable {
      const Atom image = *atom(g(l));
      const auto held = std::span(image.points).first(arity(image));
      if (std::exchange(first, false)) candidates.assign(held.begin(), held.end());
      std::erase_if(candidates,
                    [&](int b) { return sort_start_[b] != sort_start_[a] || !std::ranges::count(held, b); });
      return candidates.size() > 1;
    });
    if (candidates.size() != 1) return std::nullopt;
    images[a] = candidates[0];
  }
  Perm sorted = images;
  std::ranges::sort(sorted);
  if (sorted != identity(points())) return std::nullopt;
  auto agrees = [&](Lit l, Lit = 0) {
    Atom image = *atom(l);
    for (int i = 0; i < arity(image); ++i) image.points[i] = images[image.points[i]];
    return literal(image) == g(l);
  };
  for (int a = 0; a < points(); ++a) {
    if (images[a] != a && !for_each_exchange(a, a, agrees)) return std::nullopt;
  }
  return std::ranges::all_of(g.moves(), [&](auto move) { return agrees(move.from); }) ? std::optional(images)
                                                                                      : std::nullopt;
}

Young Young::whole(std::shared_ptr<const Tuples> tuples) {
  std::vector<int> classes;
  for (int point = 0; point < tuples->points(); ++point) classes.push_back(tuples->sort_start(point));
  return {std::move(tuples), std::move(classes)};
}

bool Young::is_well_formed() const {
  if (length(classes) != tuples->points()) return false;
  for (int point = 0; point < length(classes); ++point) {
    const int name = classes[point];
    if (name < tuples->sort_start(point) || name > point || classes[name] != name) return false;
  }
  return true;
}

std::vector<int> Young::sizes() const {
  std::vector<int> sizes(classes.size());
  for (int name : classes) ++sizes[name];
  return sizes;
}

}  // namespace zap
