// Replaces modules, each a set of helpers with all their clauses, by the constraints that they encode.
//
// Each replacement is exact: the new formula's models are the old one's without the helpers.
#pragma once

#include <unordered_set>

#include "description.hpp"
#include "guesses.hpp"
#include "projection.hpp"

namespace symbreak {

enum class Guess { wires, knots, wires_and_knots, relays, links, parity_links, codes };

class Revealer {
 public:
  // Modules are paid from `work`, and those that encode nothing from `misses` too.
  Revealer(const Formula& formula, const std::vector<Var>& kept, Budget& work, Budget& misses);

  // Each returns whether the formula has changed.
  bool remove_aliases();
  // With `small`, a module counts even if it may be only a piece of a larger one.
  bool replace(Guess guess, bool thorough);

  Formula formula() const { return clauses_.formula(); }
  // What each module was found to say, over the formula's literals.
  const std::vector<Description>& found() const { return found_; }

 private:
  void search(const Helpers& helpers, Splitter& splitter, int cuts);
  void join_alike();
  Helpers guessed(Guess guess);
  bool attempt(const Helpers& helpers, bool is_part, int joints);
  std::optional<Module> module_of(const Helpers& helpers);
  std::vector<int> context_of(const std::vector<Var>& boundary);
  bool looks_whole(const Module& module) const;
  bool is_implied(Function f, int clause);
  Lit local(Lit l) const { return negated_if(is_negative(l), positive(places_[variable(l)])); }
  Function function_of(int clause);
  void install(const std::vector<Var>& boundary, Description description);

  Clauses clauses_;
  std::optional<Circuit> circuit_;
  Budget &work_, &misses_;
  Diagrams diagrams_;
  Thresholds thresholds_;
  std::vector<Description> found_;

  // Of the guess at hand: whether small modules count, and those that failed, by their boundaries.
  bool thorough_ = false;
  std::map<uint64_t, std::vector<Helpers>> halves_;
  // Of the module at hand.
  std::vector<int> own_clauses_, places_, counts_;
  Marks members_, own_;
  // Variables of the clauses that were added since the last commit. They are no module's helpers until then.
  Marks touched_;
  // Hashes of the modules that encode nothing.
  std::unordered_set<uint64_t> failed_;
};

// Whether a sample of the variables shows any trace of an encoding. Random formulas have none.
bool may_have_encodings(const Formula& formula);

}  // namespace symbreak
