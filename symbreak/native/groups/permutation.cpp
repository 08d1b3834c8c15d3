#include "permutation.hpp"

namespace symbreak {

Permutation::Permutation(std::vector<Move> moves) : moves_(std::move(moves)) {
  std::erase_if(moves_, [](const Move& m) { return m.from == m.to; });
  for (Move& m : moves_) m = {unsigned_literal(m.from), negated_if(is_negative(m.from), m.to)};
  if (!std::is_sorted(moves_.begin(), moves_.end())) std::sort(moves_.begin(), moves_.end());
}

bool Permutation::is_flip() const {
  return std::ranges::all_of(moves_, [](const Move& m) { return m.to == negation(m.from); });
}

bool Permutation::is_involution() const {
  return std::ranges::all_of(moves_, [&](const Move& m) { return (*this)(m.to) == m.from; });
}

std::optional<std::vector<int>> Permutation::cycle_lengths() const {
  std::vector<int> lengths;
  Marks seen(moves().empty() ? 0 : variable(moves().back().from) + 1);
  for (auto [first, image] : moves()) {
    if (!seen.insert(variable(first))) continue;
    int& size = lengths.emplace_back(1);
    for (; seen.insert(variable(image)); ++size) image = (*this)(image);
    if (image != first) return std::nullopt;
  }
  std::ranges::sort(lengths);
  return lengths;
}

Permutation Permutation::inverse() const {
  std::vector<Move> moves = moves_;
  for (Move& m : moves) std::swap(m.from, m.to);
  return Permutation(std::move(moves));
}

Permutation Permutation::then(const Permutation& other) const {
  std::vector<Move> moves;
  auto next = other.moves_.begin();
  const auto end = other.moves_.end();
  for (auto [from, to] : moves_) {
    for (; next != end && next->from <= from; ++next) {
      if (next->from < from) moves.push_back(*next);
    }
    moves.push_back({from, other(to)});
  }
  moves.insert(moves.end(), next, end);
  return Permutation(std::move(moves));
}

Permutation Permutation::conjugated(const Permutation& g) const {
  std::vector<Move> moves = moves_;
  if (is_identity() || g.is_identity()) return *this;
  const Var highest = variable(std::max(moves_.back().from, g.moves_.back().from));
  if (highest > 8 * support()) {
    for (Move& m : moves) m = {g(m.from), g(m.to)};
    return Permutation(std::move(moves));
  }
  // Tables over all variables save the searches and the sorting.
  std::vector<Lit> of_g(highest + 1), images(highest + 1, -1);
  for (Var v = 0; v <= highest; ++v) of_g[v] = positive(v);
  for (auto [from, to] : g.moves_) of_g[variable(from)] = to;
  for (auto [from, to] : moves_) {
    const Lit source = of_g[variable(from)];
    images[variable(source)] = negated_if(is_negative(source) != is_negative(to), of_g[variable(to)]);
  }
  moves.clear();
  for (Var v = 0; v <= highest; ++v) {
    if (images[v] >= 0) moves.push_back({positive(v), images[v]});
  }
  return Permutation(std::move(moves));
}

Permutations shrink_supports(Permutations generators, Budget& budget) {
  for (bool improved = true; improved;) {
    improved = false;
    for (Permutation& g : generators) {
      for (const Permutation& h : generators) {
        if (budget.exhausted()) break;
        budget.spend(1);
        // The product moves every variable that only h moves.
        if (&g == &h || h.is_identity() || h.support() >= 2 * g.support()) continue;
        budget.spend(10 * (g.support() + h.support()));
        Permutation product = g.then(h.inverse());
        if (product.support() >= g.support()) continue;
        g = std::move(product);
        improved = true;
      }
    }
  }
  std::erase_if(generators, [](const Permutation& g) { return g.is_identity(); });
  return generators;
}

Permutations with_products(const Permutations& generators, int limit, Budget& budget) {
  Permutations elements = generators;
  for (int i = 0; i < length(elements); ++i) {
    for (const Permutation& g : generators) {
      if (length(elements) >= limit || budget.exhausted()) return elements;
      budget.spend(10 * (elements[i].support() + g.support()) + length(elements));
      Permutation product = elements[i].then(g);
      // The predicates of two independent factors imply that of their product.
      if (product.is_identity() || product.support() == elements[i].support() + g.support()) continue;
      if (std::ranges::find(elements, product) == elements.end()) elements.push_back(std::move(product));
    }
  }
  return elements;
}

}  // namespace symbreak
