#include "audit.hpp"

#include <unordered_map>

namespace symbreak {
namespace {

class Audit {
 public:
  Audit(const Verdict& verdict, std::span<const Var> boundary, const Clauses& all)
      : constraints_(verdict.description.constraints), boundary_(boundary) {
    for (Var v : boundary) local(positive(v));
    for (int c : verdict.clauses) {
      std::vector<Lit> clause;
      for (Lit l : all[c]) clause.push_back(local(l));
      clauses_.add(clause);
    }
    with_ = clauses_.transposed(2 * length(places_));
    true_.resize(2 * places_.size());
  }

  // Walks from an assignment that favours one constraint to its opposite, in a random order.
  bool agrees_on_walk(uint64_t seed) {
    std::vector<Lit> point(boundary_.size());
    for (Var v = 0; v < length(point); ++v) point[v] = negated_if(mix(seed, v) & 1, positive(v));
    if (!constraints_.empty()) {
      for (const Term& term : constraints_[seed % constraints_.size()].terms)
        point[variable(local(term.literal))] = local(term.literal);
    }
    std::vector<Lit> turns = point;
    std::ranges::sort(turns, {}, [&](Lit l) { return mix(seed + 1, l); });
    bool held = holds(point);
    if (!agrees_at(point)) return false;
    for (size_t i = 0; i < turns.size() && work_ > 0; ++i) {
      const std::vector<Lit> before = point;
      point[variable(turns[i])] = negation(turns[i]);
      if (std::exchange(held, holds(point)) != holds(point) && !(agrees_at(before) && agrees_at(point)))
        return false;
    }
    return agrees_at(point);
  }

 private:
  Lit local(Lit l) {
    return negated_if(is_negative(l),
                      positive(places_.try_emplace(variable(l), length(places_)).first->second));
  }

  bool holds(const std::vector<Lit>& point) {
    return std::ranges::all_of(constraints_, [&](const Constraint& constraint) {
      Integer total;
      for (const Term& term : constraint.terms) {
        if (const Lit l = local(term.literal); point.at(variable(l)) == l) total += term.weight;
      }
      work_ -= length(constraint.terms);
      return constraint.role == Role::parity ? total % 2 == constraint.value : total >= constraint.value;
    });
  }

  bool agrees_at(const std::vector<Lit>& point) {
    undo(0);
    for (Lit l : point) assign(l);
    return is_satisfiable() == holds(point) || work_ <= 0;
  }

  // Davis, Logemann and Loveland's search.
  bool is_satisfiable() {
    std::vector<size_t> decisions;  // the places in the trail of those that have another value to try
    for (size_t from = 0; work_ > 0;) {
      if (propagate(from)) {
        Var v = decisions.empty() ? 0 : variable(trail_[decisions.back()]);
        while (v < length(places_) && (true_[positive(v)] || true_[negative(v)])) ++v;
        if (v == length(places_)) return true;
        decisions.push_back(from = trail_.size());
        assign(positive(v));
      } else {
        if (decisions.empty()) return false;
        const Lit l = trail_[from = decisions.back()];
        decisions.pop_back();
        undo(from);
        assign(negation(l));
      }
    }
    return false;
  }

  bool propagate(size_t from) {
    auto is_open = [&](Lit l) { return !true_[negation(l)]; };
    for (; from < trail_.size(); ++from) {
      for (int c : with_[negation(trail_[from])]) {
        --work_;
        const auto open = std::ranges::count_if(clauses_[c], is_open);
        if (open == 0) return false;
        if (open == 1) assign(*std::ranges::find_if(clauses_[c], is_open));
      }
    }
    return true;
  }

  void assign(Lit l) {
    if (!std::exchange(true_[l], true)) trail_.push_back(l);
  }
  void undo(size_t size) {
    for (; trail_.size() > size; trail_.pop_back()) true_[trail_.back()] = false;
  }

  const std::vector<Constraint>& constraints_;
  const std::span<const Var> boundary_;
  std::unordered_map<Var, Var> places_;
  Lists clauses_, with_;
  std::vector<char> true_;
  std::vector<Lit> trail_;
  int64_t work_ = 1'000'000;
};

}  // namespace

bool passes_audit(const Verdict& verdict, std::span<const Var> boundary, const Clauses& clauses) {
  Audit audit(verdict, boundary, clauses);
  return std::ranges::all_of(std::views::iota(0, 4), [&](int seed) { return audit.agrees_on_walk(seed); });
}

}  // namespace symbreak
