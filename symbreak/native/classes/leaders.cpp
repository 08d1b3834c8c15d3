#include "leaders.hpp"

namespace symbreak {
namespace {

constexpr int64_t kMostStored = 1 << 26;

}  // namespace

Leaders::Leaders(int variables, const Permutations& generators, std::optional<double> log2_order)
    : variables_(variables), chain_([&] {
        Perms tables;
        for (const Permutation& g : generators) tables.push_back(dense(g));
        std::vector<int> base(variables);
        for (Var v = 0; v < variables; ++v) base[v] = positive(v);
        return Chain(2 * variables, tables, base, [](int64_t) {}, log2_order);
      }()) {
  levels_.resize(chain_.depth());
  for (int i = 0; i < chain_.depth(); ++i) {
    Level& level = levels_[i];
    level.first = variable(chain_.base(i));
    level.last = i + 1 < chain_.depth() ? variable(chain_.base(i + 1)) : variables;
    level.carriers.resize(chain_.orbit(i).size());
    level.images.resize(variables);
    level.tried = Marks(2 * variables);
  }
}

Perm Leaders::dense(const Permutation& g) const {
  Perm table = identity(2 * variables_);
  for (auto [from, to] : g.moves()) {
    table[from] = to;
    table[negation(from)] = negation(to);
  }
  return table;
}

std::vector<int> Leaders::orbit_sizes() const {
  std::vector<int> sizes;
  for (const Level& level : levels_) sizes.push_back(length(level.carriers));
  return sizes;
}

// The result holds until the next call.
const Leaders::Images& Leaders::carrier(int level, int place) {
  Images& images = levels_[level].carriers[place];
  if (!images.empty()) return images;
  if ((stored_ += variables_) > kMostStored) {
    for (Level& each : levels_) std::ranges::generate(each.carriers, [] { return Images(); });
    stored_ = variables_;
  }
  const Perm g = chain_.step(level, chain_.orbit(level)[place], identity(2 * variables_));
  images.resize(variables_);
  for (Var v = 0; v < variables_; ++v) images[v] = g[positive(v)];
  return images;
}

// Compares the image with the assignment on the level's stretch. "Level" means no worse in any completion.
Leaders::Rank Leaders::compare(int i, int place) {
  const Level& level = levels_[i];
  const Images* step = nullptr;
  for (Var v = level.first; v < level.last; ++v, ++work_) {
    if (v == level.first + 1) step = &carrier(i, place);
    const Lit image = path_[v] = apply(level.images, step ? (*step)[v] : chain_.orbit(i)[place]);
    const int own = values_[positive(v)], other = values_[image];
    if (own < 0 && other > 0) {
      decisive_ = v;
      return Rank::better;
    }
    if (own >= 0 && other <= 0 && image != positive(v)) return Rank::worse;
  }
  return Rank::level;
}

// Marks the orbit of a literal under the node's fixers, and returns its size.
int Leaders::mark_orbit(Level& level, Lit l) {
  level.tried.insert(l);
  queue_.assign(1, l);
  for (size_t next = 0; next < queue_.size(); ++next) {
    for (int g : level.fixers) {
      if (const Lit image = apply(symmetries_[g], queue_[next]); level.tried.insert(image)) {
        queue_.push_back(image);
      }
    }
  }
  work_ += length(queue_) * length(level.fixers);
  return length(queue_);
}

// Off the identity, the search ends with the first symmetry, since the rest of its coset holds no news.
Leaders::Rank Leaders::search(int i, bool on_identity) {
  Level& level = levels_[i];
  const std::vector<int>& orbit = chain_.orbit(i);
  level.children.clear();
  for (int place = on_identity; place < length(orbit); ++place) {
    const Rank rank = compare(i, place);
    if (rank == Rank::better) return rank;
    if (rank == Rank::level) level.children.emplace_back(apply(level.images, orbit[place]), place);
  }
  work_ += length(orbit);
  // Least images first: the symmetries found then move few literals, and so serve as fixers in many nodes.
  std::ranges::sort(level.children);
  level.tried.clear();
  if (on_identity) stabiliser_sizes_[i] = 1;
  for (auto [image, place] : level.children) {
    if (level.tried[image] || work_ > allowed_) continue;
    const Rank rank = descend(i, place);
    if (rank == Rank::better || (rank == Rank::level && !on_identity)) return rank;
    if (rank == Rank::level) {
      level.fixers.push_back(length(symmetries_) - 1);
      level.tried.clear();
      stabiliser_sizes_[i] = mark_orbit(level, orbit[0]);
      for (auto [earlier, _] : level.children) {
        if (earlier < image && !level.tried[earlier]) mark_orbit(level, earlier);
      }
    } else if (!level.fixers.empty()) {
      mark_orbit(level, image);
    }
  }
  return Rank::worse;
}

Leaders::Rank Leaders::descend(int i, int place) {
  const Level& level = levels_[i];
  const Images& step = carrier(i, place);
  for (Var v = level.first; v < level.last; ++v) path_[v] = apply(level.images, step[v]);
  if (i + 1 == length(levels_)) return reach_leaf();
  Level& below = levels_[i + 1];
  for (Var v = level.last; v < variables_; ++v) below.images[v] = apply(level.images, step[v]);
  const Lit image = path_[level.first];
  below.fixers.clear();
  for (int g : level.fixers) {
    if (apply(symmetries_[g], image) == image) below.fixers.push_back(g);
  }
  work_ += variables_ - level.first + length(level.fixers);
  return search(i + 1, false);
}

Leaders::Rank Leaders::reach_leaf() {
  work_ += variables_;
  for (Var v = 0; v < variables_; ++v) {
    if (values_[path_[v]] != values_[positive(v)]) return Rank::worse;
  }
  symmetries_.push_back(path_);
  return Rank::level;
}

// Before the decisive variable, one literal is enough to show that the image is no worse.
std::vector<Lit> Leaders::explain() const {
  std::vector<Lit> clause{positive(decisive_), negation(path_[decisive_])};
  for (Var v = 0; v < decisive_; ++v) {
    const Lit own = positive(v), image = path_[v];
    if (image != own) clause.push_back(values_[own] < 0 ? own : negation(image));
  }
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  return clause;
}

// The stabilisers are searched from the smallest up, so that their symmetries are known to the larger ones.
std::optional<std::vector<Lit>> Leaders::refute(const std::vector<Lit>& literals, int64_t work) {
  values_.assign(2 * variables_, 0);
  for (Lit l : literals) {
    values_[l] = 1;
    values_[negation(l)] = -1;
  }
  path_.resize(variables_);
  for (Var v = 0; v < variables_; ++v) path_[v] = positive(v);
  symmetries_.clear();
  stabiliser_sizes_.assign(levels_.size(), 1);
  work_ = variables_;
  allowed_ = work;
  for (int i = length(levels_) - 1; i >= 0 && work_ <= allowed_; --i) {
    Level& level = levels_[i];
    for (Var v = level.first; v < variables_; ++v) level.images[v] = positive(v);
    level.fixers = identity(length(symmetries_));
    if (search(i, true) == Rank::better) return explain();
  }
  return std::nullopt;
}

}  // namespace symbreak
