#include "numbering.hpp"

#include <array>
#include <cstdlib>
#include <stdexcept>

namespace symbreak {

Numbering::Numbering(const Problem& problem, Kind kind, const Ranges& frozen)
    : declared_(problem.cnf.variables), reserved_(declared_), kind_(kind) {
  const std::array parts{&problem.cnf, &problem.sums.rows, &problem.parities, &problem.costs.clauses};
  size_t literals = 0;
  for (const Cnf* part : parts) {
    if (part->variables > declared_) throw std::invalid_argument("a variable is above the problem's count");
    literals += part->literals.size();
  }
  if (static_cast<size_t>(declared_) <= 2 * literals) {
    by_name_.assign(static_cast<size_t>(declared_) + 1, -1);
    for (const Cnf* part : parts) {
      for (int32_t l : part->literals) by_name_[std::abs(l)] = 0;
    }
    for (int32_t name = 1; name < length(by_name_); ++name) {
      if (by_name_[name] < 0) continue;
      by_name_[name] = length(names_);
      names_.push_back(name);
    }
  } else {
    for (const Cnf* part : parts) {
      for (int32_t l : part->literals) names_.push_back(std::abs(l));
    }
    std::ranges::sort(names_);
    names_.erase(std::unique(names_.begin(), names_.end()), names_.end());
    names_.shrink_to_fit();
  }
  frozen_.resize(names_.size());
  apart_.resize(names_.size());
  for (auto [first, last] : frozen) {
    reserved_ = static_cast<int32_t>(std::clamp<int64_t>(last, reserved_, std::max(reserved_, kMaxVariable)));
    for (auto name = std::ranges::lower_bound(names_, first); name != names_.end() && *name <= last; ++name) {
      frozen_[name - names_.begin()] = true;
    }
  }
}

Numbering Numbering::extended(int count) const {
  Numbering larger = *this;
  for (int i = 0; i < count; ++i) larger.names_.push_back(++larger.reserved_);
  larger.declared_ = larger.reserved_;
  larger.frozen_.resize(larger.names_.size());
  larger.apart_.resize(larger.names_.size());
  return larger;
}

Var Numbering::search(int32_t name) const {
  auto found = std::ranges::lower_bound(names_, name);
  return found != names_.end() && *found == name ? static_cast<Var>(found - names_.begin()) : -1;
}

}  // namespace symbreak
