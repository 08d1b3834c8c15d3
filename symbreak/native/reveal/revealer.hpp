// Replaces modules, each a set of helpers with all their clauses, by the constraints that they encode.
//
// Each replacement is exact: the new formula's models are the old one's without the helpers.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "guesses.hpp"
#include "splitter.hpp"
#include "verifier.hpp"

namespace symbreak {

enum class Guess { wires, knots, wires_and_knots, relays, links, parity_links, codes, all };

class Revealer {
 public:
  // All is paid from `work`. What finds nothing is paid from `credit` too, which each find tops up. A module
  // that has the looks of an encoding may instead risk the `stake`, most of which is gone if it fails.
  Revealer(const Formula& formula, const std::vector<Var>& kept, Budget& work, Budget& credit, int64_t stake);

  // Each returns whether the formula has changed.
  bool remove_aliases();
  // A thorough search works harder, cuts deeper, and takes modules that may be only pieces of larger ones.
  bool replace(Guess guess, bool thorough);

  Formula formula() const { return clauses_.formula(); }
  // The share of the formula's variables that is gone. Aliases count only while there is credit, since any
  // circuit has them.
  double share_removed() const;
  // What the modules were found to say, but for those that have become part of a later one.
  std::vector<Description> found() const;

 private:
  bool is_spent() { return work_.exhausted() || credit_.exhausted(); }
  void pay(int64_t work);
  void forget_guesses();
  const Helpers& guessed(Guess guess);
  void search(const Helpers& helpers, Splitter& splitter, int cuts);
  bool attempt(const Helpers& helpers, bool is_part, int joints);
  bool is_promising(const Helpers& helpers) const;
  bool looks_whole() const;
  void install(Verdict verdict);

  Clauses clauses_;
  Verifier verifier_;
  Budget &work_, &credit_;
  int64_t stake_;
  const int occurring_;
  int helpers_replaced_ = 0;
  // The passes up to the fullest guess take no credit, so that it is tried in a formula of any size.
  bool has_begun_ = false;
  std::vector<Description> found_;
  std::unordered_set<uint64_t> failed_;       // hashes of the modules that encode nothing
  std::unordered_map<uint64_t, int> losses_;  // by the sizes of modules

  // Of the clauses as they are.
  std::optional<Circuit> circuit_;
  std::map<Guess, Helpers> guesses_;
  // Of the search at hand. The modules that have failed are kept by their boundaries.
  bool thorough_ = false, is_sure_ = false, has_copy_ = false;
  std::map<uint64_t, std::vector<Helpers>> alike_;
};

}  // namespace symbreak
