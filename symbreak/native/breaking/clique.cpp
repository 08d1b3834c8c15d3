#include "clique.hpp"

#include <bit>
#include <functional>
#include <iterator>

namespace symbreak {
namespace {

using Adjacency = std::vector<std::vector<int>>;
using Bits = std::vector<uint64_t>;

std::vector<int> by_falling_degree(const Adjacency& adjacent) {
  std::vector<int> order(adjacent.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int v) { return adjacent[v].size(); });
  return order;
}

std::vector<int> greedy_clique(const Adjacency& adjacent, int start, Budget& budget) {
  std::vector<int> clique{start}, candidates = adjacent[start], common;
  while (!candidates.empty()) {
    const int next = std::ranges::max(candidates, {}, [&](int v) { return adjacent[v].size(); });
    clique.push_back(next);
    common.clear();
    std::ranges::set_intersection(candidates, adjacent[next], std::back_inserter(common));
    budget.spend(length(candidates) + length(adjacent[next]));
    candidates.swap(common);
  }
  return clique;
}

// Searches the cliques of a wanted size, by their vertex of least degree, whose neighbours form a bit matrix.
class CliqueSearch {
 public:
  // Takes a clique of the wanted size, and returns the size that is wanted next, or zero to stop.
  using Listener = std::function<int(const std::vector<int>&)>;

  CliqueSearch(const Adjacency& adjacent, int wanted, Listener listener, Budget& budget)
      : adjacent_(adjacent),
        wanted_(wanted),
        listener_(std::move(listener)),
        budget_(budget),
        index_(adjacent.size(), -1) {}

  void run() {
    const std::vector<int> order = by_falling_degree(adjacent_);
    std::vector<int> rank(order.size()), earlier;
    for (int i = 0; i < length(order); ++i) rank[order[i]] = i;
    for (int v : order) {
      if (is_over() || length(adjacent_[v]) + 1 < wanted_) break;
      earlier.clear();
      std::ranges::copy_if(adjacent_[v], std::back_inserter(earlier),
                           [&](int w) { return rank[w] < rank[v]; });
      if (length(earlier) + 1 < wanted_) continue;
      std::ranges::sort(earlier, {}, [&](int w) { return rank[w]; });
      search(v, earlier);
    }
  }

 private:
  bool is_over() { return wanted_ == 0 || budget_.exhausted(); }

  void search(int centre, const std::vector<int>& members) {
    members_ = members;
    const int words = (length(members) + 63) / 64;
    budget_.spend(static_cast<int64_t>(words) * length(members) * 8);
    if (budget_.exhausted()) return;
    rows_.assign(members.size(), Bits(words));
    Bits all(words);
    for (int i = 0; i < length(members); ++i) {
      index_[members[i]] = i;
      flip(all, i);
    }
    for (int i = 0; i < length(members); ++i) {
      for (int w : adjacent_[members[i]]) {
        if (index_[w] >= 0) flip(rows_[i], index_[w]);
      }
      budget_.spend(length(adjacent_[members[i]]));
    }
    for (int v : members) index_[v] = -1;
    clique_.assign(1, centre);
    expand(all);
  }

  static void flip(Bits& bits, int i) { bits[i / 64] ^= uint64_t{1} << (i % 64); }

  // The candidates with their colours, ascending. A clique has at most one vertex of each colour.
  std::vector<std::pair<int, int>> colouring(Bits left) {
    std::vector<std::pair<int, int>> coloured;
    for (int colour = 1; std::ranges::any_of(left, std::identity()); ++colour) {
      Bits free = left;
      for (int word = 0; word < length(free); ++word) {
        while (free[word]) {
          const int i = 64 * word + std::countr_zero(free[word]);
          flip(free, i);
          flip(left, i);
          for (int k = word; k < length(free); ++k) free[k] &= ~rows_[i][k];
          coloured.emplace_back(i, colour);
        }
      }
    }
    budget_.spend(20 + static_cast<int64_t>(length(coloured)) * (4 + length(left)));
    return coloured;
  }

  void expand(Bits candidates) {
    if (length(clique_) == wanted_) wanted_ = listener_(clique_);
    if (length(clique_) >= wanted_) return;
    for (auto coloured = colouring(candidates); !coloured.empty(); coloured.pop_back()) {
      const auto [i, colour] = coloured.back();
      if (length(clique_) + colour < wanted_ || is_over()) return;
      flip(candidates, i);
      Bits common = candidates;
      for (int k = 0; k < length(common); ++k) common[k] &= rows_[i][k];
      clique_.push_back(members_[i]);
      expand(std::move(common));
      clique_.pop_back();
    }
  }

  const Adjacency& adjacent_;
  int wanted_;
  Listener listener_;
  Budget& budget_;
  std::vector<int> index_, members_, clique_;
  std::vector<Bits> rows_;
};

}  // namespace

std::vector<int> large_clique(const Adjacency& adjacent, int enough, Budget& budget) {
  ASSERT(std::ranges::all_of(adjacent, [](auto& list) { return std::ranges::is_sorted(list); }));
  constexpr int kGreedyStarts = 32;
  const std::vector<int> order = by_falling_degree(adjacent);
  std::vector<int> best;
  auto merit = [&](const std::vector<int>& clique) {
    size_t degrees = 0;
    for (int v : clique) degrees += adjacent[v].size();
    return std::pair(clique.size(), degrees);
  };
  auto done = [&](int v) {
    return length(best) >= enough || adjacent[v].size() < best.size() || budget.exhausted();
  };
  for (int i = 0; i < std::min(kGreedyStarts, length(order)) && (i == 0 || !done(order[i])); ++i) {
    std::vector<int> clique = greedy_clique(adjacent, order[i], budget);
    if (merit(clique) > merit(best)) best = std::move(clique);
  }
  auto next_size = [&] { return length(best) >= enough ? 0 : length(best) + 1; };
  auto keep = [&](const std::vector<int>& clique) {
    best = clique;
    return next_size();
  };
  CliqueSearch(adjacent, next_size(), keep, budget).run();
  return best;
}

Adjacency cliques_of_size(const Adjacency& adjacent, int size, size_t limit, Budget& budget) {
  Adjacency found;
  auto keep = [&](const std::vector<int>& clique) {
    found.push_back(clique);
    return found.size() < limit ? size : 0;
  };
  CliqueSearch(adjacent, size, keep, budget).run();
  return found;
}

}  // namespace symbreak
