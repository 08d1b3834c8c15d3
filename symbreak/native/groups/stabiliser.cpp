#include "stabiliser.hpp"

namespace symbreak {

Stabiliser::Stabiliser(int variables, const Factors& factors, const Permutations& others)
    : movers_(variables), reached_by_(2 * variables), in_orbit_(2 * variables) {
  for (const Factor& factor : factors) {
    std::vector<int> chain;
    for (const Permutation& swap : factor.swaps) chain.push_back(add(swap, length(chains_)));
    chains_.push_back(std::move(chain));
  }
  for (const Permutation& g : others) add(g, -1);
}

int Stabiliser::add(Permutation g, int chain) {
  for (auto [from, to] : g.moves()) movers_[variable(from)].push_back({length(generators_), to});
  work_ += 20 * g.support();
  generators_.push_back({std::move(g), chain});
  return length(generators_) - 1;
}

const std::vector<Stabiliser::Mover>& Stabiliser::live_movers(Var v) {
  work_ += 1 + 2 * length(movers_[v]);
  std::erase_if(movers_[v], [&](const Mover& m) { return !generators_[m.generator].alive; });
  return movers_[v];
}

int Stabiliser::movers(Var v) { return length(live_movers(v)); }

uint64_t Stabiliser::index_hash(Var v) {
  uint64_t hash = 0;
  for (const Mover& m : live_movers(v)) {
    const int chain = generators_[m.generator].chain;
    if (chain >= 0 && chains_[chain].size() > 1) hash += mix(m.generator);
  }
  return hash;
}

const std::vector<Lit>& Stabiliser::orbit(Lit l) {
  orbit_.assign(1, l);
  in_orbit_.assign(orbit_);
  for (size_t next = 0; next < orbit_.size(); ++next) {
    const Lit from = orbit_[next];
    for (const Mover& m : live_movers(variable(from))) {
      const Lit to = negated_if(is_negative(from), m.image);
      if (!in_orbit_.insert(to)) continue;
      reached_by_[to] = {m.generator, from};
      orbit_.push_back(to);
    }
  }
  return orbit_;
}

Permutation Stabiliser::carrier(Lit l) {
  ASSERT(in_orbit(l));
  Permutation result;
  for (; l != orbit_[0]; l = reached_by_[l].second) {
    result = generators_[reached_by_[l].first].permutation.then(result);
    work_ += 4 * result.support();
  }
  return result;
}

void Stabiliser::fix(Lit l) {
  std::vector<int> dropped, chains;
  for (const Mover& m : live_movers(variable(l))) {
    const int chain = generators_[m.generator].chain;
    if (chain < 0 || chains_[chain].size() == 1) dropped.push_back(m.generator);
    if (chain >= 0 && std::ranges::find(chains, chain) == chains.end()) chains.push_back(chain);
  }
  Permutations replacements = schreier_generators(l, dropped);
  for (const Mover& m : live_movers(variable(l))) generators_[m.generator].alive = false;
  for (int chain : chains) split_chain(chain, l);
  for (Permutation& g : replacements) add(std::move(g), -1);
  ASSERT(std::ranges::none_of(movers_[variable(l)], [&](Mover m) { return generators_[m.generator].alive; }));
}

// At most one for each dropped generator, so that their number never grows.
Permutations Stabiliser::schreier_generators(Lit l, const std::vector<int>& dropped) {
  constexpr size_t kPoints = 4;
  Permutations found;
  // One involution alone leaves nothing, and that is the common case.
  if (dropped.empty() || (dropped.size() == 1 && generators_[dropped[0]].chain >= 0)) return found;
  orbit(l);
  for (int index : dropped) {
    const Permutation& g = generators_[index].permutation;
    for (Lit point : std::span(orbit_).first(std::min(kPoints, orbit_.size()))) {
      Permutation h = carrier(point).then(g).then(carrier(g(point)).inverse());
      ASSERT(h(l) == l);
      work_ += 20 * g.support();
      if (h.is_identity() || std::ranges::find(found, h) != found.end()) continue;
      found.push_back(std::move(h));
      break;
    }
  }
  return found;
}

// The swaps that move l cut the chain into runs of indices. Runs that l does not tell apart are joined again.
void Stabiliser::split_chain(int chain, Lit l) {
  constexpr int kLongestBridge = 8;
  const std::vector<int> swaps = std::move(chains_[chain]);
  struct Run {
    std::vector<int> swaps;
    int last;  // index
  };
  std::vector<Run> runs{{{}, 0}};
  size_t current = 0;
  work_ += length(swaps);
  for (int i = 0; i < length(swaps); ++i) {
    if (generators_[swaps[i]].alive) {
      runs[current].swaps.push_back(swaps[i]);
    } else {
      const size_t previous = current;
      for (current = 0; current < runs.size(); ++current) {
        const int last = runs[current].last;
        if (current == previous || i - last > kLongestBridge) continue;
        Permutation bridge = generators_[swaps[last]].permutation;
        for (int k = last + 1; k <= i; ++k) bridge = bridge.conjugated(generators_[swaps[k]].permutation);
        if (bridge(l) != l) continue;
        runs[current].swaps.push_back(add(std::move(bridge), chain));
        break;
      }
      if (current == runs.size()) runs.emplace_back();
    }
    runs[current].last = i + 1;
  }
  for (Run& run : runs) {
    for (int swap : run.swaps) generators_[swap].chain = length(chains_);
    if (!run.swaps.empty()) chains_.push_back(std::move(run.swaps));
  }
}

}  // namespace symbreak
