#include "placement.hpp"

namespace zap {

Note Placement::note(Lit first) const {
  context_.meter.add(20 + where_.size());
  Note note{first};
  note.insert(note.end(), where_.begin(), where_.end());
  return note;
}

void Placement::make_cells(const Twins* twins, const Anchor& anchor) {
  const bool merge = twins && context_.switches.lemma_24;
  auto twin = [&](int place) { return merge ? twins->twin(place) : place; };
  places_.clear();
  cells_.clear();
  range_starts_.assign(1, 0);
  for (const std::vector<int>& range : pattern_.ranges) {
    const int start = length(places_);
    for (int place : range) {
      if (!std::ranges::count(anchor, place, &Anchor::value_type::second)) places_.push_back(place);
    }
    if (merge)
      std::ranges::sort(places_.begin() + start, places_.end(), {},
                        [&](int p) { return std::pair(twin(p), p); });
    for (int i = start; i < length(places_); ++i) {
      if (i == start || twin(places_[i]) != twin(places_[i - 1])) cells_.push_back({i, 0, 0});
      ++cells_.back().size;
    }
    range_starts_.push_back(length(cells_));
  }
}

// Returns the cost of the fixed literals.
int Placement::begin(const Query& query, const Twins* twins, const Anchor& anchor) {
  ASSERT(!twins || twins->has_classified(query));
  query_ = &query;
  make_cells(twins, anchor);
  context_.meter.add(30 + 4 * places_.size() + pattern_.literals.size() + pattern_.fixed.size());
  unit_ = fixed_unit_ = -1;
  int spent = 0;
  for (Lit l : pattern_.fixed) {
    if (cost(l)) {
      fixed_unit_ = l;
      spent = std::min(spent + cost(l), query.bound + 1);
    }
  }
  return spent;
}

bool Placement::go_home(const Query& query, const Twins* twins) {
  int spent = begin(query, twins, {});
  where_ = pattern_.home;
  for (int i = 0; i < length(pattern_.literals) && spent <= query.bound; ++i) {
    if (const int more = cost(placed(pattern_.literals[i]))) {
      spent += more;
      unit_ = i;
    }
  }
  return spent <= query.bound;
}

bool Placement::search(const Query& query, const Twins* twins, const Anchor& anchor,
                       const Listener& listener) {
  int spent = begin(query, twins, anchor);
  listener_ = &listener;
  nodes_left_ = query.nodes + 2 * pattern_.points();
  unplaced_ = pattern_.points();
  where_.assign(pattern_.points(), -1);
  open_.clear();
  order_.clear();
  waiting_.clear();
  costs_.clear();
  changes_.clear();
  for (const Pattern::Literal& literal : pattern_.literals) open_.push_back(length(literal.terms));
  for (const Pattern::Kind& kind : pattern_.kinds) {
    const int next = length(order_), first = range_starts_[kind.range], end = range_starts_[kind.range + 1];
    for (int point : kind.members) {
      if (!std::ranges::count(anchor, point, &Anchor::value_type::first)) order_.push_back(point);
    }
    waiting_.push_back({next, length(order_), first, end, length(costs_) - first});
    costs_.resize(costs_.size() + end - first);
  }
  if (twins) rule_out_by_degree(*twins);
  for (int i = 0; i < length(open_); ++i) {
    if (open_[i] == 1) look_ahead(i);
  }
  for (auto [point, where] : anchor) spent += spent <= query.bound ? place(point, where) : 0;
  return spent <= query.bound && descend(spent);
}

void Placement::rule_out_by_degree(const Twins& twins) {
  for (int k = 0; k < length(waiting_); ++k) {
    const Waiting& kind = waiting_[k];
    const std::vector<Pattern::Need>& needs = pattern_.kinds[k].needs;
    context_.meter.add((kind.end_cell - kind.from_cell) * needs.size());
    for (int cell = kind.from_cell; cell < kind.end_cell; ++cell) {
      const int where = places_[cells_[cell].start], index = where - tuples_.sort_start(where);
      int lacking = 0;
      for (auto [slot, sign, count] : needs) lacking += std::max(0, count - twins.degree(slot + index, sign));
      if (lacking > query_->bound) costs_[kind.costs + cell] = lacking;
    }
  }
}

// The literal has one point left. If that stands for its kind, each cell is charged for the literal.
void Placement::look_ahead(int i) {
  ASSERT(open_[i] == 1);
  const Pattern::Literal& literal = pattern_.literals[i];
  int64_t entry = literal.offset;
  Pattern::Term last{};
  for (const Pattern::Term& term : literal.terms) {
    if (where_[term.point] < 0) {
      last = term;
    } else {
      entry += int64_t{term.stride} * where_[term.point];
    }
  }
  const Waiting& kind = waiting_[pattern_.kind_of[last.point]];
  if (kind.next == kind.end || order_[kind.end - 1] != last.point) return;
  context_.meter.add(2 * (kind.end_cell - kind.from_cell));
  for (int c = kind.from_cell; c < kind.end_cell; ++c) {
    const Cell& cell = cells_[c];
    if (cell.used == cell.size || costs_[kind.costs + c] > query_->bound) continue;
    const Lit l = negated_if(literal.atom.sign,
                             tuples_.table()[entry + int64_t{last.stride} * places_[cell.start + cell.used]]);
    if (const int more = cost(l)) {
      costs_[kind.costs + c] += more;
      changes_.emplace_back(kind.costs + c, more);
    }
  }
}

// Returns the cost of the literals that this completes, or more than the bound.
int Placement::place(int point, int where) {
  ASSERT(where_[point] < 0 && unplaced_ > 0);
  context_.meter.add(10 + 4 * pattern_.incident[point].size());
  where_[point] = where;
  --unplaced_;
  int spent = 0;
  for (int i : pattern_.incident[point]) {
    if (--open_[i] > 0 || spent > query_->bound) continue;
    if (const int more = cost(placed(pattern_.literals[i]))) {
      spent += more;
      unit_ = i;
    }
  }
  for (int i : pattern_.incident[point]) {
    if (open_[i] == 1 && spent <= query_->bound) look_ahead(i);
  }
  return spent;
}

void Placement::lift(int point, size_t changes) {
  ASSERT(where_[point] >= 0 && changes <= changes_.size());
  for (; changes_.size() > changes; changes_.pop_back())
    costs_[changes_.back().first] -= changes_.back().second;
  for (int i : pattern_.incident[point]) ++open_[i];
  where_[point] = -1;
  ++unplaced_;
}

// The kind with the fewest ways to go on, or -1 if the points that wait cannot all be placed.
int Placement::choose_kind(int spent) {
  int best = -1, forced = spent;
  std::pair<int, int> best_rank;
  for (int k = 0; k < length(waiting_); ++k) {
    const Waiting& kind = waiting_[k];
    if (kind.next == kind.end) continue;
    context_.meter.add(2 + kind.end_cell - kind.from_cell);
    const int wanted = context_.switches.lemma_25 ? kind.end - kind.next : 1;
    int free = 0, affordable = 0, cells = 0;
    for (int c = kind.from_cell; c < kind.end_cell; ++c) {
      const int room = cells_[c].size - cells_[c].used;
      if (room == 0 || spent + costs_[kind.costs + c] > query_->bound) continue;
      affordable += room;
      ++cells;
      if (costs_[kind.costs + c] == 0) free += room;
    }
    forced += std::max(0, wanted - free);
    if (affordable < wanted || forced > query_->bound) return -1;
    const std::pair rank(std::min(cells, affordable - wanted + 1),
                         -length(pattern_.incident[order_[kind.next]]));
    if (best < 0 || rank < best_rank) {
      best = k;
      best_rank = rank;
    }
  }
  return best;
}

bool Placement::descend(int spent) {
  ASSERT(spent <= query_->bound);
  ++context_.nodes;
  --nodes_left_;
  if (unplaced_ == 0) return (*listener_)();
  const int k = choose_kind(spent);
  if (k < 0) return false;
  Waiting& kind = waiting_[k];
  const int first = kind.from_cell, unit = unit_, point = order_[kind.next++];
  auto is_stale = [&] {
    return (unit >= 0 && context_.found[placed(pattern_.literals[unit])]) ||
           (fixed_unit_ >= 0 && context_.found[fixed_unit_]);
  };
  bool stopped = false;
  // Places that cost nothing come first, and leave the slack to the points that need it.
  for (bool dear : {false, true}) {
    for (int c = first; c < kind.end_cell && !stopped && nodes_left_ > 0; ++c) {
      Cell& cell = cells_[c];
      const int64_t known = costs_[kind.costs + c];
      if (cell.used == cell.size || (known > 0) != dear || spent + known > query_->bound) continue;
      if (is_stale()) break;
      const size_t changes = changes_.size();
      if (context_.switches.lemma_26) kind.from_cell = c;
      const int more = place(point, places_[cell.start + cell.used++]);
      stopped = spent + more <= query_->bound && descend(spent + more);
      lift(point, changes);
      --cell.used;
      unit_ = unit;
    }
  }
  kind.from_cell = first;
  --kind.next;
  return stopped;
}

void Placement::complete(std::vector<Note>& notes) {
  ASSERT(!is_falsified());
  complete_from(0, notes);
}

// Lets each point of the unit change places with each of its twins, in turn.
void Placement::complete_from(size_t term, std::vector<Note>& notes) {
  if (unit_ < 0 || term == pattern_.literals[unit_].terms.size()) {
    const Lit unit = unit_ < 0 ? fixed_unit_ : placed(pattern_.literals[unit_]);
    if (context_.found.insert(unit)) notes.push_back(note(unit));
    return;
  }
  const std::span<const Pattern::Term> terms = pattern_.literals[unit_].terms;
  const int point = terms[term].point, own = where_[point];
  complete_from(term + 1, notes);
  if (cells_.size() == places_.size()) return;
  const int position = static_cast<int>(std::ranges::find(places_, own) - places_.begin());
  if (position == length(places_)) return;
  const Cell& cell = *(std::ranges::upper_bound(cells_, position, {}, &Cell::start) - 1);
  for (int other : std::span(places_).subspan(cell.start, cell.size)) {
    if (other == own ||
        std::ranges::any_of(terms.first(term), [&](auto t) { return where_[t.point] == other; }))
      continue;
    const auto holder = std::ranges::find(where_, other);
    context_.meter.add(where_.size());
    if (holder != where_.end()) *holder = own;
    where_[point] = other;
    complete_from(term + 1, notes);
    if (holder != where_.end()) *holder = other;
    where_[point] = own;
  }
}

}  // namespace zap
