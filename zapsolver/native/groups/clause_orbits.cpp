#include "clause_orbits.hpp"

#include <bit>
#include <utility>

namespace zap {
namespace {

// Every image of a clause is in the formula. So once no two clauses have the same hash, the hash finds it.
class ClauseIndex {
 public:
  explicit ClauseIndex(const symbreak::Formula& formula) {
    for (Lit l = 0; l < formula.literals(); ++l) {
      for (Lit partner : formula.partners(l)) {
        if (l < partner) binaries_.push_back({l, partner});
      }
    }
    clauses_.assign(binaries_.begin(), binaries_.end());
    for (int v : formula.clauses()) clauses_.push_back(formula.clause(v));
    while (!fill()) ++seed_;
  }

  int size() const { return length(clauses_); }
  std::span<const Lit> operator[](int i) const { return clauses_[i]; }
  // A clause's hash is the sum of those of its literals.
  uint64_t hash(Lit l) const { return mix(seed_ << 32 | l); }
  uint64_t hash(std::span<const Lit> clause) const {
    return std::accumulate(clause.begin(), clause.end(), uint64_t{0},
                           [&](uint64_t sum, Lit l) { return sum + hash(l); });
  }
  int find(uint64_t hash) const {
    const int index = table_[slot(hash)].second;
    ASSERT(index >= 0);
    return index;
  }

 private:
  size_t slot(uint64_t hash) const {
    size_t i = hash & (table_.size() - 1);
    while (table_[i].second >= 0 && table_[i].first != hash) i = (i + 1) & (table_.size() - 1);
    return i;
  }
  bool fill() {
    table_.assign(std::bit_ceil(clauses_.size() * 3 / 2 + 2), {0, -1});
    for (int i = 0; i < size(); ++i) {
      const uint64_t sum = hash(clauses_[i]);
      if (std::exchange(table_[slot(sum)], {sum, i}).second >= 0) return false;
    }
    return true;
  }

  std::vector<std::array<Lit, 2>> binaries_;
  std::vector<std::span<const Lit>> clauses_;
  std::vector<std::pair<uint64_t, int>> table_;
  uint64_t seed_ = 0;
};

}  // namespace

void for_each_orbit(const symbreak::Formula& formula, const Group& group, Meter& meter,
                    const std::function<void(const std::vector<Clause>&)>& take) {
  const ClauseIndex clauses(formula);
  std::vector<std::span<const Group::Mover>> movers;
  for (Var v = 0; v < formula.variables(); ++v) movers.push_back(group.movers(v));
  std::vector<char> seen(clauses.size());
  std::vector<uint64_t> changes(group.generators().size());  // to the hash of one clause
  std::vector<Clause> orbit;
  auto visit = [&](int i) {
    if (!std::exchange(seen.at(i), true)) orbit.emplace_back(clauses[i].begin(), clauses[i].end());
  };
  for (int first = 0; first < clauses.size(); ++first) {
    orbit.clear();
    visit(first);
    for (size_t next = 0; next < orbit.size(); ++next) {
      const std::span<const Lit> clause = orbit[next];  // its storage stays where it is as the orbit grows
      const uint64_t hash = clauses.hash(clause);
      for (Lit l : clause) {
        meter.add(10 + 10 * movers[variable(l)].size());
        for (auto [g, image] : movers[variable(l)])
          changes[g] += clauses.hash(negated_if(is_negative(l), image)) - clauses.hash(l);
      }
      for (Lit l : clause) {
        for (const Group::Mover& mover : movers[variable(l)]) {
          if (const uint64_t change = std::exchange(changes[mover.generator], 0))
            visit(clauses.find(hash + change));
        }
      }
    }
    if (!orbit.empty()) take(orbit);
  }
}

}  // namespace zap
