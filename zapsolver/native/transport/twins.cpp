#include "twins.hpp"

#include <tuple>

namespace zap {

std::shared_ptr<Twins> Twins::of(const std::shared_ptr<const Tuples>& tuples, Context& context) {
  if (std::shared_ptr<Twins> known = context.twins[tuples.get()].lock()) return known;
  auto fresh = std::make_shared<Twins>(tuples, context.meter);
  context.twins[tuples.get()] = fresh;
  if (context.twins.size() % 1024 == 0)
    std::erase_if(context.twins, [](auto& entry) { return entry.second.expired(); });
  return fresh;
}

void Twins::count(const Query& query) {
  ASSERT(query.version != 0);
  if (counted_ == query.version) return;
  meter_.add(tuples_->table().size());
  totals_.clear();
  for (const Tuples::Predicate& predicate : tuples_->predicates()) {
    int entries = 0, negations = 0;
    for (Lit l : std::span(tuples_->table()).subspan(predicate.start, predicate.size)) {
      if (l >= 0) {
        entries += query.states[l] == kFalse;
        negations += query.states[negation(l)] == kFalse;
      }
    }
    totals_.insert(totals_.end(), {entries, negations});
  }
  counted_ = query.version;
}

// Returns a hash for each point that twins share.
std::vector<uint64_t> Twins::count_degrees(const Query& query) {
  std::vector<uint64_t> hashes(tuples_->points());
  degrees_.assign(2 * tuples_->slots(), 0);
  for (const Tuples::Predicate& predicate : tuples_->predicates()) {
    for (const Tuples::Argument& argument : predicate.arguments) {
      // The rest of a tuple changes when two points change places if it can hold one of them.
      const bool alone =
          std::ranges::count(predicate.arguments, argument.first, &Tuples::Argument::first) == 1;
      const Lit* entry = &tuples_->table()[predicate.start];
      for (int outer = 0; outer < predicate.size; outer += argument.stride * argument.degree) {
        for (int i = 0; i < argument.degree; ++i) {
          for (int inner = 0; inner < argument.stride; ++inner) {
            const Lit l = *entry++;
            if (l < 0) continue;
            const int own = query.states[l], opposite = query.states[negation(l)];
            if (own == kUnvalued && opposite == kUnvalued) continue;
            degrees_[2 * (argument.slot + i)] += own == kFalse;
            degrees_[2 * (argument.slot + i) + 1] += opposite == kFalse;
            const uint64_t rest = alone ? outer + inner : 0;
            hashes[argument.first + i] +=
                mix(rest << 36 ^ uint64_t(argument.slot) << 4 ^ (3 * own + opposite));
          }
        }
      }
    }
  }
  return hashes;
}

void Twins::classify(const Query& query) {
  ASSERT(query.version != 0);
  if (classified_ == query.version) return;
  meter_.add(6 * tuples_->table().size() + 20 * tuples_->points());
  const std::vector<uint64_t> hashes = count_degrees(query);
  auto key = [&](int point) { return std::pair(tuples_->sort_start(point), hashes[point]); };
  auto alike = [&](Lit a, Lit b) {
    return query.states[a] == query.states[b] && query.states[negation(a)] == query.states[negation(b)];
  };
  std::vector<int> order = twins_ = identity(tuples_->points()), leaders;
  std::ranges::stable_sort(order, {}, key);
  for (int point : order) {
    if (!leaders.empty() && key(leaders[0]) != key(point)) leaders.clear();
    const auto leader = std::ranges::find_if(
        leaders, [&](int other) { return tuples_->for_each_exchange(other, point, alike); });
    if (leader == leaders.end()) {
      leaders.push_back(point);
    } else {
      twins_[point] = *leader;
    }
  }
  classified_ = query.version;
}

}  // namespace zap
