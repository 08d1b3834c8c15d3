#include "domain.hpp"

namespace zap {

// Whenever two points are joined, so are their images.
UnionFind minimal_blocks(int points, std::span<const Perm* const> generators, std::span<const int> seed) {
  UnionFind blocks(points);
  std::vector<std::pair<int, int>> joined;
  auto join = [&](int p, int q) {
    if (!blocks.same(p, q)) {
      blocks.join(p, q);
      joined.emplace_back(p, q);
    }
  };
  for (int p : seed) join(seed[0], p);
  for (size_t next = 0; next < joined.size(); ++next) {
    const auto [p, q] = joined[next];
    for (const Perm* g : generators) join((*g)[p], (*g)[q]);
  }
  return blocks;
}

Domain::Domain(std::span<const Lit> literals, const Permutations& generators) {
  Clause all(literals.begin(), literals.end());
  for (const Permutation& g : generators) {
    for (auto move : g.moves()) all.push_back(move.from);
  }
  variables_ = variables_of(all);
}

std::vector<int> Domain::points_of(std::span<const Lit> literals) const {
  std::vector<int> points;
  for (Lit l : literals) {
    if (const int p = point(l); p >= 0) points.push_back(p);
  }
  return points;
}

Chain Domain::widened(const Chain& chain, const Domain& wider) const {
  ASSERT(std::ranges::includes(wider.variables(), variables_));
  std::vector<int> renamed;
  for (int p = 0; p < points(); ++p) renamed.push_back(wider.point(literal(p)));
  return chain.widened(renamed, wider.points());
}

Clause Domain::literals_in(const std::vector<char>& marks) const {
  ASSERT(length(marks) == points());
  Clause literals;
  for (int p = 0; p < points(); ++p) {
    if (marks[p]) literals.push_back(literal(p));
  }
  return literals;
}

Perm Domain::dense(const Permutation& g) const {
  Perm result = identity(points());
  for (auto [from, to] : g.moves()) {
    if (const int p = point(from); p >= 0) {
      result[p] = point(to);
      ASSERT(result[p] >= 0);
      result[negation(p)] = negation(result[p]);
    }
  }
  return result;
}

Perms Domain::dense(const Permutations& generators) const {
  Perms result;
  for (const Permutation& g : generators) result.push_back(dense(g));
  return result;
}

Permutation Domain::sparse(const Perm& g) const {
  ASSERT(length(g) == points());
  std::vector<Permutation::Move> moves;
  for (int p = 0; p < length(g); p += 2) {
    ASSERT(g[negation(p)] == negation(g[p]));
    if (g[p] != p) moves.push_back({literal(p), literal(g[p])});
  }
  return Permutation(std::move(moves));
}

Permutations Domain::sparse(const Perms& generators) const {
  Permutations result;
  for (const Perm& g : generators) result.push_back(sparse(g));
  return result;
}

}  // namespace zap
