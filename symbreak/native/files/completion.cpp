#include "completion.hpp"

#include <algorithm>

#include "digraph.hpp"

namespace symbreak {
namespace {

// Each priority makes the weights above it longer. The atoms of those past so many are frozen.
constexpr size_t kMostPriorities = 32;

class Completer {
 public:
  explicit Completer(const Program& program)
      : p_(program), is_input_(p_.atoms + 1), is_frozen_(p_.atoms + 1), rule_counts_(p_.atoms + 1) {
    made_.cnf.variables = p_.atoms;
    for (int32_t atom : p_.inputs) is_input_[atom] = is_frozen_[atom] = true;
    for (int32_t atom : p_.heads.literals) ++rule_counts_[atom];
    freeze(p_.observed);
    is_used_ = is_frozen_;
    for (int32_t literal : p_.bodies.literals) is_used_[std::abs(literal)] = true;
    for (const auto& [priority, terms] : p_.costs) {
      for (const auto& term : terms) is_used_[std::abs(term.literal)] = true;
    }
    // clasp takes an atom with rules for an external only if it simplifies them away, which any constraint
    // may cause.
    if (std::ranges::any_of(p_.open, [&](int32_t atom) { return rule_counts_[atom] > 0; }))
      std::fill(is_frozen_.begin() + 1, is_frozen_.end(), true);
    // Arcs lead from an atom to its rules, and from a rule to the atoms of its positive body.
    components_ = cyclic_components(grouped_by_key(node_of(p_.heads.size()), [&](auto arc) {
      for (size_t r = 0; r < p_.heads.size(); ++r) {
        for (int32_t atom : p_.heads[r]) arc(atom, node_of(r));
        for (int32_t literal : p_.bodies[r]) {
          if (literal > 0) arc(node_of(r), literal);
        }
      }
    }));
    made_.has_loops = std::ranges::any_of(components_, [](int32_t name) { return name > 0; });
  }

  Completion complete() {
    if (made_.has_loops) head_mark_ = gate({}), body_mark_ = gate({});
    for (size_t r = 0; r < p_.heads.size(); ++r) add_rule(r);
    require_supports();
    add_costs();
    made_.sums.rows.variables = highest_variable(made_.sums.rows);
    made_.definitions.rows.variables = highest_variable(made_.definitions.rows);
    made_.costs.clauses.variables = highest_variable(made_.costs.clauses);
    is_frozen_.resize(is_frozen_.size() + 2, made_.has_loops);  // the two marks
    for (int32_t v = 1; v <= p_.atoms + 2; ++v) {
      if (!is_frozen_[v]) continue;
      if (!is_frozen_[v - 1]) made_.frozen.emplace_back(v, v);
      made_.frozen.back().second = v;
    }
    return std::move(made_);
  }

 private:
  struct Body {
    std::span<const int32_t> literals, weights;  // without weights, a conjunction
    int64_t bound = 0;

    int64_t weight(size_t i) const { return weights.empty() ? 1 : weights[i]; }
  };

  int32_t node_of(size_t rule) const { return p_.atoms + 1 + static_cast<int32_t>(rule); }

  Body body_of(size_t r) const {
    const auto literals = p_.bodies[r];
    const size_t weights = p_.is_weighted[r] ? literals.size() : 0;
    return {literals, std::span(p_.weights).subspan(p_.bodies.starts[r], weights), p_.bounds[r]};
  }

  static bool is_conjunction(const Body& body) {
    return body.weights.empty() && body.bound == std::ssize(body.literals);
  }

  void freeze(std::span<const int32_t> literals) {
    for (int32_t literal : literals) is_frozen_[std::abs(literal)] = true;
  }

  void clause(std::initializer_list<int32_t> literals) { made_.cnf.add({literals.begin(), literals.size()}); }

  // One of `heads` holds if the body does.
  void imply(const Body& body, std::span<const int32_t> heads) {
    if (is_conjunction(body)) {
      for (int32_t literal : body.literals) made_.cnf.literals.push_back(-literal);
      return made_.cnf.add(heads);
    }
    int64_t missing = 1 - body.bound;
    for (size_t i = 0; i < body.literals.size(); ++i) {
      made_.sums.add_term(body.weight(i), -body.literals[i]);
      missing += body.weight(i);
    }
    for (int32_t head : heads) made_.sums.add_term(std::max<int64_t>(missing, 0), head);
    made_.sums.end_row(Relation::at_least, missing);
  }

  void equate(int32_t variable, const Body& body) {
    imply(body, {&variable, 1});
    if (is_conjunction(body)) {
      for (int32_t literal : body.literals) clause({-variable, literal});
    } else {
      made_.sums.add_term(body.bound, -variable);
      add_row(made_.sums, body);
    }
  }

  static void add_row(Sums& sums, const Body& body) {
    for (size_t i = 0; i < body.literals.size(); ++i) sums.add_term(body.weight(i), body.literals[i]);
    sums.end_row(Relation::at_least, body.bound);
  }

  // A new variable that stands for the body. No clause says so yet.
  int32_t gate(const Body& body) {
    add_row(made_.definitions, body);
    return ++made_.cnf.variables;
  }

  int32_t equated_gate(const Body& body) {
    const int32_t variable = gate(body);
    equate(variable, body);
    return variable;
  }

  // Whether the marked clauses cannot say how the rule supports its heads.
  bool is_opaque(size_t r) {
    if (p_.is_weighted[r] && components_[node_of(r)]) return true;
    if (p_.is_choice[r]) return false;
    scratch_.clear();
    for (int32_t atom : p_.heads[r]) {
      if (components_[atom]) scratch_.push_back(components_[atom]);
    }
    std::ranges::sort(scratch_);
    return std::ranges::adjacent_find(scratch_) != scratch_.end();
  }

  void add_rule(size_t r) {
    const auto heads = p_.heads[r];
    const Body body = body_of(r);
    const bool has_input = std::ranges::any_of(heads, [&](int32_t atom) { return is_input_[atom]; });
    const bool in_loop = std::ranges::any_of(heads, [&](int32_t atom) { return components_[atom] > 0; });
    const bool is_plain = !p_.is_choice[r] && !has_input;
    const bool is_empty = is_conjunction(body) && body.literals.empty();
    if (has_input || (in_loop && is_opaque(r))) freeze(heads), freeze(body.literals);
    if (is_plain && heads.size() == 1) {
      if (rule_counts_[heads[0]] == 1 && !in_loop) {
        supports_.emplace_back(heads[0], 0);
        if (is_empty && !is_used_[heads[0]]) return made_.idle.push_back(heads[0]);
        return equate(heads[0], body);
      }
    }
    if (heads.empty()) {
      if (is_plain) imply(body, heads);
      return;
    }
    int32_t support = 0;  // which always holds
    if (in_loop || !is_empty) {
      const bool is_literal = !in_loop && is_conjunction(body) && body.literals.size() == 1;
      support = is_literal ? body.literals[0] : equated_gate(body);
    }
    if (is_plain) imply(support ? Body{{&support, 1}, {}, 1} : Body{}, heads);
    if (!p_.is_choice[r] && heads.size() > 1) support = alone_in(heads, support);
    for (int32_t atom : heads) supports_.emplace_back(atom, support);
    if (in_loop) mark(r, support);
  }

  // A disjunction supports an atom only if that is its one true atom.
  int32_t alone_in(std::span<const int32_t> heads, int32_t body) {
    scratch_.clear();
    for (int32_t atom : heads) scratch_.push_back(-atom);
    const int32_t both[] = {equated_gate({scratch_, {}, std::ssize(heads) - 1}), body};
    return body ? equated_gate({both, {}, 2}) : both[0];
  }

  // The marks are true, so these clauses forbid nothing. They are the arcs of the loops, which symmetries
  // must keep.
  void mark(size_t r, int32_t support) {
    for (int32_t atom : p_.heads[r]) {
      if (components_[atom]) clause({head_mark_, -support, atom});
    }
    const int32_t own = components_[node_of(r)];
    for (int32_t literal : p_.bodies[r]) {
      if (own && literal > 0 && components_[literal] == own) clause({body_mark_, -support, literal});
    }
  }

  void require_supports() {
    const Cnf supports = grouped_by_key(p_.atoms + 1, [&](auto pair) {
      for (const auto& [atom, support] : supports_) pair(atom, support);
    });
    for (int32_t atom = 1; atom <= p_.atoms; ++atom) {
      if (is_input_[atom] || std::ranges::count(supports[atom], 0)) continue;
      if (supports[atom].empty() && !is_used_[atom]) {
        made_.idle.push_back(atom);
        continue;
      }
      made_.cnf.literals.push_back(-atom);
      made_.cnf.add(supports[atom]);
    }
  }

  // A unit of each priority outweighs all that the lower ones can differ by.
  void add_costs() {
    Integer unit = 1;
    size_t count = 0;
    for (const auto& [priority, terms] : p_.costs) {
      const bool is_kept = ++count <= kMostPriorities;
      Integer next = unit;
      for (const auto& [literal, weight] : terms) {
        if (!is_kept) {
          is_frozen_[std::abs(literal)] = true;
          continue;
        }
        const Integer cost = unit.times(std::abs(int64_t{weight}));
        next += cost;
        made_.costs.weights.push_back(weight < 0 ? -cost : cost);
        made_.costs.clauses.literals.push_back(-literal);
        made_.costs.clauses.end_clause();
      }
      unit = next;
    }
  }

  const Program& p_;
  std::vector<bool> is_input_, is_frozen_, is_used_;
  std::vector<int32_t> rule_counts_, components_, scratch_;
  std::vector<std::pair<int32_t, int32_t>> supports_;  // an atom, and a literal that lets it be true
  int32_t head_mark_ = 0, body_mark_ = 0;
  Completion made_;
};

}  // namespace

Completion complete(const Program& program) { return Completer(program).complete(); }

}  // namespace symbreak
