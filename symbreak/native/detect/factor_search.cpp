#include "factor_search.hpp"

#include <map>
#include <set>

#include "swaps.hpp"
#include "symbreak/native/groups/star.hpp"

namespace symbreak {
namespace {

constexpr int kAnchorsWithoutResult = 3;  // per cell
constexpr int kPassesPerSwap = 16;
constexpr int kWeakShare = 4;  // of the work for a dear or a lone swap, this part counts as a miss
constexpr int kMissesPerFragment = 2;
constexpr int kMissesPerSize = 3;     // among fragments of one size, when looking for a first swap
constexpr int kSeedsCompared = 4;     // first swaps, of which the one with the least support starts a factor
constexpr int kFragmentsPerStar = 8;  // that fail to extend it

// Literals of the anchor's cell that stand in the same relation to it, such as the rest of its column.
struct Fragment {
  std::vector<Lit> candidates;  // descending; taken from the back
  int size = 0, misses = 0;
  int least_moved = 0;    // by a swap with a candidate, as far as probes have shown
  bool is_line = false;   // two candidates differ from each other as each does from the anchor
  bool is_shown = false;  // it has taken the place of another fragment, which it does only once
};

template <class CellOf>
std::vector<Fragment> fragments_of(const std::vector<Lit>& descending, CellOf cell_of) {
  std::map<int, Fragment> by_cell;
  for (Lit l : descending) {
    Fragment& fragment = by_cell[cell_of(l)];
    fragment.candidates.push_back(l);
    ++fragment.size;
  }
  std::vector<Fragment> fragments;
  for (auto& [cell, fragment] : by_cell) fragments.push_back(std::move(fragment));
  // Small fragments differ from the anchor in few indices, and early cells are near it.
  std::ranges::stable_sort(fragments, {}, &Fragment::size);
  return fragments;
}

class FactorSearch {
 public:
  FactorSearch(const Formula& formula, Partition& partition, Budget& budget, Budget& misses)
      : formula_(formula),
        partition_(partition),
        finder_(formula, partition),
        orbits_(formula.literals()),
        budget_(budget),
        misses_(misses) {}

  Factors run(const Permutations& known) {
    for (const Permutation& g : known) join_orbits(orbits_, g);
    std::vector<int> cells;
    for (int cell = 0; cell < partition_.cells(); ++cell) {
      // The cell of the negations has the same swaps.
      if (partition_.is_open(cell) && cell <= partition_.cell_of(negation(partition_.members(cell)[0]))) {
        cells.push_back(cell);
      }
    }
    // A gate has the indices of all its inputs, so that an exchange of two gates seldom is one of two
    // indices.
    std::ranges::stable_partition(cells, [&](int cell) {
      const Var v = variable(partition_.members(cell)[0]);
      return formula_.degree(v) > kGateDegree;
    });
    for (int cell : cells) {
      if (!out_of_budget()) search_cell(cell);
    }
    return std::move(factors_);
  }

 private:
  bool out_of_budget() {
    return budget_.exhausted() || misses_.exhausted() || dear_work_ / kWeakShare > misses_.left();
  }

  void search_cell(int cell) {
    if (orbits_.size(partition_.members(cell)[0]) == partition_.size(cell)) return;
    std::vector<Lit> members(partition_.members(cell).begin(), partition_.members(cell).end());
    std::ranges::sort(members, std::greater());
    int fruitless = 0;
    for (auto anchor = members.rbegin(); anchor + 1 != members.rend(); ++anchor) {
      if (orbits_.find(*anchor) != *anchor) continue;
      if (fruitless == kAnchorsWithoutResult || out_of_budget()) return;
      const size_t before = factors_.size();
      const int64_t start = finder_.work();
      finder_.set_anchor(anchor_ = *anchor);
      fragments_ = fragments_of(members, [&](Lit l) { return finder_.anchored_cell(l); });
      std::ranges::stable_partition(
          fragments_, [&, cells = cells_of_clause_mates()](const Fragment& fragment) {
            return cells.contains({finder_.anchored_cell(fragment.candidates[0]), fragment.size});
          });
      // What takes a literal to its negation and is no flip moves much else, so it is tried last.
      std::ranges::stable_partition(fragments_,
                                    [&](const Fragment& f) { return f.candidates[0] != negation(anchor_); });
      const int64_t work = finder_.work() - start + 10 * length(members);
      budget_.spend(work);
      for (int64_t left = budget_.left(); std::optional<Seed> seed = find_seed(); left = budget_.left()) {
        factors_.push_back(grow(*seed));
        // A lone swap halves the search at best, so only so much may go into those.
        if (factors_.back().degree() == 2) misses_.spend((left - budget_.left()) / kWeakShare);
      }
      if (factors_.size() > before) continue;
      ++fruitless;
      misses_.spend(work);
    }
  }

  // The cell and number of the anchor's mates, in each clause where these are all alike. If they are a whole
  // fragment, it most likely holds the other values of one choice, such as the colours of a vertex.
  std::set<std::pair<int, int>> cells_of_clause_mates() const {
    std::set<std::pair<int, int>> cells;
    for (bool sign : {false, true}) {
      const Lit own = negated_if(sign, anchor_);
      for (int v : formula_.rows(own)) {
        const auto clause = formula_.row(v);
        const int cell =
            finder_.anchored_cell(negated_if(sign, clause[0] == own ? clause.back() : clause[0]));
        auto alike = [&](Lit l) { return finder_.anchored_cell(negated_if(sign, l)) == cell; };
        if (std::ranges::count_if(clause, alike) == length(clause) - 1)
          cells.emplace(cell, length(clause) - 1);
      }
    }
    return cells;
  }

  // Whether the fragment still has a literal outside the anchor's orbit, which is then at its back.
  bool is_live(Fragment& fragment) {
    std::vector<Lit>& candidates = fragment.candidates;
    while (!candidates.empty() && orbits_.same(candidates.back(), anchor_)) candidates.pop_back();
    return !candidates.empty() && fragment.misses < kMissesPerFragment && !out_of_budget();
  }

  int cell_of(const Fragment& fragment) const { return finder_.anchored_cell(fragment.candidates.back()); }

  // A swap of two indices leaves the rest of its fragment where it is. With the anchor m[0,1,2], that holds
  // for the line m[0,1,x] but not for m[1,0,x], whose members land in the cell of that line when one of them
  // is probed. This returns the place of such a line after the probed fragment i, or else i.
  size_t line_shown_by(size_t i) {
    Fragment& fragment = fragments_[i];
    auto stays = [&](Lit l) { return partition_.cell_of(l) == cell_of(fragment); };
    fragment.is_line = fragment.is_line || std::ranges::any_of(fragment.candidates, stays);
    if (fragment.is_line || fragment.size == 1) return i;
    std::set<int> cells;
    for (Lit l : fragment.candidates) {
      if (partition_.size(partition_.cell_of(l)) == fragment.size) cells.insert(partition_.cell_of(l));
    }
    for (size_t j = i + 1; j < fragments_.size() && !cells.empty(); ++j) {
      Fragment& line = fragments_[j];
      if (line.is_shown || !is_live(line) || !cells.contains(cell_of(line))) continue;
      line.is_shown = true;
      return j;
    }
    return i;
  }

  // Two literals that can be exchanged look the same from each other. If the probed one and the anchor do
  // not, this drops the fragments of both views.
  bool drop_one_sided(size_t i) {
    const int there = cell_of(fragments_[i]), back = partition_.cell_of(anchor_);
    if (there == back) return false;
    for (Fragment& fragment : fragments_) {
      if (!fragment.candidates.empty() && (cell_of(fragment) == there || cell_of(fragment) == back))
        fragment.misses = kMissesPerFragment;
    }
    return true;
  }

  // A swap with a literal of the i-th fragment, or of a line that takes its place. A fragment is left for
  // later if refinement shows that the swap would move more than `most` variables.
  std::optional<Permutation> next_swap(size_t i, int most) {
    while (is_live(fragments_[i]) && fragments_[i].least_moved <= most) {
      const int64_t start = finder_.work();
      const std::optional<int> moved = finder_.probe(fragments_[i].candidates.back());
      fragments_[i].least_moved = moved.value_or(0);
      const size_t line = moved ? line_shown_by(i) : i;
      const bool is_put_off = moved && (drop_one_sided(i) || line != i || *moved > most);
      std::swap(fragments_[i], fragments_[line]);
      std::optional<Permutation> swap;
      if (moved && !is_put_off) {
        swap = finder_.finish(fragments_[i].is_line && fragments_[i].misses == 0);
      } else {
        finder_.abandon();
      }
      const int64_t work = finder_.work() - start;
      budget_.spend(work);
      if (moved > most) dear_work_ += work;
      if (is_put_off) continue;
      if (swap) {
        swap_work_ = work;
        return swap;
      }
      misses_.spend(work);
      ++fragments_[i].misses;
      fragments_[i].candidates.pop_back();
    }
    return std::nullopt;
  }

  // For the latest swap, if it extends no star. A dear swap that moves most variables is then not one of
  // many, and an engine would find it sooner.
  void charge_if_dear(const Permutation& swap) {
    if (swap_work_ <= kPassesPerSwap * formula_.size()) return;
    if (2 * swap.support() > formula_.variables()) {
      misses_.spend(swap_work_);
    } else {
      dear_work_ += swap_work_;
    }
  }

  struct Seed {
    Permutation swap;
    size_t fragment;
  };

  // Swaps that move most variables are dear to match and seldom exchange only two indices. So they wait until
  // others have been probed, and then the one that moves least is first.
  std::optional<Seed> find_seed() {
    const bool has_choice = std::ranges::count_if(fragments_, [&](Fragment& f) { return is_live(f); }) > 1;
    const int half = formula_.variables() / (has_choice ? 2 : 1);
    while (true) {
      if (std::optional<Seed> seed = seed_within(half)) return seed;
      std::optional<size_t> least;
      for (size_t i = 0; i < fragments_.size(); ++i) {
        const int moved = fragments_[i].least_moved;
        if (moved > half && is_live(fragments_[i]) && (!least || moved < fragments_[*least].least_moved))
          least = i;
      }
      if (!least) return std::nullopt;
      if (std::optional<Permutation> swap = next_swap(*least, formula_.variables())) {
        charge_if_dear(*swap);
        return Seed{std::move(*swap), *least};
      }
    }
  }

  std::optional<Seed> seed_within(int most) {
    std::optional<Seed> best;
    int hits = 0, misses = 0;
    for (size_t i = 0; i < fragments_.size() && hits < kSeedsCompared; ++i) {
      if (i > 0 && fragments_[i].size != fragments_[i - 1].size) {
        if (best) break;
        misses = 0;
      }
      if (misses == kMissesPerSize || !is_live(fragments_[i])) continue;
      std::optional<Permutation> swap = next_swap(i, best ? std::min(most, best->swap.support() - 1) : most);
      if (swap) charge_if_dear(*swap);
      ++(swap || is_live(fragments_[i]) ? hits : misses);
      if (swap && (!best || swap->support() < best->swap.support())) best = Seed{std::move(*swap), i};
    }
    return best;
  }

  Factor grow(const Seed& seed) {
    Star star(seed.swap);
    const int support = seed.swap.support();
    join_orbits(orbits_, seed.swap);
    if (!extend(star, seed.fragment, support) && is_live(fragments_[seed.fragment])) {
      // Refinement could not tell the rows from the columns, or the ends of an edge. A second literal does.
      const int cells = partition_.cells();
      partition_.recolour({{0, anchor_}, {1, seed.swap(anchor_)}});
      auto pieces =
          fragments_of(fragments_[seed.fragment].candidates, [&](Lit l) { return partition_.cell_of(l); });
      partition_.undo(cells);
      for (Fragment& piece : pieces) piece.size = fragments_[seed.fragment].size;
      fragments_.insert(fragments_.erase(fragments_.begin() + seed.fragment), pieces.begin(), pieces.end());
    }
    const int64_t before = misses_.left();
    int failures = 0;
    for (size_t i = 0; i < fragments_.size() && failures < kFragmentsPerStar; ++i)
      failures += is_live(fragments_[i]) && !extend(star, i, support);
    Factor factor = star.factor();
    // Finding where a large factor ends is no sign that there is no other.
    if (factor.degree() > 3 && !budget_.exhausted()) misses_.grant(before - misses_.left());
    return factor;
  }

  // Returns whether the star, whose swaps have this support, took the whole of the i-th fragment.
  bool extend(Star& star, size_t i, int support) {
    for (int64_t left = budget_.left(); const auto swap = next_swap(i, support); left = budget_.left()) {
      budget_.spend(100 * swap->support());
      if (!star.attach(*swap)) {
        charge_if_dear(*swap);
        dear_work_ += left - budget_.left();
        return false;
      }
      join_orbits(orbits_, *swap);
    }
    return fragments_[i].misses == 0 && !is_live(fragments_[i]);
  }

  const Formula& formula_;
  Partition& partition_;
  SwapFinder finder_;
  UnionFind orbits_;
  Budget &budget_, &misses_;
  int64_t dear_work_ = 0;  // for swaps that were dear or fit no star; never forgiven, unlike the misses
  int64_t swap_work_ = 0;  // for the latest swap
  Lit anchor_ = 0;
  std::vector<Fragment> fragments_;
  Factors factors_;
};

// The search finds the factors of only one among several interchangeable parts. This adds their copies.
void add_copies(Factors& factors, int variables, Budget& budget) {
  struct Mover {
    int factor, swap;
    Var image;
  };
  std::vector<std::vector<Mover>> movers(variables);
  std::unordered_set<uint64_t> known;
  auto key = [](const std::vector<Var>& support, const Factor& factor) {
    uint64_t hash = mix(factor.degree(), factor.swaps[0].support());
    for (Var v : support) hash += mix(v);
    return hash;
  };
  for (int f = 0; f < length(factors); ++f) {
    known.insert(key(factors[f].support(), factors[f]));
    for (int s = 0; s < length(factors[f].swaps); ++s) {
      for (auto [from, to] : factors[f].swaps[s].moves())
        movers[variable(from)].push_back({f, s, variable(to)});
    }
  }
  // The rows and the columns of a square matrix have one key, so copies are also told apart by their origin.
  Marks inside(variables);
  std::vector<int> origin(factors.size());
  std::iota(origin.begin(), origin.end(), 0);
  for (size_t f = 0; f < factors.size() && !budget.exhausted(); ++f) {
    const std::vector<Var> support = factors[f].support();
    inside.assign(support);
    // Only a swap that takes the first variable outside can take them all outside.
    for (const Mover& mover : movers[support[0]]) {
      if (inside[mover.image]) continue;
      const Permutation& g = factors[mover.factor].swaps[mover.swap];
      std::vector<Var> images;
      for (Var v : support) images.push_back(variable(g(positive(v))));
      budget.spend(20 * length(support));
      if (std::ranges::any_of(images, [&](Var v) { return inside[v]; })) continue;
      const uint64_t hash = key(images, factors[f]);
      if (known.contains(hash) || !known.insert(mix(hash, origin[f])).second) continue;
      Factor copy;
      for (const Permutation& swap : factors[f].swaps) copy.swaps.push_back(swap.conjugated(g));
      factors.push_back(std::move(copy));
      origin.push_back(origin[f]);
    }
  }
}

}  // namespace

Factors find_factors(const Formula& formula, Partition& partition, const Permutations& known, Budget& budget,
                     Budget& misses) {
  Factors factors = FactorSearch(formula, partition, budget, misses).run(known);
  if (factors.size() > 1) add_copies(factors, formula.variables(), budget);
  return factors;
}

}  // namespace symbreak
