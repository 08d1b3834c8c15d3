#include "values.hpp"

#include <map>

#include "clauses.hpp"
#include "clusters.hpp"
#include "table.hpp"

namespace symbreak {
namespace {

// The literals of a code that tell it from the word's other codes.
std::vector<Lit> marks_of(const Word& word, uint64_t code) {
  uint64_t needed = ~uint64_t{0};
  std::vector<Lit> marks;
  for (int bit = 0; bit < length(word.bits); ++bit) {
    const uint64_t fewer = needed & ~(uint64_t{1} << bit);
    if (std::ranges::all_of(word.codes,
                            [&](uint64_t other) { return other == code || (other ^ code) & fewer; })) {
      needed = fewer;
    } else {
      marks.push_back(negated_if(!(code >> bit & 1), positive(word.bits[bit])));
    }
  }
  return marks;
}

class Rewriter : private Clusters {
 public:
  Rewriter(const Formula& formula, const std::vector<Word>& words) : Clusters(formula, words), words_(words) {
    for (const Word& word : words) first_value_.push_back(first_value_.back() + length(word.codes));
  }

  // The words that stand in a parity, a soft clause or too large a relation.
  std::vector<char> rejected_words() const {
    std::vector<char> rejected(words_.size());
    for (const Cluster& cluster : clusters_) {
      if (fits_table(cluster) || is_one_nogood(cluster) || is_cost_of_bit(cluster)) continue;
      for (int w : cluster.words) rejected[w] = true;
    }
    return rejected;
  }

  std::optional<Valued> rewrite(Budget& budget) const {
    Draft draft;
    std::map<std::pair<std::vector<int>, std::vector<Var>>, Table> tables;
    for (const Cluster& cluster : clusters_) {
      if (budget.exhausted()) return std::nullopt;
      if (cluster.words.empty()) {
        for (int row : cluster.rows) draft.add(Constraint(rows_[row]));
      } else if (fits_table(cluster)) {
        tabulate(cluster, tables[{cluster.words, cluster.others}], budget);
      } else if (is_one_nogood(cluster)) {
        draft.add(nogood_of(cluster));
      } else {
        draft.add(Constraint(rows_[cluster.rows[0]]));
        tie_to_values(variable(rows_[cluster.rows[0]].terms[0].literal), draft);
      }
    }
    for (const auto& [_, table] : tables) {
      budget.spend(length(table.allowed) << 2 * table.others.size());
      if (budget.exhausted()) return std::nullopt;
      table.add_clauses(draft);
    }
    const Numbering numbering = formula_.numbering().extended(first_value_.back() - formula_.variables());
    Cnf definitions{numbering.declared(), {}, {0}};
    std::vector<std::vector<Var>> values(words_.size());
    for (int w = 0; w < length(words_); ++w) {
      const std::vector<Lit> literals = values_of(w);
      draft.add(literals);
      for (size_t i = 0; i < literals.size(); ++i) {
        for (size_t k = 0; k < i; ++k) draft.add(std::array{negation(literals[i]), negation(literals[k])});
        define(numbering.dimacs(literals[i]), marks_of(words_[w], words_[w].codes[i]), definitions);
        values[w].push_back(variable(literals[i]));
      }
    }
    return Valued{Formula(formula_, numbering, std::move(draft)), std::move(definitions), words_,
                  std::move(values)};
  }

 private:
  std::vector<Lit> values_of(int word) const {
    std::vector<Lit> literals;
    for (Var v = first_value_[word]; v < first_value_[word + 1]; ++v) literals.push_back(positive(v));
    return literals;
  }

  void define(int32_t value, const std::vector<Lit>& marks, Cnf& definitions) const {
    std::vector<int32_t> converse{value};
    for (Lit l : marks) {
      definitions.add(std::array{-value, formula_.numbering().dimacs(l)});
      converse.push_back(-formula_.numbering().dimacs(l));
    }
    definitions.add(converse);
  }

  // What the word's literals add to the row, for each code.
  std::vector<Integer> shares(const Constraint& row, const std::vector<int>& words, size_t index) const {
    if (index >= words.size()) return {0};
    const std::vector<uint64_t>& codes = words_[words[index]].codes;
    std::vector<Integer> totals(codes.size());
    for (const Term& term : row.terms) {
      const auto [word, bit] = places_[variable(term.literal)];
      for (size_t i = 0; word == words[index] && i < codes.size(); ++i) {
        if ((codes[i] >> bit & 1) != is_negative(term.literal)) totals[i] += term.weight;
      }
    }
    return totals;
  }

  // Whether it is a clause whose literals of each word are false for just one value.
  bool is_one_nogood(const Cluster& cluster) const {
    const Constraint& row = rows_[cluster.rows[0]];
    if (row.role != Role::soft && (row.role != Role::at_least || row.value != 1)) return false;
    return std::ranges::all_of(std::views::iota(size_t{0}, cluster.words.size()), [&](size_t i) {
      return std::ranges::count(shares(row, cluster.words, i), 0) == 1;
    });
  }

  bool is_cost_of_bit(const Cluster& cluster) const {
    const Constraint& row = rows_[cluster.rows[0]];
    return row.role == Role::soft && row.terms.size() == 1;
  }

  // The bit stays in the formula, and each value says what it is.
  void tie_to_values(Var v, Draft& draft) const {
    const auto [word, bit] = places_[v];
    for (int i = 0; i < length(words_[word].codes); ++i) {
      draft.add(std::array{negative(first_value_[word] + i),
                           negated_if(!(words_[word].codes[i] >> bit & 1), positive(v))});
    }
  }

  Constraint nogood_of(const Cluster& cluster) const {
    const Constraint& row = rows_[cluster.rows[0]];
    Constraint nogood = row;
    std::erase_if(nogood.terms, [&](const Term& term) { return word_of(term) >= 0; });
    for (size_t i = 0; i < cluster.words.size(); ++i) {
      const std::vector<Integer> totals = shares(row, cluster.words, i);
      nogood.terms.push_back({negative(first_value_[cluster.words[i]] +
                                       static_cast<int>(std::ranges::find(totals, 0) - totals.begin()))});
    }
    return nogood;
  }

  // Adds the cluster to the table of its words and other variables, with its auxiliaries projected away.
  void tabulate(const Cluster& cluster, Table& table, Budget& budget) const {
    if (table.allowed.empty()) {
      table = {values_of(cluster.words[0]),
               cluster.words.size() > 1 ? values_of(cluster.words[1]) : std::vector<Lit>(),
               cluster.others,
               {}};
      table.allowed.assign(table.first.size() * std::max<size_t>(1, table.second.size()), ~Points{0});
    }
    std::vector<Var> variables = cluster.others;
    variables.insert(variables.end(), cluster.auxiliaries.begin(), cluster.auxiliaries.end());
    std::vector<Points> allowed(table.allowed.size(), ~Points{0});
    for (int index : cluster.rows) {
      const Constraint& row = rows_[index];
      const std::vector<std::pair<Integer, Points>> levels = levels_of(row, variables);
      const std::vector<Integer> first = shares(row, cluster.words, 0),
                                 second = shares(row, cluster.words, 1);
      for (size_t i = 0; i < allowed.size(); ++i) {
        const Integer missing = row.value - first[i / second.size()] - second[i % second.size()];
        const auto level =
            std::ranges::find_if(levels, [&](const auto& each) { return each.first >= missing; });
        allowed[i] &= level == levels.end() ? 0 : level->second;
      }
      budget.spend(length(allowed) + (length(row.terms) << variables.size()));
    }
    for (size_t i = 0; i < allowed.size(); ++i) {
      for (size_t v = variables.size(); v-- > cluster.others.size();) allowed[i] |= allowed[i] >> (1 << v);
      table.allowed[i] &= allowed[i];
    }
  }

  // For each total that the variables can add to the row, ascending, the points where they add at least that.
  std::vector<std::pair<Integer, Points>> levels_of(const Constraint& row,
                                                    const std::vector<Var>& variables) const {
    std::vector<Integer> totals(size_t{1} << variables.size());
    for (const Term& term : row.terms) {
      const auto at = std::ranges::find(variables, variable(term.literal)) - variables.begin();
      for (size_t point = 0; at < length(variables) && point < totals.size(); ++point) {
        if ((point >> at & 1) != is_negative(term.literal)) totals[point] += term.weight;
      }
    }
    std::map<Integer, Points> exact;
    for (size_t point = 0; point < totals.size(); ++point) exact[totals[point]] |= Points{1} << point;
    std::vector<std::pair<Integer, Points>> levels(exact.begin(), exact.end());
    for (size_t i = levels.size(); i-- > 1;) levels[i - 1].second |= levels[i].second;
    return levels;
  }

  const std::vector<Word>& words_;
  std::vector<Var> first_value_{formula_.variables()};
};

}  // namespace

std::optional<Valued> with_values(const Formula& formula, std::vector<Word> words, Budget& budget) {
  auto is_worthwhile = [&] {
    int64_t occurrences = 0, values = 0;
    for (const Word& word : words) {
      for (Var v : word.bits) occurrences += formula.degree(v);
      values += length(word.codes);
    }
    return occurrences > policy::kFewAuxiliaries * formula.size() &&
           formula.numbering().reserved() + values <= kMaxVariable;
  };
  while (is_worthwhile() && !budget.exhausted()) {
    budget.spend(policy::kPasses * policy::kStepCost * formula.size());
    const Rewriter rewriter(formula, words);
    const std::vector<char> rejected = rewriter.rejected_words();
    std::vector<Word> rest;
    for (size_t w = 0; w < words.size(); ++w) {
      if (!rejected[w]) rest.push_back(words[w]);
    }
    if (rest.size() == words.size()) return rewriter.rewrite(budget);
    words = std::move(rest);
  }
  return std::nullopt;
}

bool reveals_values(const Valued& valued, Partition& after, const Partition& before) {
  for (size_t w = 0; w < valued.words.size(); ++w) {
    const Word& word = valued.words[w];
    std::map<int, std::vector<int>> by_cell;
    auto cell_of = [&](int value) { return after.cell_of(positive(valued.values[w][value])); };
    for (int value = 0; value < length(word.codes); ++value) by_cell[cell_of(value)].push_back(value);
    const std::vector<int> alike =
        std::ranges::max(by_cell | std::views::values, {}, &std::vector<int>::size);
    auto colour_of_code = [&](int value) {
      uint64_t sum = 0;
      for (int bit = 0; bit < length(word.bits); ++bit)
        sum += mix(before.cell_of(negated_if(word.codes[value] >> bit & 1, positive(word.bits[bit]))));
      return sum;
    };
    auto is_new = [&](int value) { return colour_of_code(value) != colour_of_code(alike[0]); };
    if (alike.size() < 3 || std::ranges::none_of(alike, is_new)) continue;
    const int cells = after.cells();
    after.individualise(positive(valued.values[w][alike[0]]));
    const bool stay_alike = cell_of(alike[1]) == cell_of(alike[2]);
    after.undo(cells);
    return stay_alike;
  }
  return false;
}

}  // namespace symbreak
