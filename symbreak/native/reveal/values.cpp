#include "values.hpp"

#include <map>

#include "clauses.hpp"
#include "table.hpp"

namespace symbreak {
namespace {

void make_set(std::vector<int>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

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

// Rows, which are clauses and constraints, with the helpers that only they mention.
struct Cluster {
  std::vector<int> rows, words;
  std::vector<Var> others, helpers;
};

class Rewriter {
 public:
  Rewriter(const Formula& formula, const std::vector<Word>& words)
      : formula_(formula), words_(words), places_(formula.variables(), {-1, 0}) {
    for (int w = 0; w < length(words); ++w) {
      for (int bit = 0; bit < length(words[w].bits); ++bit) places_[words[w].bits[bit]] = {w, bit};
      first_value_.push_back(first_value_.back() + length(words[w].codes));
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

  // The words that stand in a parity, a soft clause or too large a relation.
  std::vector<char> misfits() const {
    std::vector<char> misfit(words_.size());
    for (const Cluster& cluster : clusters_) {
      if (fits_table(cluster) || is_one_nogood(cluster) || is_cost_of_bit(cluster)) continue;
      for (int w : cluster.words) misfit[w] = true;
    }
    return misfit;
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
    return Valued{Formula(numbering, std::move(draft)), std::move(definitions), words_, std::move(values)};
  }

 private:
  struct Place {
    int word, bit;
  };

  int word_of(const Term& term) const { return places_[variable(term.literal)].word; }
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

  // A helper stands beside some words, and otherwise only with variables that stand beside the same words.
  std::vector<char> find_helpers() const {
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
    std::vector<char> is_helper(places_.size());
    for (Var v = 0; v < length(homes); ++v)
      is_helper[v] = !homes[v].empty() && homes[v].size() <= 2 && !formula_.numbering().frozen(v);
    for (const Constraint& row : rows_) {
      auto rest = row.terms | std::views::filter([&](const Term& term) { return word_of(term) < 0; });
      auto is_at_home = [&](const Term& term) {
        return homes[variable(term.literal)] == homes[variable(rest.front().literal)];
      };
      if (row.role == Role::at_least && std::ranges::all_of(rest, is_at_home)) continue;
      for (const Term& term : rest) is_helper[variable(term.literal)] = false;
    }
    return is_helper;
  }

  Cluster cluster_of(std::vector<int> rows, const std::vector<char>& is_helper) const {
    Cluster cluster{std::move(rows), {}, {}, {}};
    for (int row : cluster.rows) {
      for (const Term& term : rows_[row].terms) {
        const Var v = variable(term.literal);
        word_of(term) >= 0 ? cluster.words.push_back(word_of(term))
                           : (is_helper[v] ? cluster.helpers : cluster.others).push_back(v);
      }
    }
    for (std::vector<int>* each : {&cluster.words, &cluster.others, &cluster.helpers}) make_set(*each);
    return cluster;
  }

  // Helpers that would make a table too large stay in the formula.
  void find_clusters() {
    const std::vector<char> is_helper = find_helpers(), none(is_helper.size());
    UnionFind linked(rows_.size());
    std::vector<int> last(places_.size(), -1);
    for (int row = 0; row < length(rows_); ++row) {
      for (const Term& term : rows_[row].terms) {
        const Var v = variable(term.literal);
        if (is_helper[v] && last[v] >= 0) linked.join(row, last[v]);
        last[v] = row;
      }
    }
    std::vector<std::vector<int>> members(rows_.size());
    for (int row = 0; row < length(rows_); ++row) members[linked.find(row)].push_back(row);
    for (const std::vector<int>& rows : members) {
      if (rows.empty()) continue;
      if (Cluster whole = cluster_of(rows, is_helper); fits_table(whole)) {
        clusters_.push_back(std::move(whole));
      } else {
        for (int row : rows) clusters_.push_back(cluster_of({row}, none));
      }
    }
  }

  bool fits_table(const Cluster& cluster) const {
    return cluster.words.size() <= 2 && cluster.others.size() <= policy::kMostTableOthers &&
           cluster.others.size() + cluster.helpers.size() <= kMostTableVariables &&
           std::ranges::all_of(cluster.rows, [&](int row) { return rows_[row].role == Role::at_least; });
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

  // Adds the cluster to the table of its words and other variables, with its helpers projected away.
  void tabulate(const Cluster& cluster, Table& table, Budget& budget) const {
    if (table.allowed.empty()) {
      table = {values_of(cluster.words[0]),
               cluster.words.size() > 1 ? values_of(cluster.words[1]) : std::vector<Lit>(),
               cluster.others,
               {}};
      table.allowed.assign(table.first.size() * std::max<size_t>(1, table.second.size()), ~Points{0});
    }
    std::vector<Var> variables = cluster.others;
    variables.insert(variables.end(), cluster.helpers.begin(), cluster.helpers.end());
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

  const Formula& formula_;
  const std::vector<Word>& words_;
  std::vector<Place> places_;
  std::vector<Var> first_value_{formula_.variables()};
  std::vector<Constraint> rows_;
  std::vector<Cluster> clusters_;
};

}  // namespace

std::optional<Valued> with_values(const Formula& formula, std::vector<Word> words, Budget& budget) {
  auto is_worthwhile = [&] {
    int64_t occurrences = 0, values = 0;
    for (const Word& word : words) {
      for (Var v : word.bits) occurrences += formula.degree(v);
      values += length(word.codes);
    }
    return occurrences > policy::kFewHelpers * formula.size() &&
           formula.numbering().reserved() + values <= kMaxVariable;
  };
  while (is_worthwhile() && !budget.exhausted()) {
    budget.spend(policy::kPasses * policy::kStepCost * formula.size());
    const Rewriter rewriter(formula, words);
    const std::vector<char> misfit = rewriter.misfits();
    std::vector<Word> rest;
    for (size_t w = 0; w < words.size(); ++w) {
      if (!misfit[w]) rest.push_back(words[w]);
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
