#include "circuit.hpp"

namespace symbreak {
namespace {

// A gate wins once no competitor is left. Competitors drop out when their outputs have other gates, and
// before a gate over the inputs of one that has won, as the sum of an adder is.
void award_gates(const Clauses& clauses, const Gates& gates, std::vector<Var>& heads,
                 std::vector<char>& defined) {
  const Lists wanting = gates.clauses.transposed(clauses.size());
  std::vector<char> open(gates.size(), true);
  Marks inputs(clauses.variables());
  auto output = [&](int g) { return variable(gates.outputs[g]); };
  auto is_alone = [&](int g) {
    return std::ranges::all_of(gates.clauses[g], [&](int c) {
      return std::ranges::none_of(wanting[c], [&](int competitor) {
        return competitor != g && open[competitor] && !defined[output(competitor)];
      });
    });
  };
  auto all_inputs = [&](int g, auto holds) {
    return std::ranges::all_of(gates.clauses[g], [&](int c) {
      return std::ranges::all_of(clauses[c],
                                 [&](Lit l) { return variable(l) == output(g) || holds(variable(l)); });
    });
  };
  std::vector<int> wave(gates.size()), winners;
  std::iota(wave.begin(), wave.end(), 0);
  for (bool first = true; !wave.empty(); first = false) {
    winners.clear();
    for (int g : wave) {
      if (open[g] && (first || !defined[output(g)]) && is_alone(g)) winners.push_back(g);
    }
    wave.clear();
    for (size_t i = 0, alone = winners.size(); i < winners.size(); ++i) {
      const int g = winners[i];
      if (!open[g]) continue;
      defined[output(g)] = true;
      for (int c : gates.clauses[g]) {
        heads[c] = output(g);
        for (int competitor : wanting[c]) open[competitor] = false;
      }
      for (int c : clauses.of(output(g))) wave.insert(wave.end(), wanting[c].begin(), wanting[c].end());
      if (i >= alone) continue;
      inputs.clear();
      Var rarest = -1;
      all_inputs(g, [&](Var v) {
        if (rarest < 0 || clauses.of(v).size() < clauses.of(rarest).size()) rarest = v;
        return inputs.insert(v) || true;
      });
      if (clauses.of(rarest).size() > policy::kMostClauses) continue;
      for (int c : clauses.of(rarest)) {
        for (int other : wanting[c]) {
          if (open[other] && gates.clauses[other][0] == c && !inputs[output(other)] &&
              output(other) != output(g) && all_inputs(other, [&](Var v) { return inputs[v]; }))
            winners.push_back(other);
        }
      }
    }
    std::ranges::sort(wave);
    wave.erase(std::unique(wave.begin(), wave.end()), wave.end());
  }
}

// Of two literals that want a clause, the one with fewer competitors wins, and then the one with fewer
// clauses.
class Sides {
 public:
  Sides(const Clauses& clauses, const std::vector<char>& taken, const std::vector<char>& defined)
      : clauses_(clauses),
        open_(2 * clauses.variables()),
        ranks_(open_.size()),
        seen_(open_.size()),
        queued_(open_.size()) {
    for (Lit l = 0; l < length(open_); ++l) {
      const auto side = clauses.with(l);
      open_[l] = !defined[variable(l)] && !side.empty() && side.size() <= policy::kMostClauses &&
                 std::ranges::none_of(
                     side, [&](int c) { return taken[c] || clauses[c].size() > policy::kLongestRule; });
      if (open_[l]) wave_.push_back(l);
    }
  }

  void award(std::vector<Var>& heads) {
    std::vector<Lit> winners, closed;
    while (!wave_.empty()) {
      for (Lit l : wave_) {
        seen_.clear();
        ranks_[l] = {0, length(clauses_.with(l))};
        all_competitors(l, [&](Lit competitor) { return (ranks_[l].first += seen_.insert(competitor)) > 0; });
      }
      winners.clear();
      for (Lit l : wave_) {
        if (all_competitors(l, [&](Lit competitor) { return ranks_[l] < ranks_[competitor]; }))
          winners.push_back(l);
      }
      closed.clear();
      auto close = [&](Lit l) {
        if (std::exchange(open_[l], false)) closed.push_back(l);
        return true;
      };
      for (Lit l : winners) {
        // Of a variable that wins both ways, nothing says which is the definition.
        if (open_[l]) {
          for (int c : clauses_.with(l)) heads[c] = variable(l);
        }
        all_competitors(l, close);
        close(l);
        close(negation(l));
      }
      wave_.clear();
      queued_.clear();
      for (Lit l : closed) {
        all_competitors(l, [&](Lit competitor) {
          if (queued_.insert(competitor)) wave_.push_back(competitor);
          return true;
        });
      }
    }
  }

 private:
  template <class Holds>
  bool all_competitors(Lit l, Holds holds) const {
    for (int c : clauses_.with(l)) {
      for (Lit competitor : clauses_[c]) {
        if (competitor != l && open_[competitor] && !holds(competitor)) return false;
      }
    }
    return true;
  }

  const Clauses& clauses_;
  std::vector<char> open_;
  std::vector<std::pair<int, int>> ranks_;
  std::vector<Lit> wave_;
  Marks seen_, queued_;
};

// The clauses (x y c), (x s c) and (y s c) do not tell the sum s from the inputs, but c is the carry.
void award_carries(const Clauses& clauses, std::vector<Var>& heads) {
  std::vector<Lit> odd, common;
  for (Lit s = 0; s < 2 * clauses.variables(); ++s) {
    const auto own = clauses.with(s);
    if (own.size() != 2 || clauses[own[0]].size() != 3 || clauses[own[1]].size() != 3) continue;
    odd.clear(), common.clear();
    for (int i : {0, 1}) {
      for (Lit l : clauses[own[i]]) {
        if (l != s) (std::ranges::count(clauses[own[1 - i]], l) ? common : odd).push_back(l);
      }
    }
    if (odd.size() != 2 || clauses.pinned(variable(common[0]))) continue;
    odd.push_back(common[0]);
    for (int c : clauses.with(common[0]) | std::views::take(policy::kMostClauses)) {
      if (std::ranges::is_permutation(clauses[c], odd)) heads[c] = variable(common[0]);
    }
  }
}

std::vector<int> depths_of(const Clauses& clauses, const std::vector<Var>& heads) {
  std::vector<int> depths(clauses.variables()), missing(clauses.variables());
  for (int c = 0; c < clauses.size(); ++c) {
    if (heads[c] >= 0) missing[heads[c]] += length(clauses[c]) - 1;
  }
  std::vector<Var> queue;
  for (Var v = 0; v < clauses.variables(); ++v) {
    if (!missing[v]) queue.push_back(v);
  }
  for (size_t i = 0; i < queue.size(); ++i) {
    for (int c : clauses.of(queue[i])) {
      const Var head = heads[c];
      if (head < 0 || head == queue[i]) continue;
      depths[head] = depths[queue[i]] + 1;
      if (!--missing[head]) queue.push_back(head);
    }
  }
  for (Var v = 0; v < clauses.variables(); ++v) {
    if (missing[v]) depths[v] = Circuit::kEndless;
  }
  return depths;
}

}  // namespace

Circuit::Circuit(const Clauses& clauses)
    : gates(find_gates(clauses)), in_gate(clauses.size()), heads(clauses.size(), -1) {
  for (int g = 0; g < gates.size(); ++g) {
    for (int c : gates.clauses[g]) in_gate[c] = true;
  }
  // A pinned variable is no auxiliary, so it competes for nothing.
  std::vector<char> defined(clauses.variables());
  for (Var v = 0; v < clauses.variables(); ++v) defined[v] = clauses.pinned(v);
  award_gates(clauses, gates, heads, defined);
  Sides(clauses, in_gate, defined).award(heads);
  award_carries(clauses, heads);
  depths = depths_of(clauses, heads);
}

}  // namespace symbreak
