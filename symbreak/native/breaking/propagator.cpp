#include "propagator.hpp"

#include <utility>

namespace symbreak {
namespace {

// The most work for one look at a partial assignment.
constexpr int64_t kPartialWork = 100'000;
// After a look, the solver goes on for so many steps. If the look has taught nothing, it takes one more for
// each so much work.
constexpr int64_t kLeastSteps = 2, kWorkPerStep = 2'000;
// So much work of the test takes about as long as a clause does otherwise.
constexpr int64_t kWorkPerClause = 200'000;
constexpr size_t kShortClause = 16, kMostShortClauses = 2'000;

}  // namespace

Propagator::Propagator(Leaders& leaders, std::vector<int> literals, int moved, Judge judge)
    : leaders_(leaders), literals_(std::move(literals)), moved_(moved), judge_(std::move(judge)) {
  for (Lit l = 0; l < length(literals_); ++l) {
    if (literals_[l] < 0) continue;
    codes_.resize(std::max(length(codes_), literals_[l] + 1), -1);
    codes_[literals_[l]] = l;
  }
}

Lit Propagator::code(int literal) const {
  const Lit l = std::abs(literal) < length(codes_) ? codes_[std::abs(literal)] : -1;
  return l < 0 ? -1 : negated_if(literal < 0, l);
}

void Propagator::on_assignment(int literal, bool fixed) {
  const Lit l = code(literal);
  if (l < 0 || l >= moved_) return;
  (fixed ? fixed_ : trail_).push_back(l);
  has_grown_ = true;
}

void Propagator::on_backtrack(size_t level) {
  if (level >= levels_.size()) return;
  trail_.resize(levels_[level]);
  levels_.resize(level);
}

bool Propagator::check_model(const std::vector<int>& model) {
  std::vector<Lit> codes;
  for (int literal : model) {
    if (const Lit l = code(literal); l >= 0) codes.push_back(l);
  }
  const auto clause = judge_ ? judge_(codes) : std::nullopt;
  if (!clause) return true;
  work_ += leaders_.work();
  room_ -= leaders_.work() / kWorkPerClause;
  set_clause(*clause);
  clause_.push_back(-guard_);
  return false;
}

void Propagator::set_clause(const std::vector<Lit>& codes) {
  clause_.clear();
  for (Lit l : codes) clause_.push_back(literals_[l]);
}

void Propagator::look() {
  known_ = trail_;
  known_.insert(known_.end(), fixed_.begin(), fixed_.end());
  const auto clause = leaders_.refute(known_, kPartialWork, true);
  has_grown_ = false;
  work_ += leaders_.work();
  steps_ = kLeastSteps + (clause ? 0 : leaders_.work() / kWorkPerStep);
  if (clause) set_clause(*clause);
  if (clause && clause->size() <= kShortClause && short_clauses_.size() < kMostShortClauses)
    short_clauses_.push_back(*clause);
  if (clause && reasons_) reasons_->emplace_back(*clause, leaders_.witness());
}

std::vector<int> Propagator::add_clause() {
  if (clause_.empty() && !queued_.empty()) {
    set_clause(queued_.back());
    queued_.pop_back();
    return std::exchange(clause_, {});
  }
  if (clause_.empty() && --steps_ <= 0 && has_grown_ && !is_for_judge()) look();
  if (clause_.empty()) return {};
  ++clauses_;
  if (--room_ < 0) clause_ = {-guard_};
  return std::exchange(clause_, {});
}

}  // namespace symbreak
