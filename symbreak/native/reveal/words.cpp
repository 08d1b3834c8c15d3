#include "words.hpp"

#include <array>
#include <iterator>
#include <unordered_map>

#include "policy.hpp"
#include "symbreak/native/detect/checker.hpp"

namespace symbreak {
namespace {

bool are_close(const std::vector<Var>& one, const std::vector<Var>& other) {
  std::vector<Var> differing;
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(differing));
  return length(differing) <= policy::kRangeGadgets;
}

class WordFinder {
 public:
  WordFinder(const Formula& formula, bool sorts_twins, Budget& budget)
      : formula_(formula), sorts_twins_(sorts_twins), budget_(budget), taken_(formula.variables()) {}

  std::vector<Word> run() {
    std::vector<Var> hubs;
    for (Var v = 0; v < formula_.variables(); ++v) {
      if (formula_.degree(v) >= policy::kFewestBitRows) hubs.push_back(v);
    }
    auto is_less = [&](Var a, Var b) {
      return std::pair(formula_.degree(a), a) < std::pair(formula_.degree(b), b);
    };
    std::ranges::make_heap(hubs, is_less);
    std::vector<Word> words;
    for (int misses = 0; !hubs.empty() && misses < policy::kWordMisses + length(words); hubs.pop_back()) {
      if (budget_.exhausted()) return {};
      const int64_t before = budget_.left();
      std::ranges::pop_heap(hubs, is_less);
      if (taken_[hubs.back()]) continue;
      Word word{mates_of(hubs.back()), {}};
      for (Var v : word.bits) taken_[v] = true;
      if (find_codes(word)) {
        words.push_back(std::move(word));
        budget_.grant(before - budget_.left());
      } else {
        ++misses;
      }
    }
    return words;
  }

 private:
  // Passes the variables of each clause and constraint with v.
  template <class Take>
  void for_each_row(Var v, Take take) {
    std::vector<Var> row;
    for (Lit l : {positive(v), negative(v)}) {
      for (int vertex : formula_.graph()[l]) {
        if (budget_.exhausted()) return;
        row.clear();
        if (vertex < formula_.literals()) {
          row = {v, variable(vertex)};
        } else {
          formula_.for_each_term(formula_.owner(vertex),
                                 [&](Lit m, const Integer&) { row.push_back(variable(m)); });
        }
        budget_.spend(length(row));
        take(row);
      }
    }
  }

  std::vector<Var> neighbours(Var v) {
    std::vector<Var> all;
    seen_.clear();
    for_each_row(v, [&](const std::vector<Var>& row) {
      std::ranges::copy_if(row, std::back_inserter(all), [&](Var w) { return seen_.insert(w); });
    });
    return all;
  }

  // A gate belongs with the others of the row in which it is farthest from the bits, as the exclusive ors of
  // one comparison do.
  const std::vector<Var>& gadget_of(Var gate) {
    auto [entry, fresh] = gadgets_.try_emplace(gate);
    if (!fresh) return entry->second;
    entry->second = {gate};
    std::pair best(SIZE_MAX, 0);
    for_each_row(gate, [&](const std::vector<Var>& row) {
      const Var busiest = std::ranges::max(row, {}, [&](Var v) { return formula_.degree(v); });
      if (const std::pair rank(formula_.degree(busiest), -length(row)); rank < best)
        std::tie(best, entry->second) = std::tie(rank, row);
    });
    std::erase_if(entry->second, [&](Var v) { return formula_.degree(v) > 2 * formula_.degree(gate); });
    std::ranges::sort(entry->second);
    return entry->second;
  }

  std::vector<Var> gates_of(Var v) {
    std::vector<Var> gates = neighbours(v);
    std::erase_if(gates, [&](Var w) { return 2 * formula_.degree(w) > formula_.degree(v); });
    std::ranges::sort(gates);
    return gates;
  }

  // Each by its least variable, ascending.
  std::vector<Var> gadgets_fed(Var v) {
    std::vector<Var> fed = gates_of(v);
    for (Var& gate : fed) gate = gadget_of(gate)[0];
    std::ranges::sort(fed);
    fed.erase(std::unique(fed.begin(), fed.end()), fed.end());
    return fed;
  }

  // A word that feeds no gates, such as a maximum, may still be compared with others in many sums.
  std::vector<Var> in_the_same_sums(Var hub) {
    auto sums_of = [&](Var v) {
      std::vector<int> sums;
      for (Lit l : {positive(v), negative(v)}) {
        for (int vertex : formula_.memberships(l)) {
          if (formula_.role(formula_.owner(vertex)) == Role::at_least) sums.push_back(formula_.owner(vertex));
        }
      }
      budget_.spend(length(sums));
      std::ranges::sort(sums);
      return sums;
    };
    const std::vector<int> sums = sums_of(hub);
    if (sums.size() < policy::kFewestBitRows) return {hub};
    std::vector<Var> mates;
    formula_.for_each_term(sums[0], [&](Lit l, const Integer&) {
      if (!taken_[variable(l)] && sums_of(variable(l)) == sums) mates.push_back(variable(l));
    });
    return mates;
  }

  // The variables that feed the same gadgets, but for the few that bound the integer's range. They are looked
  // for around three gadgets, and must be near two of them.
  std::vector<Var> mates_of(Var hub) {
    // The bits of a maximum are in so many more sums than those of its arguments that these pass for its
    // gates.
    const bool is_in_clauses =
        !formula_.clauses(positive(hub)).empty() || !formula_.clauses(negative(hub)).empty();
    if (auto mates = is_in_clauses ? std::vector<Var>() : in_the_same_sums(hub); mates.size() > 2)
      return mates;
    const std::vector<Var> gates = gates_of(hub), fed = gadgets_fed(hub);
    if (length(fed) <= policy::kRangeGadgets) return in_the_same_sums(hub);
    std::vector<Var> near, mates;
    for (Var gate : {gates.front(), gates[gates.size() / 2], gates.back()}) {
      std::vector<Var> around;
      for (Var member : gadget_of(gate)) {
        if (member == gate || 2 * formula_.degree(member) <= formula_.degree(hub))
          std::ranges::copy(neighbours(member), std::back_inserter(around));
      }
      std::ranges::sort(around);
      std::ranges::unique_copy(around, std::back_inserter(near));
    }
    std::ranges::sort(near);
    for (size_t i = 1; i < near.size(); ++i) {
      const Var v = near[i];
      if (v != near[i - 1] || (i > 1 && v == near[i - 2]) || taken_[v] ||
          2 * formula_.degree(v) <= formula_.degree(hub))
        continue;
      if (are_close(fed, gadgets_fed(v))) mates.push_back(v);
    }
    // Two words may feed the same gadgets through gates of their own.
    std::vector<Var> closer = mates;
    std::erase_if(closer, [&](Var v) { return !are_close(gates, gates_of(v)); });
    return closer.size() > 1 ? closer : mates;
  }

  // Extends the codes bit by bit, and drops those that can no longer satisfy a clause or a sum within the
  // word.
  bool find_codes(Word& word) {
    auto is_frozen = [&](Var v) { return formula_.numbering().frozen(v); };
    if (word.bits.size() < 2 || word.bits.size() > policy::kMostValues ||
        std::ranges::any_of(word.bits, is_frozen))
      return false;
    auto place = [&](Lit l) { return std::ranges::find(word.bits, variable(l)) - word.bits.begin(); };
    auto is_inside = [&](const Term& term) { return place(term.literal) < length(word.bits); };
    std::vector<Constraint> rules;
    Constraint rule;
    for (Var v : word.bits) {
      for (Lit l : {positive(v), negative(v)}) {
        for (int vertex : formula_.graph()[l]) {
          if (vertex < formula_.literals()) {
            rule = {Role::at_least, 1, {{l}, {vertex}}};
          } else {
            formula_.read(formula_.owner(vertex), rule);
          }
          budget_.spend(length(rule.terms));
          if (rule.role == Role::at_least && rule.terms[0].literal == l &&
              std::ranges::all_of(rule.terms, is_inside))
            rules.push_back(rule);
        }
      }
    }
    if (rules.empty() && sorts_twins_) rules = rules_of_twins(word.bits);
    // Along the binary clauses of an order encoding, no prefix has more codes than the whole.
    order_by_rules(word.bits, rules);
    word.codes = {0};
    for (int bit = 0; bit < length(word.bits) && word.codes.size() <= policy::kMostValues; ++bit) {
      for (size_t i = word.codes.size(); i-- > 0;) word.codes.push_back(word.codes[i] | uint64_t{1} << bit);
      std::erase_if(word.codes, [&](uint64_t code) {
        return std::ranges::any_of(rules, [&](const Constraint& sum) {
          Integer most;
          for (const Term& term : sum.terms) {
            const auto at = place(term.literal);
            if (at > bit || (code >> at & 1) != is_negative(term.literal)) most += term.weight;
          }
          budget_.spend(length(sum.terms));
          return most < sum.value;
        });
      });
    }
    return word.codes.size() > 2 && word.codes.size() <= policy::kMostValues;
  }

  // Bits that are only ever added up are interchangeable, so some best model has the true ones first. These
  // are the clauses that say so, if each exchange of neighbours is a symmetry.
  std::vector<Constraint> rules_of_twins(const std::vector<Var>& bits) {
    const auto memberships = [&](bool sign) {
      return formula_.memberships(negated_if(sign, positive(bits[0])));
    };
    const auto sums = memberships(memberships(false).empty());
    if (sums.empty() || (uint64_t{1} << std::min(length(bits), 63)) <= policy::kMostValues) return {};
    std::vector<Lit> literals;
    for (int v : sums) {
      if (formula_.role(formula_.owner(v)) != Role::at_least || !literals.empty()) continue;
      for (Lit l : formula_.row(v)) {
        if (std::ranges::find(bits, variable(l)) != bits.end()) literals.push_back(l);
      }
    }
    if (literals.size() != bits.size()) return {};
    Checker checker(formula_);
    budget_.spend(formula_.literals());
    std::vector<Constraint> rules;
    for (size_t i = 1; i < literals.size(); ++i) {
      const Lit first = literals[i - 1], second = literals[i];
      if (!checker.is_symmetry(Permutation({{first, second}, {second, first}}))) return {};
      rules.push_back({Role::at_least, 1, {{first}, {negation(second)}}});
    }
    return rules;
  }

  // Each bit shares a rule with an earlier one, as far as possible.
  static void order_by_rules(std::vector<Var>& bits, const std::vector<Constraint>& rules) {
    for (auto next = bits.begin(), end = next; next != bits.end(); ++next) {
      end = std::max(end, next + 1);
      for (const Constraint& rule : rules) {
        auto has = [&](Var v) {
          return std::ranges::any_of(rule.terms,
                                     [&](const Term& term) { return variable(term.literal) == v; });
        };
        if (has(*next)) end = std::stable_partition(end, bits.end(), has);
      }
    }
  }

  const Formula& formula_;
  const bool sorts_twins_;
  Budget& budget_;
  std::vector<char> taken_;
  Marks seen_{taken_.size()};
  std::unordered_map<Var, std::vector<Var>> gadgets_;
};

}  // namespace

std::vector<Word> find_words(const Formula& formula, bool sorts_twins, Budget& budget) {
  return WordFinder(formula, sorts_twins, budget).run();
}

}  // namespace symbreak
