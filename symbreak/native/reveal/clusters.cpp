#include "clusters.hpp"

#include "policy.hpp"
#include "table.hpp"

namespace symbreak {
namespace {

void make_set(std::vector<int>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

Clusters::Clusters(const Formula& formula, const std::vector<Word>& words)
    : formula_(formula), places_(formula.variables(), {-1, 0}) {
  for (int w = 0; w < length(words); ++w) {
    for (int bit = 0; bit < length(words[w].bits); ++bit) places_[words[w].bits[bit]] = {w, bit};
  }
  for (Lit l = 0; l < formula.literals(); ++l) {
    for (Lit partner : formula.partners(l)) {
      if (l < partner) rows_.push_back({Role::at_least, 1, {{l}, {partner}}});
    }
  }
  for (int v : formula.clauses()) formula.read(v, rows_.emplace_back());
  for (int v : formula.constraints()) formula.read(v, rows_.emplace_back());
  find_clusters();
}

// An auxiliary stands beside some words, and otherwise only with variables that stand beside the same words.
std::vector<char> Clusters::find_auxiliaries() const {
  std::vector<std::vector<int>> homes(places_.size());
  for (const Constraint& row : rows_) {
    std::vector<int> words;
    for (const Term& term : row.terms) words.push_back(word_of(term));
    make_set(words);
    std::erase(words, -1);
    for (const Term& term : row.terms) {
      std::vector<int>& home = homes[variable(term.literal)];
      if (word_of(term) >= 0 || home.size() > 2) continue;
      home.insert(home.end(), words.begin(), words.end());
      make_set(home);
    }
  }
  std::vector<char> is_auxiliary(places_.size());
  for (Var v = 0; v < length(homes); ++v)
    is_auxiliary[v] = !homes[v].empty() && homes[v].size() <= 2 && !formula_.numbering().frozen(v);
  for (const Constraint& row : rows_) {
    auto rest = row.terms | std::views::filter([&](const Term& term) { return word_of(term) < 0; });
    auto is_at_home = [&](const Term& term) {
      return homes[variable(term.literal)] == homes[variable(rest.front().literal)];
    };
    if (row.role == Role::at_least && std::ranges::all_of(rest, is_at_home)) continue;
    for (const Term& term : rest) is_auxiliary[variable(term.literal)] = false;
  }
  return is_auxiliary;
}

Cluster Clusters::cluster_of(std::vector<int> rows, const std::vector<char>& is_auxiliary) const {
  Cluster cluster{std::move(rows), {}, {}, {}};
  for (int row : cluster.rows) {
    for (const Term& term : rows_[row].terms) {
      const Var v = variable(term.literal);
      word_of(term) >= 0 ? cluster.words.push_back(word_of(term))
                         : (is_auxiliary[v] ? cluster.auxiliaries : cluster.others).push_back(v);
    }
  }
  for (std::vector<int>* each : {&cluster.words, &cluster.others, &cluster.auxiliaries}) make_set(*each);
  return cluster;
}

// Auxiliaries that would make a table too large stay in the formula.
void Clusters::find_clusters() {
  const std::vector<char> is_auxiliary = find_auxiliaries(), none(is_auxiliary.size());
  UnionFind linked(rows_.size());
  std::vector<int> last(places_.size(), -1);
  for (int row = 0; row < length(rows_); ++row) {
    for (const Term& term : rows_[row].terms) {
      const Var v = variable(term.literal);
      if (is_auxiliary[v] && last[v] >= 0) linked.join(row, last[v]);
      last[v] = row;
    }
  }
  std::vector<std::vector<int>> members(rows_.size());
  for (int row = 0; row < length(rows_); ++row) members[linked.find(row)].push_back(row);
  for (const std::vector<int>& rows : members) {
    if (rows.empty()) continue;
    if (Cluster whole = cluster_of(rows, is_auxiliary); fits_table(whole)) {
      clusters_.push_back(std::move(whole));
    } else {
      for (int row : rows) clusters_.push_back(cluster_of({row}, none));
    }
  }
}

bool Clusters::fits_table(const Cluster& cluster) const {
  return cluster.words.size() <= 2 && cluster.others.size() <= policy::kMostTableOthers &&
         cluster.others.size() + cluster.auxiliaries.size() <= kMostTableVariables &&
         std::ranges::all_of(cluster.rows, [&](int row) { return rows_[row].role == Role::at_least; });
}

}  // namespace symbreak
