#include "pattern.hpp"

#include <map>
#include <set>

namespace zap {
namespace {

std::vector<Pattern::Need> tally(std::vector<std::pair<int, int>> items) {
  std::ranges::sort(items);
  std::vector<Pattern::Need> needs;
  for (auto [where, sign] : items) {
    if (needs.empty() || needs.back().where != where || needs.back().sign != sign)
      needs.push_back({where, sign, 0});
    ++needs.back().count;
  }
  return needs;
}

}  // namespace

Pattern::Pattern(const Clause& clause, const Young& young) {
  const Tuples& tuples = *young.tuples;
  const std::vector<int> sizes = young.sizes();
  std::vector<int> number(tuples.points(), -1);
  for (Lit l : clause) {
    const std::optional<Tuples::Atom> atom = tuples.atom(l);
    Literal literal{
        atom.value_or(Tuples::Atom()), atom ? tuples.entry(atom->predicate, atom->points) : 0, {}};
    for (int i = 0; atom && i < tuples.arity(*atom); ++i) {
      const int place = atom->points[i], stride = tuples.predicates()[atom->predicate].arguments[i].stride;
      if (sizes[young.classes[place]] == 1) continue;
      if (number[place] < 0) {
        number[place] = points();
        home.push_back(place);
        incident.emplace_back();
      }
      literal.terms.push_back({number[place], stride});
      literal.offset -= int64_t{stride} * place;
      incident[number[place]].push_back(length(literals));
    }
    if (literal.terms.empty()) {
      fixed.push_back(l);
    } else {
      literals.push_back(std::move(literal));
    }
  }
  find_kinds(clause, young);
  find_needs(tuples);
  std::set<std::vector<int>> seen;
  for (int i = 0; i < length(literals); ++i) {
    const Tuples::Atom& atom = literals[i].atom;
    std::vector<int> key{atom.predicate, atom.sign};
    for (int place : std::span(atom.points).first(tuples.arity(atom))) {
      key.push_back(number[place] < 0 ? -1 - place : kind_of[number[place]]);
    }
    if (seen.insert(std::move(key)).second) anchors.push_back(i);
  }
}

Clause Pattern::instance(const Tuples& tuples, std::span<const int> places) const {
  Clause clause = fixed;
  for (const Literal& literal : literals) clause.push_back(placed(literal, tuples, places));
  return clause;
}

void Pattern::find_kinds(const Clause& clause, const Young& young) {
  Clause sorted = clause;
  std::ranges::sort(sorted);
  auto stay_in_clause = [&](int p, int q) {
    return std::ranges::all_of(incident[p], [&](int i) {
      Tuples::Atom atom = literals[i].atom;
      for (int& place : atom.points) place = place == home[p] ? home[q] : place == home[q] ? home[p] : place;
      return std::ranges::binary_search(sorted, young.tuples->literal(atom));
    });
  };
  std::map<int, int> range_of;
  for (int p = 0; p < points(); ++p) {
    const int range = range_of.try_emplace(young.classes[home[p]], length(range_of)).first->second;
    const auto kind = std::ranges::find_if(kinds, [&](const Kind& k) {
      return k.range == range && incident[p].size() == incident[k.members[0]].size() &&
             stay_in_clause(p, k.members[0]);
    });
    kind_of.push_back(static_cast<int>(kind - kinds.begin()));
    if (kind == kinds.end()) kinds.push_back({{}, range, {}});
    kinds[kind_of[p]].members.push_back(p);
  }
  ranges.resize(range_of.size());
  for (int place = 0; place < length(young.classes); ++place) {
    const auto range = range_of.find(young.classes[place]);
    if (range != range_of.end()) ranges[range->second].push_back(place);
  }
}

void Pattern::find_needs(const Tuples& tuples) {
  std::vector<std::pair<int, int>> items;
  for (const Literal& literal : literals) items.emplace_back(literal.atom.predicate, literal.atom.sign);
  needs = tally(items);
  for (Kind& kind : kinds) {
    items.clear();
    for (int i : incident[kind.members[0]]) {
      const Tuples::Atom& atom = literals[i].atom;
      const auto position = std::ranges::find(atom.points, home[kind.members[0]]) - atom.points.begin();
      items.emplace_back(tuples.predicates()[atom.predicate].arguments[position].slot, atom.sign);
    }
    kind.needs = tally(items);
  }
}

}  // namespace zap
