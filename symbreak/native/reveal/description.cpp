#include "description.hpp"

#include <array>
#include <ranges>
#include <set>

#include "range.hpp"
#include "traits.hpp"

namespace symbreak {
namespace {

using Constraints = std::optional<std::vector<Constraint>>;

class Describer {
 public:
  Describer(Diagrams& diagrams, Thresholds& thresholds) : d_(diagrams), thresholds_(thresholds) {}

  Constraints plain(Function f) {
    if (is_constant(f)) return std::vector<Constraint>(f == kFalse, {Role::at_least, 1, {}});
    const Nodes nodes = d_.listed(f);
    if (auto sum = thresholds_.sum_for(nodes, d_)) return std::vector{*sum};
    const std::vector<Term> terms = alike_literals(nodes);
    if (terms.empty()) return std::nullopt;
    if (auto found = parity(f, terms)) return found;
    return interval(f, nodes, terms);
  }

  Constraints conditional(Function f, const Nodes& nodes) {
    for (Var v : conditions(nodes)) {
      std::vector<Constraint> all;
      for (bool value : {false, true}) {
        Constraints part = plain(d_.restricted(f, v, value));
        if (!part || (!part->empty() && part->front().role == Role::parity)) break;
        for (Constraint& sum : *part) {
          sum.terms.push_back({negated_if(value, positive(v)), sum.value});
          all.push_back(sum);
        }
        if (value) return all;
      }
    }
    return std::nullopt;
  }

 private:
  // The function's variables from the lowest up, and for each whether it can trade places with the one below
  // it (bit 0), and with that one's negation (bit 1). This is only a guess.
  static std::vector<std::pair<Var, int>> likenesses(const Nodes& nodes) {
    std::vector<int> flags(nodes.back().level + 1, -1), below(flags.size());
    for (const auto& node : nodes | std::views::drop(2)) flags[node.level] = 3;
    for (Var v = 1; v < length(flags); ++v) below[v] = flags[v - 1] < 0 ? below[v - 1] : v - 1;
    for (const auto& node : nodes | std::views::drop(2)) {
      auto next = [&](int i, bool high) {
        return nodes[i].level != below[node.level] ? i : high ? nodes[i].high : nodes[i].low;
      };
      if (next(node.low, true) != next(node.high, false)) flags[node.level] &= ~1;
      if (next(node.low, false) != next(node.high, true)) flags[node.level] &= ~2;
    }
    std::vector<std::pair<Var, int>> result;
    for (Var v = 0; v < length(flags); ++v) {
      if (flags[v] >= 0) result.push_back({v, result.empty() ? 3 : flags[v]});
    }
    return result;
  }

  // A literal of each variable, from the lowest up, such that the function may treat all alike. Else none.
  static std::vector<Term> alike_literals(const Nodes& nodes) {
    std::vector<Term> terms;
    bool sign = false;
    for (auto [v, flags] : likenesses(nodes)) {
      if (!flags) return {};
      sign ^= flags == 2;
      terms.push_back({negated_if(sign, positive(v))});
    }
    return terms;
  }

  // The variables that stand out. Those that do so in any order of the diagram come first.
  std::vector<Var> conditions(const Nodes& nodes) {
    const auto groups = groups_by_bias(nodes);
    std::vector<Var> found = seemingly_defined(nodes, groups), lone;
    for (const auto& group : groups) {
      if (group.size() == 1) lone.push_back(group[0]);
    }
    // An equality defines each of its variables, and a sum with many weights has many lone ones.
    if (found.size() > 2) found.clear();
    for (Var v : lone.size() > 2 ? at_breaks(nodes) : lone) {
      if (found.size() < policy::kConditions && !std::ranges::count(found, v)) found.push_back(v);
    }
    return found;
  }

  // The variables that none of some models allows to be flipped.
  std::vector<Var> seemingly_defined(const Nodes& nodes, const std::vector<std::vector<Var>>& groups) {
    constexpr int kModels = 16;
    std::vector<Var> found;
    for (const auto& group : groups) found.insert(found.end(), group.begin(), group.end());
    std::vector<char> values(nodes.back().level + 1);
    auto next = [&](int i) { return values[nodes[i].level] ? nodes[i].high : nodes[i].low; };
    int64_t steps = 0;
    for (int round = 0; round < kModels && !found.empty(); ++round) {
      for (Var v = 0; v < length(values); ++v) values[v] = (mix(round / 2 + 1, v + 1) >> 32 ^ round) & 1;
      std::vector<int> met(values.size());
      for (int i = length(nodes) - 1; i >= 2; i = next(i), ++steps) {
        values[nodes[i].level] ^= next(i) == kFalse;
        met[nodes[i].level] = i;
      }
      std::erase_if(found, [&](Var v) {
        int i = values[v] ? nodes[met[v]].low : nodes[met[v]].high;
        for (; i >= 2; ++steps) i = next(i);
        return i == kTrue;
      });
    }
    d_.spend(steps / 32);
    return found;
  }

  // A condition breaks the run of alike variables, so it stands at a break. Many breaks are many weights, and
  // then the condition is most likely the variable with which one value settles the most.
  static std::vector<Var> at_breaks(const Nodes& nodes) {
    const auto flags = likenesses(nodes);
    std::vector<Var> found;
    for (size_t i = 0; i < flags.size(); ++i) {
      const bool apart_below = i == 0 || !flags[i].second;
      if (apart_below && (i + 1 == flags.size() || !flags[i + 1].second)) found.push_back(flags[i].first);
    }
    if (found.size() <= policy::kConditions) return found;
    std::vector<double> settled(nodes.back().level + 1), met(settled.size());
    for (const auto& node : nodes | std::views::drop(2)) {
      settled[node.level] += (node.low < 2) + (node.high < 2);
      ++met[node.level];
    }
    std::ranges::sort(found, std::greater(), [&](Var v) { return settled[v] / met[v]; });
    found.resize(policy::kConditions);
    return found;
  }

  Function decision(Lit l, Function if_false, Function if_true) {
    d_.spend(1);
    if (is_negative(l)) std::swap(if_false, if_true);
    return d_.decision(variable(l), if_false, if_true);
  }

  Constraints parity(Function f, const std::vector<Term>& terms) {
    Function odd = kFalse;
    for (const Term& term : terms) odd = decision(term.literal, odd, complement(odd));
    if (f != odd && f != complement(odd)) return std::nullopt;
    return std::vector{Constraint{Role::parity, f == odd, terms}};
  }

  Constraints interval(Function f, const Nodes& nodes, const std::vector<Term>& terms) {
    std::vector<Term> negated = terms;
    for (Term& term : negated) term.literal = negation(term.literal);
    const int64_t size = length(terms), least = least_weight(nodes, terms, kTrue);
    const int64_t most = size - least_weight(nodes, negated, kTrue);
    // By how many literals above are true.
    std::vector<Function> rest(most + 2, kFalse);
    std::fill(rest.begin() + least, rest.end() - 1, kTrue);
    for (int i = 0; i < size; ++i) {
      for (int64_t k = std::max<int64_t>(0, least - i - 1); k <= std::min(most, size - i - 1); ++k)
        rest[k] = decision(terms[i].literal, rest[k], rest[k + 1]);
    }
    if (rest[0] != f) return std::nullopt;
    return std::vector{Constraint{Role::at_least, least, terms},
                       Constraint{Role::at_least, size - most, negated}};
  }

  Diagrams& d_;
  Thresholds& thresholds_;
};

}  // namespace

std::optional<Lists> as_clauses(const Constraint& sum) {
  if (sum.role != Role::at_least) return std::nullopt;
  std::vector<Lit> enough, others;
  Integer total, lightest = sum.value;
  for (const Term& term : sum.terms) {
    (term.weight >= sum.value ? enough : others).push_back(term.literal);
    if (term.weight < sum.value) total += term.weight;
    lightest = std::min(lightest, term.weight);
  }
  Lists clauses;
  if (sum.value <= 0) return clauses;
  // One side of a range may have light literals that never matter to it.
  if (total < sum.value) {
    clauses.add(enough);
  } else if (total - lightest < sum.value) {
    enough.push_back(0);
    for (Lit l : others) {
      enough.back() = l;
      clauses.add(enough);
    }
  } else if (enough.empty() && total == length(others) && sum.value == total - 1 &&
             total <= policy::kMostPairs) {
    for (size_t i = 0; i < others.size(); ++i) {
      for (size_t k = 0; k < i; ++k) clauses.add(std::array{others[k], others[i]});
    }
  } else {
    return std::nullopt;
  }
  return clauses;
}

int Description::intricacy() const {
  size_t most = 1;
  for (const Constraint& constraint : constraints) {
    std::set<Integer> weights;
    for (const Term& term : constraint.terms) weights.insert(term.weight);
    most = std::max(most, weights.size());
  }
  return static_cast<int>(most);
}

std::vector<char> harmful_literals(Function f, int variables, Diagrams& diagrams) {
  std::vector<char> helps(2 * variables), harms(2 * variables);
  std::vector<long double> chances{1, 0};
  for (const auto& [level, low, high] : diagrams.listed(f)) {
    if (level < 0) continue;
    chances.push_back((chances[low] + chances[high]) / 2);
    const Lit l = positive(level);
    if (chances[low] != chances[high]) helps[negated_if(chances[high] < chances[low], l)] = true;
  }
  for (Lit l = 0; l < 2 * variables; ++l) harms[l] = helps[negation(l)] && !helps[l];
  return harms;
}

std::optional<Description> describe(Function f, Diagrams& diagrams, Thresholds& thresholds) {
  Describer describer(diagrams, thresholds);
  Constraints found = describer.plain(f);
  if (!found) {
    const Nodes nodes = diagrams.listed(f);
    found = describer.conditional(f, nodes);
    // Last, since a reified count is a range too, with a weight that says nothing.
    if (!found) found = range_for(f, nodes, diagrams);
  }
  return found ? std::optional(Description{*found}) : std::nullopt;
}

}  // namespace symbreak
