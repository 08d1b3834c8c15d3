#include "formula.hpp"

#include "normal_form.hpp"

namespace symbreak {
namespace {

constexpr int kLookahead = 16;

uint64_t hash_clause(std::span<const Lit> clause) {
  uint64_t hash = 0;
  for (Lit l : clause) hash += mix(l);
  return hash;
}

bool same_clause(std::span<const Lit> one, std::span<const Lit> other, Marks& marks) {
  if (one.size() != other.size()) return false;
  marks.assign(one);
  return std::ranges::all_of(other, [&](Lit l) { return marks[l]; });
}

}  // namespace

Formula::Formula(const Problem& problem, Kind kind, const Ranges& frozen)
    : numbering_(std::make_shared<Numbering>(problem, kind, frozen)) {
  build(normal_form(problem, *numbering_));
}

Formula::Formula(const Formula& parent, Draft draft)
    : numbering_(parent.numbering_), constant_cost_(parent.constant_cost_) {
  build(std::move(draft));
}

Formula::Formula(const Formula& parent, const Numbering& numbering, Draft draft)
    : numbering_(std::make_shared<Numbering>(numbering)), constant_cost_(parent.constant_cost_) {
  build(std::move(draft));
}

Formula Formula::with_apart(const std::vector<Var>& variables, bool frozen) const {
  auto numbering = std::make_shared<Numbering>(*numbering_);
  numbering->set_apart(variables, frozen);
  Formula copy = *this;
  copy.numbering_ = std::move(numbering);
  return copy;
}

uint64_t Formula::colour(int vertex) const {
  if (vertex < first_constraint_) return vertex < literals() ? numbering_->colour(vertex) : 0;
  const Role kind = role(vertex);
  return mix(static_cast<int>(kind),
             kind == Role::parity ? value(vertex) == kBothParities : value(vertex).hash());
}

void Formula::read(int vertex, Constraint& constraint) const {
  constraint.role = is_clause(vertex) ? Role::at_least : role(vertex);
  constraint.value = is_clause(vertex) ? 1 : value(vertex);
  constraint.terms.clear();
  for_each_term(vertex, [&](Lit l, const Integer& weight) {
    if (constraint.role != Role::parity || !is_negative(l)) constraint.terms.push_back({l, weight});
  });
}

void Formula::reserve_constraints(Draft& draft) const {
  draft.heads.reserve(roles_.size());
  draft.terms.reserve(std::accumulate(membership_counts_.begin(), membership_counts_.end(), size_t{0}));
}

void Formula::copy_constraints(Draft& draft) const {
  reserve_constraints(draft);
  Constraint constraint;
  for (int v : constraints()) {
    read(v, constraint);
    draft.add(constraint);
  }
}

int Formula::find(std::span<const Lit> wanted, Marks& marks) const {
  ASSERT(wanted.size() != 2);
  auto is_wanted = [&](int i) { return same_clause(wanted, clause(literals() + i), marks); };
  const int index = clause_index_.find(hash_clause(wanted), is_wanted);
  return index < 0 ? -1 : literals() + index;
}

int Formula::find(const Constraint& wanted) const {
  Constraint other;
  const int index =
      constraint_index_.find(hash_constraint(wanted.role, wanted.value, wanted.terms), [&](int i) {
        read(first_constraint_ + i, other);
        return other.role == wanted.role && other.terms == wanted.terms &&
               (other.role != Role::at_least || other.value == wanted.value);
      });
  return index < 0 ? -1 : first_constraint_ + index;
}

// Fills the index, and returns the positions of the first copy of each clause.
std::vector<int> Formula::index_clauses(const Draft& clauses) {
  clause_index_ = HashIndex(clauses.size());
  std::vector<uint64_t> hashes(clauses.size());
  for (int i = 0; i < clauses.size(); ++i) hashes[i] = hash_clause(clauses[i]);
  Marks marks(literals());
  std::vector<int> kept;
  for (int i = 0; i < clauses.size(); ++i) {
    if (i + kLookahead < clauses.size()) clause_index_.prefetch(hashes[i + kLookahead]);
    auto is_copy = [&](int k) { return same_clause(clauses[i], clauses[kept[k]], marks); };
    if (clause_index_.enter(hashes[i], length(kept), is_copy) == length(kept)) kept.push_back(i);
  }
  return kept;
}

// The same for constraints. Later copies are merged into the first: two copies of a soft clause cost twice.
std::vector<int> Formula::index_constraints(Draft& draft) {
  const int count = length(draft.heads);
  constraint_index_ = HashIndex(count);
  std::vector<uint64_t> hashes(count);
  for (int i = 0; i < count; ++i)
    hashes[i] = hash_constraint(draft.heads[i].role, draft.heads[i].value, draft.terms_of(i));
  std::vector<int> kept;
  for (int i = 0; i < count; ++i) {
    if (i + kLookahead < count) constraint_index_.prefetch(hashes[i + kLookahead]);
    const Draft::Head& head = draft.heads[i];
    const int index = constraint_index_.enter(hashes[i], length(kept), [&](int k) {
      const Draft::Head& other = draft.heads[kept[k]];
      return other.role == head.role && (head.role != Role::at_least || other.value == head.value) &&
             std::ranges::equal(draft.terms_of(i), draft.terms_of(kept[k]));
    });
    if (index == length(kept)) {
      kept.push_back(i);
    } else if (Integer& value = draft.heads[kept[index]].value; head.role == Role::soft) {
      value += head.value;
    } else if (value != head.value) {
      value = kBothParities;
    }
  }
  return kept;
}

// Labels the vertices of constraints and weights, and returns their neighbours.
Graph Formula::lay_out_constraints(const Draft& draft, const std::vector<int>& kept) {
  // Pages that are never written cost nothing, so there is room for a weight for each term.
  const size_t most = kept.size() + draft.terms.size();
  Graph rest;
  rest.starts.reserve(most + 1);
  rest.neighbours.reserve(3 * draft.terms.size());
  values_.reserve(most);
  auto is_weighted = [](std::span<const Term> terms) { return terms.front().weight != terms.back().weight; };
  auto is_new_weight = [](std::span<const Term> terms, size_t k) {
    return k == 0 || terms[k].weight != terms[k - 1].weight;
  };
  int next_weight = first_weight_;
  for (int i : kept) {
    const Draft::Head& head = draft.heads[i];
    roles_.push_back(head.role);
    values_.push_back(head.value);
    has_parities_ |= head.role == Role::parity;
    if (const auto terms = draft.terms_of(i); is_weighted(terms)) {
      for (size_t k = 0; k < terms.size(); ++k) {
        if (is_new_weight(terms, k)) rest.neighbours.push_back(next_weight++);
      }
    } else {
      ASSERT(terms.front().weight == 1);
      for (const Term& term : terms) {
        rest.neighbours.push_back(term.literal);
        if (head.role == Role::parity) rest.neighbours.push_back(negation(term.literal));
      }
    }
    rest.end_vertex();
  }
  for (int c = 0; c < length(kept) && first_constraint_ + rest.size() < next_weight; ++c) {
    const auto terms = draft.terms_of(kept[c]);
    if (!is_weighted(terms)) continue;
    for (size_t k = 0; k < terms.size();) {
      values_.push_back(terms[k].weight);
      rest.neighbours.push_back(first_constraint_ + c);
      do {
        rest.neighbours.push_back(terms[k++].literal);
      } while (k < terms.size() && !is_new_weight(terms, k));
      rest.end_vertex();
    }
  }
  return rest;
}

void Formula::build(Draft draft) {
  const int count = graph_.literals = 2 * numbering_->variables();
  draft.close();
  constant_cost_ += draft.constant_cost;
  const std::vector<int> kept = index_clauses(draft), kept_constraints = index_constraints(draft);
  first_constraint_ = count + length(kept);
  first_weight_ = first_constraint_ + length(kept_constraints);
  const Graph rest = lay_out_constraints(draft, kept_constraints);
  draft.terms = std::vector<Term>();
  draft.heads = std::vector<Draft::Head>();
  if (rest.neighbours.size() > 2 * kMaxSize) throw std::bad_alloc();  // positions would pass 32 bits

  partner_counts_.assign(count, 0);
  for (Lit l : draft.binaries) ++partner_counts_[l];
  std::vector<uint32_t> next = partner_counts_;
  for (int i : kept) {
    for (Lit l : draft[i]) ++next[l];
  }
  if (rest.size()) {
    membership_counts_.assign(count, 0);
    for (int v : rest.neighbours) {
      if (v < count) ++membership_counts_[v];
    }
  }
  std::vector<uint32_t>& starts = graph_.starts;
  starts.reserve(count + kept.size() + rest.size() + 1);
  for (Lit l = 0; l < count; ++l) {
    starts.push_back(starts.back() + next[l] + membership_count(l));
    next[l] = starts[l];
  }
  for (int i : kept) starts.push_back(starts.back() + length(draft[i]));
  for (int i = 0; i < rest.size(); ++i) starts.push_back(starts.back() + length(rest[i]));

  std::vector<int>& neighbours = graph_.neighbours;
  neighbours.resize(starts.back());
  for (size_t i = 0; i < draft.binaries.size(); ++i) {
    neighbours[next[draft.binaries[i]]++] = draft.binaries[i ^ 1];
  }
  for (int k = 0; k < length(kept); ++k)
    std::ranges::copy(draft[kept[k]], neighbours.begin() + starts[count + k]);
  std::ranges::copy(rest.neighbours, neighbours.begin() + starts[first_constraint_]);
  // On large formulas these writes wait for memory, so look ahead.
  auto ahead = [&](size_t i, size_t distance) {
    return std::min(neighbours[std::min(i + distance, neighbours.size() - 1)], count - 1);
  };
  for (int v = count; v < graph_.size(); ++v) {
    for (size_t i = starts[v]; i < starts[v + 1]; ++i) {
      __builtin_prefetch(&next[ahead(i, 48)]);
      __builtin_prefetch(neighbours.data() + next[ahead(i, 24)]);
      if (neighbours[i] < count) neighbours[next[neighbours[i]]++] = v;
    }
  }
  if (!draft.binaries.empty()) drop_repeated_partners();
}

void Formula::drop_repeated_partners() {
  Marks seen(literals());
  std::vector<int>& neighbours = graph_.neighbours;
  uint32_t read = 0, write = 0;
  for (int v = 0; v < graph_.size(); ++v) {
    if (v < literals()) {
      seen.clear();
      const uint32_t first = write;
      for (const uint32_t end = read + partner_counts_[v]; read < end; ++read) {
        if (seen.insert(neighbours[read])) neighbours[write++] = neighbours[read];
      }
      partner_counts_[v] = write - first;
    } else if (read == write) {
      return;
    }
    for (const uint32_t end = graph_.starts[v + 1]; read < end;) neighbours[write++] = neighbours[read++];
    graph_.starts[v + 1] = write;
  }
  neighbours.resize(write);
}

}  // namespace symbreak
