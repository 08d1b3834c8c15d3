#include "gates.hpp"

namespace symbreak {
namespace {

using policy::kMostInputs;

class GateFinder {
 public:
  explicit GateFinder(const Clauses& clauses)
      : clauses_(clauses), implied_(2 * clauses.variables()), reasons_(2 * clauses.variables()) {}

  Gates run() {
    for (Var v = 0; v < clauses_.variables(); ++v) {
      conjunctions(positive(v));
      conjunctions(negative(v));
      tables(v);
      gates_.first.push_back(gates_.size());
    }
    return std::move(gates_);
  }

 private:
  void add(Lit output, bool is_conjunction) {
    gates_.outputs.push_back(output);
    gates_.is_conjunction.push_back(is_conjunction);
    gates_.clauses.add(found_);
  }

  void conjunctions(Lit output) {
    implied_.clear();
    int count = 0;
    for (int c : clauses_.with(negation(output))) {
      if (clauses_[c].size() != 2) continue;
      const Lit input = clauses_.partner(negation(output), c);
      implied_.insert(input);
      reasons_[input] = c;
      ++count;
    }
    if (count < 2) return;
    auto is_input = [&](Lit l) { return l == output || implied_[negation(l)]; };
    for (int c : clauses_.with(output)) {
      if (clauses_[c].size() < 3 || !std::ranges::all_of(clauses_[c], is_input)) continue;
      found_.assign(1, c);
      for (Lit l : clauses_[c]) {
        if (l != output) found_.push_back(reasons_[negation(l)]);
      }
      add(output, true);
    }
  }

  // The inputs of such a gate are those of two of its clauses that share one.
  void tables(Var v) {
    if (clauses_.with(positive(v)).size() < 2 || clauses_.with(negative(v)).size() < 2) return;
    short_.clear();
    for (int c : clauses_.of(v)) {
      const int size = length(clauses_[c]);
      if (size >= 3 && size <= kMostInputs + 1) short_.push_back(c);
      if (length(short_) > policy::kMostGateClauses) return;
    }
    tried_.clear();
    const auto side = clauses_.with(positive(v));
    const size_t count =
        std::ranges::count_if(short_, [&](int c) { return std::ranges::binary_search(side, c); });
    if (count < 2 || short_.size() < count + 2) return;
    for (size_t i = 0; i < count; ++i) {
      for (size_t k = 0; k < i; ++k) {
        const auto one = clauses_[short_[i]], other = clauses_[short_[k]];
        inputs_.clear();
        for (Lit l : one) {
          if (variable(l) != v) inputs_.push_back(variable(l));
        }
        for (Lit l : other) {
          if (variable(l) != v && place(variable(l)) == length(inputs_)) inputs_.push_back(variable(l));
        }
        if (length(inputs_) > kMostInputs || inputs_.size() + 2 == one.size() + other.size()) continue;
        const uint64_t hash = std::accumulate(inputs_.begin(), inputs_.end(), uint64_t{0},
                                              [](uint64_t sum, Var input) { return sum + mix(input); });
        if (std::ranges::find(tried_, hash) != tried_.end()) continue;
        tried_.push_back(hash);
        if (is_table(v)) add(positive(v), false);
      }
    }
  }

  int place(Var input) const { return static_cast<int>(std::ranges::find(inputs_, input) - inputs_.begin()); }

  // Whether the clauses over v and the inputs force it one way in each row of the truth table. All inputs of
  // the table must count, and a gate within them has been found by itself.
  bool is_table(Var v) {
    constexpr unsigned kColumns[kMostInputs] = {0xaaaa, 0xcccc, 0xf0f0, 0xff00};
    unsigned forced[2] = {0, 0};
    found_.clear();
    for (int c : short_) {
      unsigned rows = 0xffff;
      bool side = false;
      for (Lit l : clauses_[c]) {
        if (variable(l) == v) {
          side = is_negative(l);
        } else if (const int i = place(variable(l)); i < length(inputs_)) {
          rows &= is_negative(l) ? kColumns[i] : ~kColumns[i];
        } else {
          rows = 0;
        }
      }
      forced[side] |= rows;
      if (rows) found_.push_back(c);
    }
    auto counts = [&](int i) { return (forced[0] & kColumns[i]) >> (1 << i) != (forced[0] & ~kColumns[i]); };
    return (forced[0] ^ forced[1]) == 0xffff &&
           std::ranges::all_of(std::views::iota(0, length(inputs_)), counts);
  }

  const Clauses& clauses_;
  Gates gates_;
  Marks implied_;
  std::vector<int> reasons_, found_, short_;
  std::vector<Var> inputs_;
  std::vector<uint64_t> tried_;
};

}  // namespace

Gates find_gates(const Clauses& clauses) { return GateFinder(clauses).run(); }

}  // namespace symbreak
