// Fills the tables of Tuples by following the factors' swaps, and so checks that they act on tuples.
#include <unordered_map>
#include <utility>

#include "tuples.hpp"

namespace zap {

namespace {

// Leaves out each factor that does not commute with an earlier one, which is the usual way not to fit.
void keep_commuting(Factors& factors) {
  std::unordered_map<Var, std::vector<const Permutation*>> movers;
  auto commutes = [&](const Permutation& swap) {
    return std::ranges::all_of(swap.moves(), [&](auto move) {
      const auto others = movers.find(variable(move.from));
      return others == movers.end() || std::ranges::all_of(others->second, [&](auto* g) {
               return swap((*g)(move.from)) == (*g)(move.to);
             });
    });
  };
  Factors kept;
  for (Factor& factor : factors) {
    if (!std::ranges::all_of(factor.swaps, commutes)) continue;
    kept.push_back(std::move(factor));  // the swaps stay where they are
    for (const Permutation& swap : kept.back().swaps) {
      for (auto move : swap.moves()) movers[variable(move.from)].push_back(&swap);
    }
  }
  factors = std::move(kept);
}

}  // namespace

class TuplesBuilder {
 public:
  TuplesBuilder(Tuples& tuples, const Factors& factors) : tuples_(tuples), factors_(factors) {
    Clause moved;
    for (const Factor& factor : factors) {
      for (Var v : factor.support()) moved.push_back(positive(v));
    }
    domain_ = Domain(moved, {});
    movers_.resize(domain_.variables().size());
    points_.resize(movers_.size());
    entries_.assign(movers_.size(), -1);
    abandoned_.resize(movers_.size());
    for (int f = 0; f < length(factors); ++f) add_factor(f);
  }

  // Returns, for each factor, whether it is the last of some that do not act together on an orbit.
  std::vector<char> run() {
    std::vector<char> faulty(factors_.size());
    for (int start = 0; start < length(entries_); ++start) {
      if (entries_[start] >= 0 || abandoned_[start]) continue;
      const std::vector<int>& points = points_[start];
      const bool fits = length(points) <= Tuples::kMaxArity && tuples_.add_predicate(points);
      const int blamed = fits ? fill_orbit(start) : factor_of_[points.back()];
      if (blamed >= 0) {
        faulty[blamed] = true;
        abandon_orbit(start);
      }
    }
    return faulty;
  }

 private:
  // A swap is known by the first of its two points.
  void add_factor(int f) {
    const Factor& factor = factors_[f];
    const int first = tuples_.points();
    tuples_.add_sort(factor.degree());
    factor_of_.resize(tuples_.points(), f);
    for (int i = 0; i < length(factor.swaps); ++i) {
      for (auto [from, to] : factor.swaps[i].moves())
        movers_[domain_.index(variable(from))].push_back({first + i, to});
    }
    const std::vector<Var> support = factor.support();
    const std::vector<std::vector<int>> indices = factor.indices();
    for (size_t i = 0; i < support.size(); ++i) {
      for (int index : indices[i]) points_[domain_.index(support[i])].push_back(first + index);
    }
  }

  // Returns the factor to blame, or -1.
  int fill_orbit(int start) {
    const int p = length(tuples_.predicates_) - 1, arity = length(points_[start]);
    const int last = factor_of_[points_[start].back()];
    Tuples::Points first{};
    std::ranges::copy(points_[start], first.begin());
    queue_.clear();
    if (!put(p, first, positive(domain_.variables()[start]))) return last;
    for (size_t next = 0; next < queue_.size(); ++next) {
      const Tuples::Points points = tuples_.points_at(p, queue_[next]);
      const Lit l = tuples_.table_[queue_[next]];
      const std::vector<Mover>& movers = movers_[domain_.index(variable(l))];
      auto touches = [&](int swap) {
        return std::any_of(points.begin(), points.begin() + arity,
                           [&](int a) { return a == swap || a == swap + 1; });
      };
      for (const Mover& mover : movers) {
        if (!touches(mover.swap)) return std::max(last, factor_of_[mover.swap]);
      }
      for (int point : std::span(points).first(arity)) {
        for (int swap : {point - 1, point}) {
          if (swap < 0 || swap + 1 == tuples_.points() || factor_of_[swap] != factor_of_[swap + 1]) continue;
          Tuples::Points image = points;
          for (int& a : std::span(image).first(arity)) a = a == swap ? a + 1 : a == swap + 1 ? swap : a;
          const auto mover = std::ranges::find(movers, swap, &Mover::swap);
          if (!put(p, image, mover == movers.end() ? l : negated_if(is_negative(l), mover->image)))
            return last;
        }
      }
    }
    return -1;
  }

  void abandon_orbit(int start) {
    abandoned_[start] = true;
    for (queue_.assign(1, start); !queue_.empty();) {
      const std::vector<Mover>& movers = movers_[queue_.back()];
      queue_.pop_back();
      for (const Mover& mover : movers) {
        const int next = domain_.index(variable(mover.image));
        if (!std::exchange(abandoned_[next], true)) queue_.push_back(next);
      }
    }
  }

  // Returns whether the entry agrees with the earlier ones.
  bool put(int p, const Tuples::Points& points, Lit l) {
    const int e = tuples_.entry(p, points);
    if (tuples_.table_[e] >= 0) return tuples_.table_[e] == l;
    int& known = entries_[domain_.index(variable(l))];
    if (known < 0) known = e;
    if (known < tuples_.predicates_[p].start) return false;
    if (known != e && !std::ranges::is_permutation(points, tuples_.points_at(p, known))) return false;
    tuples_.table_[e] = l;
    queue_.push_back(e);
    return true;
  }

  struct Mover {
    int swap;
    Lit image;
  };

  Tuples& tuples_;
  const Factors& factors_;
  Domain domain_;
  std::vector<int> factor_of_;  // by point
  // By variable: the swaps that move it, the points that they suggest it has, and its first entry.
  std::vector<std::vector<Mover>> movers_;
  std::vector<std::vector<int>> points_;
  std::vector<int> entries_, queue_;
  std::vector<char> abandoned_;
};

Tuples::Tuples(Factors& factors) {
  keep_commuting(factors);
  for (;;) {
    const std::vector<char> faulty = TuplesBuilder(*this, factors).run();
    if (std::ranges::count(faulty, 1) == 0) break;
    for (int f = length(factors) - 1; f >= 0; --f) {
      if (faulty[f]) factors.erase(factors.begin() + f);
    }
    *this = Tuples(std::vector<Clause>());
  }
  index_variables();
}

}  // namespace zap
