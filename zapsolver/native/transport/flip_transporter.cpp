#include "flip_transporter.hpp"

namespace zap {
namespace {

// A change to the checks, and the literals whose negation makes it.
struct Change {
  Bits checks, negated;

  void operator^=(const Change& other) {
    checks ^= other.checks;
    negated ^= other.negated;
  }
};

void reduce(Change& change, const std::vector<Change>& basis) {
  for (const Change& row : basis) {
    if (change.checks[row.checks.next()]) change ^= row;
  }
}

// Adds at most `most` of the changes so that no check fails. This is decoding, which takes a search.
bool cancel(Change& failing, std::span<const Change> changes, int most, int64_t& nodes, Context& context) {
  if (failing.checks.next() < 0) return true;
  for (size_t i = 0; i < changes.size() && most > 0 && nodes-- > 0; ++i) {
    ++context.nodes;
    context.meter.add(10 + failing.negated.words());
    failing ^= changes[i];
    if (cancel(failing, changes.subspan(i + 1), most - 1, nodes, context)) return true;
    failing ^= changes[i];
  }
  return false;
}

}  // namespace

FlipTransporter::FlipTransporter(const Clause& clause, const Group& group, Context& context)
    : clause_(clause), context_(context) {
  const Checks checks = group.checks_on(variables_of(clause), context.meter);
  checks_ = length(checks.rows);
  for (Lit l : clause) {
    const int c =
        static_cast<int>(std::ranges::lower_bound(checks.variables, variable(l)) - checks.variables.begin());
    Bits& column = columns_.emplace_back(checks_);
    for (int row = 0; row < checks_; ++row) {
      if (checks.rows[row][c]) column.flip(row);
    }
  }
}

// Each variable starts with its cheaper sign. Where both cost the same, elimination chooses.
std::optional<Clause> FlipTransporter::transport(const Query& query, Lit containing) {
  ASSERT(query.bound >= 0);
  ++context_.nodes;
  if (containing >= 0 && !std::ranges::count(clause_, variable(containing), variable)) return std::nullopt;
  Change chosen{Bits(checks_), Bits(clause_.size())};
  std::vector<Change> free, dear;
  int slack = query.bound;
  for (int i = 0; i < length(clause_); ++i) {
    context_.meter.add(20 + free.size());
    auto state = [&](Lit l) -> int { return negation(l) == containing ? uint8_t{kTrue} : query.states[l]; };
    const int kept = state(clause_[i]), negated = state(negation(clause_[i]));
    if (std::min(kept, negated) == kTrue || (slack -= std::min(kept, negated)) < 0) return std::nullopt;
    Change change{columns_[i], Bits(clause_.size())};
    change.negated.flip(i);
    if (negated < kept) chosen ^= change;
    if (kept == negated) {
      reduce(change, free);
      if (change.checks.next() >= 0) free.push_back(std::move(change));
    } else if (std::max(kept, negated) == kUnvalued) {
      dear.push_back(std::move(change));
    }
  }
  reduce(chosen, free);
  for (Change& change : dear) reduce(change, free);
  int64_t nodes = query.nodes;
  if (!cancel(chosen, dear, slack, nodes, context_)) return std::nullopt;
  Clause instance = clause_;
  for (int i = 0; i < length(instance); ++i) instance[i] = negated_if(chosen.negated[i], instance[i]);
  return instance;
}

void FlipTransporter::propagate(const Query& query, News, std::vector<Note>& notes) {
  ASSERT(query.bound == 1);
  ++context_.nodes;
  context_.meter.add(20 + 2 * clause_.size());
  Clause instance = clause_;
  Bits failing(checks_);
  int open = -1;
  for (int i = 0; i < length(instance); ++i) {
    if (query.states[instance[i]] == kTrue) {
      instance[i] = negation(instance[i]);
      failing ^= columns_[i];
    } else if (query.states[instance[i]] == kUnvalued) {
      if (open >= 0) return;
      open = i;
    }
  }
  if (open > 0) std::swap(instance[0], instance[open]);
  if (failing.next() < 0) notes.push_back(instance);
  if (open >= 0 && failing == columns_[open]) {
    instance[0] = negation(instance[0]);
    notes.push_back(std::move(instance));
  }
}

std::optional<std::vector<Var>> FlipTransporter::triggers() const {
  return variables_of(
      std::span(clause_).first(context_.switches.watching ? std::min(2, length(clause_)) : length(clause_)));
}

Var FlipTransporter::replace_trigger(Var assigned, std::span<const uint8_t> states) {
  if (!context_.switches.watching) return -1;
  const bool second = variable(clause_[watched_[0]]) != assigned;
  ASSERT(variable(clause_[watched_[second]]) == assigned);
  for (int step = 1, i = watched_[second]; step < length(clause_); ++step) {
    if (++i == length(clause_)) i = 0;
    if (i != watched_[!second] && states[clause_[i]] == kUnvalued)
      return variable(clause_[watched_[second] = i]);
  }
  return -1;
}

}  // namespace zap
