#include "pruning.hpp"

#include "leaders.hpp"
#include "symbreak/native/simplify/assignment.hpp"

namespace symbreak {
namespace {

constexpr int64_t kWorkPerTest = 30'000;
constexpr int kFruitlessDives = 3;  // before the dives go deeper

struct OutOfBudget {};

class Dives {
 public:
  Dives(const Formula& formula, const std::vector<Lit>& order, Permutations generators, Budget& budget)
      : order_(order),
        budget_(budget),
        assignment_(formula, false),
        leaders_(length(order), generators, std::numeric_limits<double>::infinity(),
                 [&](int64_t work) {
                   budget.spend(work / 4);  // passes over dense tables are quick
                   if (budget.exhausted()) throw OutOfBudget();
                 }),
        known_(std::move(generators)) {}

  // The generators, and then the finds.
  Permutations run(int most) {
    const size_t wanted = known_.size() + most;
    int depth = 2, fruitless = 0;
    while (known_.size() < wanted && depth < 2 * length(order_) && !assignment_.refuted() &&
           !budget_.exhausted()) {
      const size_t before = known_.size();
      dive(std::min(depth, length(order_)));
      fruitless = known_.size() > before ? 0 : fruitless + 1;
      if (fruitless < kFruitlessDives) continue;
      fruitless = 0;
      depth += 1 + depth / 8;
    }
    return std::move(known_);
  }

 private:
  Lit literal(Lit code) const { return negated_if(is_negative(code), order_[variable(code)]); }

  void dive(int depth) {
    const size_t root = assignment_.trail().size();
    const int64_t start = assignment_.work();
    for (Lit l : std::span(order_).first(depth)) {
      if (!assignment_.is_free(l)) continue;
      const Lit first = negated_if(random_.below(2), l);
      if (!enter(first) && !enter(negation(first))) break;
    }
    std::vector<Lit> codes;
    for (Lit code = 0; code < 2 * length(order_); ++code) {
      if (assignment_.is_true(literal(code))) codes.push_back(code);
    }
    if (leaders_.refute(codes, kWorkPerTest, false)) known_.push_back(leaders_.witness());
    assignment_.backtrack(root);
    budget_.spend(leaders_.work() + 2 * (assignment_.work() - start));
  }

  // Assumes the literal, unless that leads to a conflict or violates a known predicate.
  bool enter(Lit l) {
    const size_t size = assignment_.trail().size();
    if (assignment_.assume(l) && std::ranges::none_of(known_, [&](auto& g) { return gives_better(g); }))
      return true;
    assignment_.backtrack(size);
    return false;
  }

  bool gives_better(const Permutation& g) {
    for (auto [from, to] : g.moves()) {
      budget_.spend(1);
      const bool own_is_false = assignment_.is_false(literal(from)),
                 image_is_true = assignment_.is_true(literal(to));
      if (own_is_false == image_is_true) return own_is_false;
    }
    return false;
  }

  const std::vector<Lit>& order_;
  Budget& budget_;
  Assignment assignment_;
  Leaders leaders_;
  Permutations known_;
  Random random_;
};

}  // namespace

Permutations on_order(const Permutations& generators, const std::vector<Lit>& order, int variables) {
  std::vector<Lit> codes(2 * variables, -1);
  for (Var v = 0; v < length(order); ++v) {
    codes[order[v]] = positive(v);
    codes[negation(order[v])] = negative(v);
  }
  Permutations coded;
  for (const Permutation& g : generators) {
    std::vector<Permutation::Move> moves;
    for (auto [from, to] : g.moves()) {
      ASSERT((codes[from] < 0) == (codes[to] < 0));
      if (codes[from] >= 0) moves.push_back({codes[from], codes[to]});
    }
    if (!moves.empty()) coded.emplace_back(std::move(moves));
  }
  return coded;
}

Permutations find_pruning(const Formula& formula, const Permutations& generators,
                          const std::vector<Lit>& order, int most, Budget& budget) {
  const Permutations coded = on_order(generators, order, formula.variables());
  auto literal = [&](Lit code) { return negated_if(is_negative(code), order[variable(code)]); };
  Permutations found;
  try {
    const Permutations known = Dives(formula, order, coded, budget).run(most);
    for (const Permutation& g : std::span(known).subspan(coded.size())) {
      std::vector<Permutation::Move> moves;
      for (auto [from, to] : g.moves()) moves.push_back({literal(from), literal(to)});
      found.emplace_back(std::move(moves));
    }
  } catch (const OutOfBudget&) {
    // The chain alone has used up the budget.
  }
  return found;
}

}  // namespace symbreak
