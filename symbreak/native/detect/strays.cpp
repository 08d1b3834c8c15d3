#include "strays.hpp"

#include <array>
#include <map>
#include <set>

namespace symbreak {
namespace {

constexpr int kLongestStray = 6;
constexpr int kLargestExcess = 8;     // of one variable
constexpr int kCommonProfiles = 16;   // that a rare one is compared with
constexpr int kCommonerBy = 2;        // how many times as many literals have the common profile
constexpr int kDegreeOfOutsider = 2;  // a variable in so few clauses may be in strays alone

using Counts = std::array<int, kLongestStray>;  // of clauses, by length from 1

struct Profile {
  uint64_t rest;  // a hash of all that strays do not change
  Counts own, opposite;

  auto operator<=>(const Profile&) const = default;

  bool is_just_above(const Profile& other) const {
    int excess = 0;
    for (int i = 0; i < kLongestStray; ++i) {
      if (own[i] < other.own[i] || opposite[i] < other.opposite[i]) return false;
      excess += own[i] - other.own[i] + opposite[i] - other.opposite[i];
    }
    return excess <= kLargestExcess;
  }
};

std::vector<Profile> profiles_of(const Formula& formula, bool locally) {
  std::vector<Profile> profiles(formula.literals());
  for (Var v = 0; v < formula.variables(); ++v) {
    std::pair<int, int> longest(0, 0);
    uint64_t rest[2] = {};
    for (int sign : {0, 1}) {
      const Lit l = negated_if(sign, positive(v));
      Counts& counts = profiles[l].own;
      counts[1] = length(formula.partners(l));
      for (int row : formula.rows(l)) {
        const int size = length(formula.row(row));
        longest = std::max(longest, {size, row});
        if (formula.is_clause(row) && size > 0 && size <= kLongestStray) {
          ++counts[size - 1];
        } else {
          rest[sign] += mix(formula.colour(row), size);
        }
      }
      profiles[negation(l)].opposite = counts;
    }
    for (int sign : {0, 1}) {
      profiles[negated_if(sign, positive(v))].rest =
          mix(mix(rest[sign], rest[1 - sign]), locally ? longest.second : 0);
    }
  }
  return profiles;
}

// For each literal, how many strays of each length it seems to be in.
std::vector<Counts> excesses_of(const Formula& formula, bool locally) {
  const std::vector<Profile> profiles = profiles_of(formula, locally);
  std::map<Profile, int> frequencies;
  for (Lit l = 0; l < formula.literals(); ++l) frequencies[profiles[l]] += formula.occurs(variable(l));
  std::map<uint64_t, std::vector<std::pair<int, Profile>>> ranked;
  for (const auto& [profile, frequency] : frequencies) ranked[profile.rest].emplace_back(frequency, profile);
  for (auto& [rest, common] : ranked) {
    std::ranges::sort(common, std::greater());
    common.resize(std::min(length(common), kCommonProfiles));
  }
  std::vector<Counts> excesses(formula.literals());
  for (Lit l = 0; l < formula.literals(); ++l) {
    const Profile& profile = profiles[l];
    const int least = kCommonerBy * frequencies[profile];
    for (const auto& [frequency, common] : ranked[profile.rest]) {
      if (frequency < least) break;
      if (!profile.is_just_above(common)) continue;
      std::ranges::transform(profile.own, common.own, excesses[l].begin(), std::minus());
      break;
    }
  }
  return excesses;
}

// Other clauses may join literals with an excess too, so a literal with the least choice decides first.
class StrayChoice {
 public:
  StrayChoice(const Formula& formula, bool locally)
      : formula_(formula), excesses_(excesses_of(formula, locally)) {
    for (Lit l = 0; l < formula.literals(); ++l) {
      for (Lit partner : formula.partners(l)) {
        if (l < partner) consider(std::array{l, partner});
      }
    }
    for (int v : formula.clauses()) consider(formula.clause(v));
  }

  int candidates() const { return length(candidates_); }

  std::set<std::vector<Lit>> choose() {
    std::set<std::vector<Lit>> strays;
    while (!candidates_.empty()) {
      std::map<std::pair<Lit, int>, int> offers;
      for (const std::vector<Lit>& clause : candidates_) {
        for (Lit l : clause) ++offers[{l, length(clause)}];
      }
      auto freedom = [&](const std::vector<Lit>& clause) {
        int least = INT32_MAX;
        for (Lit l : clause) {
          if (const int left = excess(l, clause)) least = std::min(least, offers[{l, length(clause)}] - left);
        }
        return least;
      };
      const auto best = std::ranges::min_element(candidates_, {}, freedom);
      for (Lit l : *best) excess(l, *best) -= excess(l, *best) > 0;
      strays.insert(std::move(*best));
      candidates_.erase(best);
      std::erase_if(candidates_, [&](const std::vector<Lit>& clause) { return !may_be_stray(clause); });
    }
    return strays;
  }

 private:
  int& excess(Lit l, std::span<const Lit> clause) { return excesses_[l][clause.size() - 1]; }

  bool may_be_stray(std::span<const Lit> clause) {
    auto has_excess = [&](Lit l) { return excess(l, clause) > 0; };
    auto fits = [&](Lit l) {
      const Graph& graph = formula_.graph();
      return has_excess(l) || length(graph[l]) + length(graph[negation(l)]) <= kDegreeOfOutsider;
    };
    return std::ranges::all_of(clause, fits) && std::ranges::any_of(clause, has_excess);
  }

  void consider(std::span<const Lit> clause) {
    if (length(clause) > kLongestStray || !may_be_stray(clause)) return;
    std::ranges::sort(candidates_.emplace_back(clause.begin(), clause.end()));
  }

  const Formula& formula_;
  std::vector<Counts> excesses_;
  std::vector<std::vector<Lit>> candidates_;
};

}  // namespace

std::optional<std::pair<Formula, Formula>> guess_strays(const Formula& formula, bool locally, int most) {
  constexpr int kCandidatesPerStray = 3;
  StrayChoice choice(formula, locally);
  if (choice.candidates() > kCandidatesPerStray * most) return std::nullopt;
  const std::set<std::vector<Lit>> strays = choice.choose();
  if (strays.empty() || length(strays) > most) return std::nullopt;
  Draft rest, apart;
  std::vector<Lit> sorted;
  auto place = [&](std::span<const Lit> clause) {
    sorted.assign(clause.begin(), clause.end());
    std::ranges::sort(sorted);
    (strays.contains(sorted) ? apart : rest).add(clause);
  };
  for (Lit l = 0; l < formula.literals(); ++l) {
    for (Lit partner : formula.partners(l)) {
      if (l < partner) place(std::array{l, partner});
    }
  }
  for (int v : formula.clauses()) place(formula.clause(v));
  formula.copy_constraints(rest);
  return std::pair(Formula(formula, std::move(rest)), Formula(formula, std::move(apart)));
}

}  // namespace symbreak
