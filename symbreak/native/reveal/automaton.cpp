#include "automaton.hpp"

#include <map>
#include <queue>
#include <set>

#include "bits.hpp"
#include "tree_diagram.hpp"

namespace symbreak {
namespace {

struct Block : TreeNode {
  int inputs = 1, variables = 1;
  std::vector<Lit> literals;
  // While clauses are applied: the lanes that satisfy them, and the pair of states that each lane comes from.
  Bits alive;
  std::vector<int> pairs;
  // Afterwards: the rows of all states, with the state of each.
  std::vector<int> row_states;
  Bits rows;
};

class Automaton {
 public:
  Automaton(const Module& module, Diagrams& diagrams)
      : module_(module),
        d_(diagrams),
        with_(2 * module.variables.size()),
        homes_(module.variables.size(), -1),
        counts_(with_.size()),
        falsified_(with_.size()) {
    for (int c = 0; c < module.clauses.size(); ++c) add(module.clauses[c]);
    for (Var v = 0; v < module.boundary; ++v) new_leaf(1);
    for (Var v = 0; v < module.boundary; ++v) know(positive(v), {2}, v);
    for (Var v = module.boundary; v < length(homes_); ++v) tasks_.push({0, v});
  }

  Projection run() {
    for (Var open = 0; open >= 0;) {
      while (!tasks_.empty()) perform();
      if ((open = best_choice(module_.boundary + 1)) >= 0 || (open = any_choice()) >= 0) choose(open);
    }
    std::vector<int> roots;
    for (int b = 0; b < length(blocks_); ++b) {
      if (parents_[b] == b) roots.push_back(b);
    }
    const int root = joined(roots);
    close(root);
    std::vector<Function> outcomes(blocks_[root].states, kFalse);
    for (int state : blocks_[root].row_states) outcomes[state] = kTrue;
    if (has_choices_) result_.definitions.clear();
    const std::vector<TreeNode> tree(std::move_iterator(blocks_.begin()), std::move_iterator(blocks_.end()));
    const auto [inputs, function] = diagram_of_tree(tree, module_.boundary, root, std::move(outcomes), d_);
    for (int input : inputs) result_.variables.push_back(module_.variables[input]);
    result_.function = function;
    return std::move(result_);
  }

 private:
  // Of a literal's clauses: those not applied yet, and those with at most one and two unknown variables.
  struct Counts {
    int remaining = 0, ready = 0, near = 0;
  };
  // A variable, or the complement of a clause's number.
  using Task = int;

  bool is_known(Var v) const { return homes_[v] >= 0; }
  bool is_complete(Lit l) const { return counts_[l].ready == counts_[l].remaining; }
  int home(Var v) {
    while (parents_[homes_[v]] != homes_[v]) homes_[v] = parents_[homes_[v]] = parents_[parents_[homes_[v]]];
    return homes_[v];
  }
  bool is_outside(Lit l, int block) { return !is_known(variable(l)) || home(variable(l)) != block; }
  auto ready(Lit l) const {
    return with_[l] | std::views::filter([this](int c) { return missing_[c] == 1 && !is_applied_[c]; });
  }

  // Those of the clauses whose known variables are all in the block.
  std::vector<int> ready_in(int block, Lit l) {
    auto is_inside = [&](Lit each) { return each == l || !is_outside(each, block); };
    std::vector<int> inside;
    std::ranges::copy_if(ready(l), back_inserter(inside),
                         [&](int c) { return std::ranges::all_of(clauses_[c], is_inside); });
    return inside;
  }

  int new_leaf(int inputs) {
    Block& leaf = blocks_.emplace_back();
    leaf.inputs = inputs;
    leaf.alive = {inputs ? 3u : 1u};
    leaf.pairs = {0, 1};
    leaf.table.resize(1 + inputs);
    return parents_.emplace_back(length(parents_));
  }

  void add(std::span<const Lit> clause) {
    for (Lit l : clause) with_[l].push_back(clauses_.size());
    missing_.push_back(std::ranges::count_if(clause, [&](Lit l) { return !is_known(variable(l)); }));
    is_applied_.push_back(false);
    clauses_.add(clause);
    count(clauses_.size() - 1, 1);
  }

  // Adds the clause to the counts of its literals, or with -1 takes it away.
  void count(int c, int sign) {
    for (Lit l : clauses_[c]) {
      counts_[l].remaining += sign;
      counts_[l].ready += missing_[c] <= 1 ? sign : 0;
      counts_[l].near += missing_[c] <= 2 ? sign : 0;
    }
  }

  bool is_due(Var v) const {
    const Lit l = positive(v);
    return is_complete(l) || is_complete(negation(l)) || (counts_[l].ready && counts_[negation(l)].ready);
  }
  void offer_tasks(int c) {
    if (missing_[c] == 0 && !is_applied_[c]) tasks_.push({0, ~c});
    for (Lit l : clauses_[c]) {
      if (!is_known(variable(l)) && is_due(variable(l))) tasks_.push({0, variable(l)});
    }
  }

  void know(Lit l, Bits is_true, int block) {
    homes_[variable(l)] = block;
    for (Lit own : {negation(l), l}) {
      if (counts_[own].remaining) falsified_[own] = is_true, blocks_[block].literals.push_back(own);
      for (uint64_t& word : is_true) word = ~word;
      for (int c : with_[own]) {
        if (is_applied_[c]) continue;
        count(c, -1);
        --missing_[c];
        count(c, 1);
        if (missing_[c] <= 1) offer_tasks(c);
      }
      d_.spend(1 + length(with_[own]));
    }
  }

  // The blocks with the known variables of these clauses.
  template <class Range>
  void add_blocks(Range&& clauses, std::vector<int>& blocks) {
    for (int c : clauses) {
      for (Lit l : clauses_[c]) {
        if (is_known(variable(l)) && !std::ranges::count(blocks, home(variable(l))))
          blocks.push_back(home(variable(l)));
      }
      d_.spend(1 + length(blocks) / 8);
    }
  }

  // The task with the fewest inputs comes first, so a block is finished before it is joined to another.
  void perform() {
    const auto [inputs, task] = tasks_.top();
    while (!tasks_.empty() && tasks_.top() == std::pair(inputs, task)) tasks_.pop();
    if (task < 0 ? is_applied_[~task] : is_known(task) || !is_due(task)) return;
    const Lit l = task < 0 ? -1 : negated_if(!is_complete(positive(task)), positive(task));
    std::vector<int> blocks;
    task < 0 ? add_blocks(std::array{~task}, blocks) : add_blocks(ready(l), blocks);
    if (task >= 0 && !is_complete(l)) {
      // Both literals of a gate have clauses on all its inputs.
      std::vector<int> others;
      add_blocks(ready(negation(l)), others);
      std::erase_if(blocks, [&](int b) { return !std::ranges::count(others, b); });
      if (blocks.empty()) return;
    }
    const int needed = inputs_of(blocks);
    const Var choice = needed <= inputs && has_choices_ && blocks.size() > 1 ? best_choice(needed) : -1;
    if (choice >= 0) choose(choice);
    if (needed > inputs || choice >= 0) return tasks_.push({needed, task});
    const int block = blocks.empty() ? new_leaf(0) : joined(blocks);
    // The join may have summarised the clause.
    if (task < 0 && is_applied_[~task]) return;
    task < 0 ? require(~task, block) : define(l, block);
  }

  // The lanes in which one of these clauses has only false literals in the block.
  template <class Range>
  Bits where_false(Range&& clauses, int block) {
    Bits any(blocks_[block].alive.size());
    for (int c : clauses) {
      Bits& all = scratch_ = blocks_[block].alive;
      for (Lit l : clauses_[c]) {
        if (is_outside(l, block)) continue;
        for (size_t i = 0; i < all.size(); ++i) all[i] &= falsified_[l][i];
      }
      for (size_t i = 0; i < any.size(); ++i) any[i] |= all[i];
      d_.spend(1 + any.size() / 16);
    }
    return any;
  }

  void mark_applied(int c) {
    is_applied_[c] = true;
    count(c, -1);
    for (Lit l : clauses_[c]) {
      if (!counts_[l].remaining) falsified_[l] = Bits();
    }
  }

  void require(int c, int block) {
    const Bits violating = where_false(std::array{c}, block);
    for (size_t i = 0; i < violating.size(); ++i) blocks_[block].alive[i] ^= violating[i];
    mark_applied(c);
  }

  // The literal is true only where a clause needs it. That loses no model if it has no further clauses, or if
  // each other lane needs its negation.
  void define(Lit l, int block) {
    const std::vector<int> own = ready_in(block, l);
    Bits needed = where_false(own, block);
    if (!is_complete(l)) {
      const Bits denied = where_false(ready_in(block, negation(l)), block);
      for (size_t i = 0; i < needed.size(); ++i) {
        if ((needed[i] | denied[i]) != blocks_[block].alive[i]) return;
      }
    }
    // If no clause has the literal, its negation satisfies all of the variable's clauses.
    for (int c : counts_[l].remaining ? std::span<const int>() : std::span(with_[negation(l)])) {
      if (!is_applied_[c]) mark_applied(c), offer_tasks(c);
    }
    for (int c : own) mark_applied(c);
    result_.definitions.push_back(negated_if(is_negative(l), positive(module_.variables[variable(l)])));
    ++blocks_[block].variables;
    know(l, std::move(needed), block);
  }

  int inputs_of(const std::vector<int>& blocks) const {
    return std::accumulate(blocks.begin(), blocks.end(), 0,
                           [&](int sum, int b) { return sum + blocks_[b].inputs; });
  }

  // The one unknown variable beside the literal in its clauses, each of which has a known one too. Else -1.
  Var awaited_by(Lit l) const {
    Var awaited = -1;
    for (int c : with_[l]) {
      if (is_applied_[c] || missing_[c] == 1) continue;
      for (Lit other : clauses_[c]) {
        if (other == l || is_known(variable(other))) continue;
        if (clauses_[c].size() == 2 || (awaited >= 0 && awaited != variable(other))) return -1;
        awaited = variable(other);
      }
    }
    return awaited;
  }

  // The variable whose value completes a literal over the fewest inputs, if those are fewer than `most`. That
  // is how a carry is told from the digits beside it.
  Var best_choice(int most) {
    std::map<Var, std::pair<int, int>> merits;
    for (Lit l = 2 * module_.boundary; l < length(counts_); ++l) {
      if (is_known(variable(l)) || counts_[l].near < counts_[l].remaining || awaited_by(l) < 0) continue;
      std::vector<int> blocks;
      add_blocks(with_[l], blocks);
      auto& [inputs, others] = merits[awaited_by(l)];
      inputs = std::max(inputs, inputs_of(blocks)), --others;
    }
    d_.spend(length(homes_) / 8);
    const auto best = std::ranges::min_element(merits, {}, [](const auto& each) { return each.second; });
    return best != merits.end() && best->second.first < most ? best->first : -1;
  }

  // An unknown variable with the most clauses that wait for it alone. -1 if none is left.
  Var any_choice() const {
    std::pair<int, Var> best{-1, -1};
    for (Var v = module_.boundary; v < length(homes_); ++v) {
      if (!is_known(v)) best = std::max(best, {counts_[positive(v)].ready + counts_[negative(v)].ready, v});
    }
    return best.second;
  }

  // Each lane of a block next to the variable is doubled, with one of its values in each copy.
  void choose(Var v) {
    std::vector<int> blocks;
    for (Lit l : {positive(v), negative(v)}) add_blocks(ready(l), blocks);
    const int number = blocks.empty() ? new_leaf(0) : blocks[0];
    Block& block = blocks_[number];
    const size_t words = block.alive.size();
    if (64 * words > (block.table.size() + 64) * policy::kFewStates) throw TooHard();
    auto repeat = [](auto& items) {
      std::ranges::copy(std::decay_t<decltype(items)>(items), back_inserter(items));
    };
    block.pairs.resize(64 * words);
    repeat(block.pairs);
    repeat(block.alive);
    for (Lit l : block.literals) repeat(falsified_[l]);
    d_.spend(words * block.literals.size() / 16);
    Bits is_true(words);
    is_true.resize(2 * words, ~uint64_t{0});
    has_choices_ = true;
    ++block.variables;
    know(positive(v), std::move(is_true), number);
  }

  int joined(std::vector<int> blocks) {
    std::ranges::stable_sort(blocks, {}, [&](int b) { return blocks_[b].inputs; });
    return std::accumulate(blocks.begin() + 1, blocks.end(), blocks[0], [&](int one, int other) {
      return blocks_[one].inputs < blocks_[other].inputs ? join(other, one) : join(one, other);
    });
  }

  // A lane for each pair of rows.
  int join(int left, int right) {
    close(left);
    close(right);
    const int number = parents_[left] = parents_[right] = length(blocks_);
    parents_.push_back(number);
    Block &block = blocks_.emplace_back(), &one = blocks_[left], &other = blocks_[right];
    block.inputs = one.inputs + other.inputs;
    block.variables = one.variables + other.variables;
    block.left = left, block.right = right;
    const size_t columns = other.row_states.size(), lanes = one.row_states.size() * columns;
    d_.spend(lanes * (2 + words_for(one.literals.size() + other.literals.size())));
    block.table.resize(one.states * other.states);
    block.alive.resize(words_for(lanes));
    for (size_t lane = 0; lane < lanes; ++lane) {
      block.alive[lane / 64] |= uint64_t{1} << lane % 64;
      block.pairs.push_back(one.row_states[lane / columns] * other.states + other.row_states[lane % columns]);
    }
    for (const Block* side : {&one, &other}) {
      BitMatrix rows(lanes, side->literals.size());
      for (size_t lane = 0; lane < lanes; ++lane) {
        const size_t row = side == &one ? lane / columns : lane % columns;
        std::copy_n(side->rows.begin() + row * rows.width, rows.width, rows[lane].begin());
      }
      BitMatrix by_literal = rows.transposed(lanes);
      for (size_t i = 0; const Lit l : side->literals) {
        falsified_[l].assign(by_literal[i].begin(), by_literal[i].end());
        block.literals.push_back(l), ++i;
      }
    }
    return number;
  }

  // Where the block forces a literal outside it by itself, a new variable says when. Its state then need not
  // tell by which clause.
  void summarise(int number) {
    std::map<Lit, std::set<int>> forcing;
    auto is_beyond = [&](Lit l) { return is_outside(l, number); };
    for (Lit inside : blocks_[number].literals) {
      for (int c : with_[inside]) {
        if (!is_applied_[c] && std::ranges::count_if(clauses_[c], is_beyond) == 1)
          forcing[*std::ranges::find_if(clauses_[c], is_beyond)].insert(c);
      }
    }
    for (const auto& [l, own] : forcing) {
      if (own.size() == 1 && clauses_[*own.begin()].size() == 2) continue;
      const Lit needless = positive(length(homes_));
      homes_.push_back(number);
      with_.resize(needless + 2), counts_.resize(needless + 2), falsified_.resize(needless + 2);
      falsified_[needless] = where_false(own, number);
      blocks_[number].literals.push_back(needless);
      add(std::array{needless, l});
      for (int c : own) mark_applied(c);
      offer_tasks(clauses_.size() - 1);
    }
  }

  // Finds the state of each pair: the rows of its lanes that hold no other.
  void close(int number) {
    summarise(number);
    Block& block = blocks_[number];
    std::erase_if(block.literals,
                  [&](Lit l) { return !counts_[l].remaining && (falsified_[l] = Bits(), true); });
    BitMatrix by_literal(block.literals.size(), block.pairs.size());
    for (int i = 0; Lit l : block.literals) std::ranges::copy(falsified_[l], by_literal[i++].begin());
    BitMatrix rows = by_literal.transposed(block.literals.size());
    std::vector<std::pair<int, int>> lanes;
    for (int lane = 0; lane < length(block.pairs); ++lane) {
      if (block.alive[lane / 64] >> lane % 64 & 1) lanes.emplace_back(block.pairs[lane], lane);
    }
    d_.spend(lanes.size() * (2 + rows.width));
    if (!std::ranges::is_sorted(lanes)) std::ranges::sort(lanes);
    auto is_within = [&](int one, int other) {
      return std::ranges::equal(rows[one], rows[other], [](uint64_t a, uint64_t b) { return !(a & ~b); });
    };
    std::map<Bits, int> states;
    std::vector<int> least;
    auto next = lanes.begin();
    for (int pair = 0; pair < length(block.table); ++pair) {
      for (least.clear(); next != lanes.end() && next->first == pair; ++next) {
        d_.spend(least.size() / 4);
        if (std::ranges::any_of(least, [&](int lane) { return is_within(lane, next->second); })) continue;
        std::erase_if(least, [&](int lane) { return is_within(next->second, lane); });
        least.push_back(next->second);
      }
      std::ranges::sort(least, std::ranges::lexicographical_compare, [&](int lane) { return rows[lane]; });
      scratch_.assign(1, least.size());
      for (int lane : least) scratch_.insert(scratch_.end(), rows[lane].begin(), rows[lane].end());
      const auto [state, is_new] = states.try_emplace(scratch_, block.states);
      block.table[pair] = state->second;
      if (!is_new) continue;
      block.rows.insert(block.rows.end(), scratch_.begin() + 1, scratch_.end());
      block.row_states.insert(block.row_states.end(), least.size(), block.states++);
      if (block.states > policy::kFewStates + 2 * block.variables) throw TooHard();
    }
    block.pairs = std::vector<int>();
  }

  const Module& module_;
  Diagrams& d_;
  Lists clauses_;
  std::vector<std::vector<int>> with_;
  std::vector<int> homes_;    // a block of each known variable
  std::vector<int> missing_;  // how many variables of each clause are unknown
  std::vector<char> is_applied_;
  std::vector<Counts> counts_;
  std::vector<Bits> falsified_;  // the lanes of its block in which a known literal is false
  std::vector<int> parents_;
  std::vector<Block> blocks_;
  std::priority_queue<std::pair<int, Task>, std::vector<std::pair<int, Task>>, std::greater<>> tasks_;
  Bits scratch_;
  bool has_choices_ = false;
  Projection result_;
};

}  // namespace

std::optional<Projection> project_along_tree(const Module& module, Diagrams& diagrams) {
  try {
    return Automaton(module, diagrams).run();
  } catch (const TooHard&) {
    return std::nullopt;
  }
}

}  // namespace symbreak
