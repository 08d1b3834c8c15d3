// Stable extensions of products of symmetric groups: two points may change places if every premise lets them.
#include <map>

#include "extensions.hpp"

namespace zap {
namespace {

constexpr int kEitherSign = -1;

bool has_flips(const Premise& premise) { return premise.group->is_flips() && !premise.group->is_trivial(); }

// Splits classes by a label for each point, and names them by their least points again.
void refine(std::vector<int>& classes, const std::vector<int>& labels) {
  ASSERT(classes.size() == labels.size());
  std::map<std::pair<int, int>, int> names;
  for (int p = 0; p < length(classes); ++p)
    classes[p] = names.try_emplace({classes[p], labels[p]}, p).first->second;
}

// The group's classes on other tuples, if it is a Young subgroup of those too.
std::optional<std::vector<int>> classes_on(const Group& group, const std::shared_ptr<const Tuples>& tuples,
                                           Meter& meter) {
  if (group.is_trivial()) return identity(tuples->points());
  const Young& young = *group.young();
  if (young.tuples == tuples) return young.classes;
  UnionFind joined(tuples->points());
  for (int a = 0; a < young.tuples->points(); ++a) {
    if (young.classes[a] == a) continue;
    const Permutation swap = young.tuples->transposition(young.classes[a], a);
    meter.add(100 * swap.support());
    const std::optional<Perm> images = tuples->decode(swap);
    if (!images) return std::nullopt;
    int moved = 0;
    for (int p = 0; p < length(*images); ++p) {
      moved += (*images)[p] != p;
      joined.join(p, (*images)[p]);
    }
    if (moved != 2) return std::nullopt;
  }
  std::vector<int> classes = identity(tuples->points());
  for (int& p : classes) p = joined.find(p);
  return classes;
}

// A premise constrains only the classes in which it has a point.
GroupPtr on_tuples(const std::vector<Premise>& premises, const std::shared_ptr<const Tuples>& tuples,
                   Meter& meter) {
  Young result = Young::whole(tuples);
  for (const auto& [literals, group] : premises) {
    std::optional<std::vector<int>> classes = classes_on(*group, tuples, meter);
    if (!classes) return nullptr;
    std::vector<char> touched(tuples->points());
    for (Lit l : literals) {
      const std::optional<Tuples::Atom> atom = tuples->atom(l);
      for (int i = 0; atom && i < tuples->arity(*atom); ++i) touched[(*classes)[atom->points[i]]] = true;
    }
    for (int& name : *classes) name = touched[name] ? name : -1;
    refine(result.classes, *classes);
    meter.add(30 * (literals.size() + classes->size()));
  }
  return make_group(std::move(result));
}

// Two variables that are in the same checks can be flipped together. To exchange them, with any signs, does
// no more to a clause that has both. Returns a name for the class of each of the clause's variables.
std::map<Var, int> classes_of_flips(const Premise& premise, Meter& meter) {
  const Checks checks = premise.group->checks_on(variables_of(premise.literals), meter);
  std::vector<int> classes(checks.variables.size()), labels(classes.size());
  for (const Bits& row : checks.rows) {
    for (int c = 0; c < length(labels); ++c) labels[c] = row[c];
    refine(classes, labels);
    meter.add(30 * labels.size());
  }
  std::map<Var, int> names;
  for (int c = 0; c < length(classes); ++c) names[checks.variables[c]] = classes[c];
  return names;
}

// For symmetric groups on literals, which may overlap in any way and with either sign.
GroupPtr on_literals(const std::vector<Premise>& premises, Meter& meter) {
  // For each variable of a closure: every premise that has it, its class there, and its sign in that class.
  std::map<Var, std::vector<std::array<int, 3>>> places;
  for (int i = 0; i < length(premises); ++i) {
    if (has_flips(premises[i])) {
      for (auto [v, name] : classes_of_flips(premises[i], meter)) places[v].push_back({i, name, kEitherSign});
      continue;
    }
    const std::optional<Young>& young = premises[i].group->young();
    std::vector<char> touched(young ? young->classes.size() : 0);
    for (Lit l : premises[i].literals) {
      if (const auto atom = young ? young->tuples->atom(l) : std::nullopt) {
        touched[young->classes[atom->points[0]]] = true;
      } else {
        places[variable(l)].push_back({i, -1 - variable(l), 0});
      }
    }
    for (int p = 0; p < length(touched); ++p) {
      if (!touched[young->classes[p]]) continue;
      const Lit l = young->tuples->plain_literal(p);
      places[variable(l)].push_back({i, young->classes[p], is_negative(l)});
    }
  }
  meter.add(200 * places.size());
  std::map<std::vector<std::array<int, 3>>, Clause> alike;
  for (auto& [v, key] : places) {
    auto has_sign = [](const auto& place) { return place[2] != kEitherSign; };
    const auto first = std::ranges::find_if(key, has_sign);
    const int sign = first == key.end() ? 0 : (*first)[2];
    for (auto& place : key) place[2] ^= has_sign(place) ? sign : 0;
    alike[key].push_back(negated_if(sign, positive(v)));
  }
  std::vector<Clause> blocks;
  for (auto& [key, block] : alike) {
    if (block.size() > 1) blocks.push_back(std::move(block));
  }
  return make_group(Young::whole(std::make_shared<const Tuples>(blocks)));
}

}  // namespace

GroupPtr mixed_extensions(const std::vector<Premise>& premises, Meter& meter) {
  auto counts = [](const Premise& p) { return p.group->young() && p.group->young()->tuples->is_plain(); };
  auto fits = [&](const Premise& p) { return counts(p) || p.group->is_flips(); };
  if (std::ranges::none_of(premises, has_flips) || std::ranges::none_of(premises, counts)) return nullptr;
  return std::ranges::all_of(premises, fits) ? on_literals(premises, meter) : nullptr;
}

GroupPtr product_extensions(const std::vector<Premise>& premises, Meter& meter) {
  std::shared_ptr<const Tuples> widest;
  bool plain = true;
  for (const Premise& premise : premises) {
    if (premise.group->is_trivial()) continue;
    if (!premise.group->young()) return nullptr;
    const std::shared_ptr<const Tuples>& tuples = premise.group->young()->tuples;
    plain &= tuples->is_plain();
    if (!widest || tuples->slots() > widest->slots()) widest = tuples;
  }
  return plain ? on_literals(premises, meter) : on_tuples(premises, widest, meter);
}

}  // namespace zap
