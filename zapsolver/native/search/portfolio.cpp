#include "portfolio.hpp"

#include <utility>

namespace zap {
namespace {

// Small enough for small problems to pause, and to leave the whole its turn.
constexpr int64_t kEagerTurn = 100, kEagerAdvance = 20'000;

struct TurnIsOver {};
struct PartIsRefuted {};
struct PartHasLemmas {};

// Those that describe the input are left out.
void add_search_counts(std::map<std::string, int64_t>& sums, const Solver& solver) {
  for (const auto& [name, count] : solver.statistics()) {
    if (name != "augmented_clauses" && name != "input_orbits") sums[name] += count;
  }
}

}  // namespace

template <class Add>
void Portfolio::load_whole(Add add) {
  whole_.meter().poll = [this] { pass_poll(); };
  const int64_t start = whole_.meter().work();
  add();
  loading_work_ += whole_.meter().work() - start + policy::kWorkPerEntry;
}

void Portfolio::add(const Clause& clause, const GroupPtr& group, const GroupPtr& shared) {
  load_whole([&] { whole_.add(clause, group, shared); });
  record_.add(clause, group, shared);
}

void Portfolio::add_formula(const symbreak::Formula& formula, const GroupPtr& group) {
  load_whole([&] { whole_.add_formula(formula, group); });
  record_.add_formula(formula, group);
}

void Portfolio::prefer(const std::vector<Var>& variables) {
  preferred_ = variables;
  whole_.prefer(variables);
  if (part_) part_->prefer(variables);
}

bool Portfolio::solve(const Clause& assumptions, const Solver::Listener& on_learning) {
  core_.clear();
  if (refuted_) return false;
  if (question_.entries != record_.size() || question_.assumptions != assumptions) {
    if (part_) part_->abandon();
    // A relaxation has to be loaded, which an easy problem would notice.
    const int64_t head_start = eager_ ? -1 : policy::kHeadStart + loading_work_;
    question_ = {record_.size(), assumptions, whole_.meter().work() + head_start, 0, std::nullopt};
  }
  for (;;) {
    try {
      const bool satisfiable = solve_whole(on_learning);
      if (satisfiable) satisfiable_entries_ = record_.size();
      core_ = whole_.core();
      question_ = {};
      return satisfiable;
    } catch (const PartHasLemmas&) {
      // The whole takes them at level 0.
    } catch (const PartIsRefuted&) {
      ++refuted_relaxations_;
      core_ = part_->core();
      refuted_ = core_.empty();
      Clause excluded;
      for (Lit l : core_) excluded.push_back(negation(l));
      if (has_distinct_variables(excluded)) note_lemma(excluded, make_group());
      question_ = {};
      return false;
    }
  }
}

bool Portfolio::solve_whole(const Solver::Listener& on_learning) {
  for (; !lemmas_.empty(); lemmas_.pop_back(), ++lemmas_taken_)
    load_whole([&] { whole_.add(lemmas_.back().literals, lemmas_.back().group); });
  whole_.meter().poll = [&] {
    pass_poll();
    take_turns(on_learning);
  };
  take_turns(on_learning);
  return *whole_.solve(question_.assumptions, on_learning);
}

// A whole without strays can learn it as well, and would lose by a clause with another group.
void Portfolio::note_lemma(const Clause& clause, const GroupPtr& group) {
  if (length(loaded_) < record_.size()) lemmas_.push_back({clause, group});
}

void Portfolio::take_turns(const Solver::Listener& on_learning) {
  if (whole_.meter().work() <= question_.start) return;
  if (!question_.open) question_.open = open_relaxations();
  std::vector<Relaxation>& open = *question_.open;
  while (!open.empty() && is_due(open.back())) {
    const std::optional<bool> satisfiable = solve_part(open.back(), on_learning);
    if (!satisfiable) continue;
    if (!*satisfiable) throw PartIsRefuted();
    satisfiable_part_ = std::move(open.back().entries);
    open.pop_back();
    // The values that it has saved would mislead the search of a larger one.
    if (!open.empty() && open.back().entries != loaded_) drop_part();
    if (!lemmas_.empty()) throw PartHasLemmas();
  }
}

std::vector<Relaxation> Portfolio::open_relaxations() const {
  std::vector<Relaxation> open = record_.relaxations(question_.assumptions);
  std::erase_if(open, [&](const Relaxation& each) {
    return each.assumptions.empty() && (each.entries.back() < satisfiable_entries_ ||
                                        std::ranges::includes(satisfiable_part_, each.entries));
  });
  std::ranges::reverse(open);
  return open;
}

// Relaxations get as much work as the whole for a while, which is longer for larger groups, and then a share.
bool Portfolio::is_due(const Relaxation& relaxation) {
  const int64_t work = whole_.meter().work() - question_.start;
  const auto advance = static_cast<int64_t>(
      std::min<double>(policy::kAdvancePerDoubling * relaxation.log2_orders, policy::kLargestAdvance));
  const int64_t allowed = std::min(work, advance + work / policy::kWholeWorkPerRelaxed);
  return question_.spent < allowed + (eager_ ? kEagerAdvance : 0);
}

// The solver of an earlier call is kept if clauses have only been added since.
void Portfolio::load_part(const Relaxation& relaxation) {
  if (std::ranges::mismatch(loaded_, relaxation.entries).in1 != loaded_.end()) drop_part();
  if (!part_) {
    part_ = std::make_unique<Solver>(switches_, eager_);
    part_->prefer(preferred_);
    ++relaxations_;
  }
  part_->meter().poll = [this] { pass_poll(); };
  try {
    for (int entry : std::span(relaxation.entries).subspan(loaded_.size())) {
      record_.replay(entry, *part_);
      loaded_.push_back(entry);
      part_->meter().add(policy::kWorkPerEntry);
    }
  } catch (...) {
    drop_part();
    throw;
  }
}

// One turn. A step that would keep the whole waiting is broken off, later each time.
std::optional<bool> Portfolio::solve_part(const Relaxation& relaxation, const Solver::Listener& on_learning) {
  load_part(relaxation);
  Meter& meter = part_->meter();
  const int64_t pause = meter.work() + (eager_ ? kEagerTurn : policy::kRelaxedTurn);
  const int64_t end = pause + std::max(policy::kLeastOverrun, question_.spent);
  auto charge = [this, &meter] {
    question_.spent += meter.work() - std::exchange(part_charged_, meter.work());
  };
  meter.poll = [this, &meter, charge, end] {
    charge();
    pass_poll();
    if (meter.work() >= end) throw TurnIsOver();
  };
  auto hear = [&](const Clause& clause, const GroupPtr& group) {
    if (clause.size() == 1) note_lemma(clause, group);
    if (on_learning) on_learning(clause, group);
  };
  try {
    const std::optional<bool> satisfiable = part_->solve(relaxation.assumptions, hear, pause);
    charge();
    return satisfiable;
  } catch (const TurnIsOver&) {
    return std::nullopt;
  }
}

void Portfolio::drop_part() {
  if (!part_) return;
  add_search_counts(dropped_counts_, *part_);
  question_.spent += part_->meter().work() - std::exchange(part_charged_, 0);
  part_ = nullptr;
  loaded_.clear();
}

std::map<std::string, int64_t> Portfolio::statistics() const {
  std::map<std::string, int64_t> sums = whole_.statistics();
  for (const auto& [name, count] : dropped_counts_) sums[name] += count;
  if (part_) add_search_counts(sums, *part_);
  sums["augmented_clauses"] -= lemmas_taken_;
  sums["relaxations"] = relaxations_;
  sums["refuted_relaxations"] = refuted_relaxations_;
  return sums;
}

}  // namespace zap
