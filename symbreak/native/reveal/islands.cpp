#include "islands.hpp"

#include <map>

namespace symbreak {
namespace {

// How many parts an island feeds. It reaches few if it is small and none of its variables feeds more than
// two.
enum Reach { kOnePart, kTwoParts, kFewParts, kOwn };

}  // namespace

Auxiliaries missed_auxiliaries(const Clauses& clauses, const std::vector<Auxiliaries>& parts,
                               const Auxiliaries& own, bool is_bold) {
  std::vector<char> is_guessed(clauses.variables()), is_set_aside(clauses.size());
  // For each part, the other variables of its clauses.
  Lists boundaries;
  Marks seen(clauses.variables());
  for (const Auxiliaries& part : parts) {
    seen.assign(part);
    std::vector<Var> boundary;
    for (Var v : part) {
      is_guessed[v] = true;
      for (int c : clauses.of(v)) {
        if (std::exchange(is_set_aside[c], true)) continue;
        for (Lit l : clauses[c]) {
          if (seen.insert(variable(l))) boundary.push_back(variable(l));
        }
      }
    }
    boundaries.add(boundary);
  }
  UnionFind islands(clauses.variables());
  for (int c = 0; c < clauses.size(); ++c) {
    for (Lit l : is_set_aside[c] ? std::span<const Lit>() : clauses[c])
      islands.join(variable(l), variable(clauses[c][0]));
  }

  std::vector<std::map<int, int>> shares(boundaries.size());
  std::vector<int> parts_of_island(clauses.variables()), parts_of_variable(clauses.variables());
  for (int i = 0; i < boundaries.size(); ++i) {
    for (Var v : boundaries[i]) {
      parts_of_island[islands.find(v)] += !shares[i][islands.find(v)]++;
      ++parts_of_variable[v];
    }
  }
  std::vector<Reach> reaches(clauses.variables(), kOnePart);
  for (Var v = 0; v < clauses.variables(); ++v) {
    const int island = islands.find(v), fed = parts_of_island[island];
    const bool is_wide = parts_of_variable[v] > 2 || (fed > 2 && islands.size(v) >= policy::kSmallestCount);
    const Reach reach = is_wide || !clauses.is_free(v) ? kOwn
                        : fed > 2                      ? kFewParts
                        : fed > 1                      ? kTwoParts
                                                       : kOnePart;
    reaches[island] = std::max(reaches[island], reach);
  }
  for (Var v : own) reaches[islands.find(v)] = kOwn;
  auto keeps_inputs = [&](int i, int reach) {
    return std::ranges::count_if(boundaries[i], [&](Var v) { return reaches[islands.find(v)] > reach; }) >=
           policy::kFewInputs * boundaries[i].size();
  };
  // A part that shares no inputs with several others has its inputs in its largest island.
  for (int i = 0; i < boundaries.size(); ++i) {
    int largest = keeps_inputs(i, kTwoParts) ? clauses.variables() : policy::kSmallestCount;
    for (const auto& [island, share] : shares[i]) largest = std::max(largest, share);
    for (const auto& [island, share] : shares[i]) {
      if (share == largest) reaches[island] = kOwn;
    }
  }

  // Each part takes in the islands up to the widest reach that leaves it enough inputs.
  seen.clear();
  for (int i = 0; i < boundaries.size(); ++i) {
    int reach = is_bold ? kFewParts : kTwoParts;
    while (reach >= kOnePart && !keeps_inputs(i, reach)) --reach;
    for (const auto& [island, _] : shares[i]) {
      if (reaches[island] <= reach) seen.insert(island);
    }
  }
  Auxiliaries missed;
  for (Var v = 0; v < clauses.variables(); ++v) {
    if (!is_guessed[v] && seen[islands.find(v)]) missed.push_back(v);
  }
  return missed;
}

Auxiliaries enclosed_auxiliaries(const Clauses& clauses, const Verifier& verifier) {
  auto stays_within = [&](int c) {
    return std::ranges::all_of(clauses[c], [&](Lit l) { return verifier.has(variable(l)); });
  };
  std::vector<std::pair<int, Var>> degrees;
  for (Var v : verifier.boundary()) {
    // One binary clause may also lead on to the input that the auxiliary stands for.
    int ways_out = 0;
    const bool is_enclosed = clauses.is_free(v) && std::ranges::all_of(clauses.of(v), [&](int c) {
                               return stays_within(c) || (clauses[c].size() == 2 && ++ways_out == 1);
                             });
    degrees.emplace_back(is_enclosed ? verifier.clauses_outside(v) : clauses.size(), v);
  }
  std::ranges::sort(degrees);
  Auxiliaries enclosed;
  for (const auto& [degree, v] : degrees) {
    if (2 * degree < degrees[degrees.size() * 2 / 3].first) enclosed.push_back(v);
  }
  return enclosed;
}

}  // namespace symbreak
