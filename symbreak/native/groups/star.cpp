#include "star.hpp"

namespace symbreak {

void Star::add(const Permutation& ray) {
  ASSERT(ray.is_involution());
  rays_.push_back(ray);
  for (auto move : ray.moves()) support_.insert(variable(move.from));
}

bool Star::is_ray(const Permutation& swap, bool thorough) const {
  auto shares_an_index = [&](const Permutation& ray) {
    const Permutation third = swap.conjugated(ray);
    return third != swap && third == ray.conjugated(swap);
  };
  if (!shares_an_index(rays_.back())) return false;
  if (thorough && !std::ranges::all_of(rays_, shares_an_index)) return false;
  if (rays_.size() == 1) return true;
  // The third side of a triangle shares an index with both of the others, too.
  const Permutation apart = swap.conjugated(rays_.back());
  return shares_an_index(rays_[0]) && apart != rays_[0] && apart.commutes_with(rays_[0]);
}

bool Star::attach(const Permutation& swap) {
  if (swap.support() != rays_[0].support()) return false;
  const auto known =
      std::ranges::count_if(swap.moves(), [&](auto m) { return support_.contains(variable(m.from)); });
  if (known == 0) return false;
  // A swap that moves no new variable may be an old one times a local symmetry, or the last vertex of a
  // graph, whose edges all lead to known vertices. Only the relations with every ray tell which.
  const bool thorough = known == swap.support();
  if (is_ray(swap, thorough)) {
    add(swap);
    return true;
  }
  // If it is (i new), then (0 i) turns it into (0 new).
  auto ray = std::find_if(rays_.rbegin(), rays_.rend(), [&](auto& r) { return !swap.commutes_with(r); });
  if (ray == rays_.rend()) return false;
  const Permutation turned = swap.conjugated(*ray);
  if (!is_ray(turned, thorough)) return false;
  add(turned);
  return true;
}

Factor Star::factor() const {
  Factor factor{{rays_[0]}};
  for (size_t i = 1; i < rays_.size(); ++i) factor.swaps.push_back(rays_[i].conjugated(rays_[i - 1]));
  return factor;
}

std::pair<Factors, Permutations> assemble_factors(const Permutations& generators) {
  constexpr size_t kOpenStars = 8;  // engines and people list related generators close together
  std::vector<Star> stars;
  Permutations rest;
  for (const Permutation& g : generators) {
    if (!g.is_involution()) {
      rest.push_back(g);
      continue;
    }
    const auto open = std::span(stars).last(std::min(stars.size(), kOpenStars));
    if (std::none_of(open.rbegin(), open.rend(), [&](Star& star) { return star.attach(g); }))
      stars.emplace_back(g);
  }
  Factors factors;
  for (const Star& star : stars) factors.push_back(star.factor());
  return {std::move(factors), std::move(rest)};
}

}  // namespace symbreak
