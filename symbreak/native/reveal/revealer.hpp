// Replaces modules, each a set of auxiliaries with all their clauses, by the constraints that they encode.
//
// Each replacement is exact: the new formula's models are the old one's without the auxiliaries.
//
// There is one budget. Passes over the formula and modules that fail draw on it, and a module that is
// replaced refunds in proportion to its size. Modules are grouped by shape, and a shape that fails twice in a
// row is given up. The automaton may take steps in proportion to the module, since it gives up on anything
// but a sum by itself. What follows may use up to half of the budget, or for an adder a share of the
// overdraft.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "guesses.hpp"
#include "record.hpp"
#include "splitter.hpp"

namespace symbreak {

enum class Guess { wires, knots, relays, links, parity_links, codes, all };

class Revealer {
 public:
  // No module takes more work than is left of `overdraft`, which also holds the time limit.
  Revealer(const Formula& formula, const std::vector<Var>& kept, Budget& budget, Budget& overdraft);

  // Each returns whether the formula has changed.
  bool remove_idle();
  bool remove_aliases();
  bool strengthen();
  // A thorough search works harder, and takes modules that may be only pieces of larger ones.
  bool replace(Guess guess, bool thorough);

  Formula formula() const { return clauses_.formula(); }
  // How many variables were in modules, and how many were aliases.
  int auxiliaries() const { return auxiliaries_; }
  int aliases() const { return aliases_; }
  // Whether more work might have revealed more.
  bool is_cut_short() { return has_given_up_ || is_spent(); }
  const std::vector<Replaced>& passes() const { return passes_; }
  // What the modules were found to say, but for those that have become part of a later one.
  std::vector<Description> found() const;

 private:
  bool is_spent() { return budget_.exhausted() || overdraft_.exhausted(); }
  void end_pass();
  const Auxiliaries& guessed(Guess guess);
  void search(Auxiliaries auxiliaries, Splitter& splitter);
  std::vector<Auxiliaries> failing(std::vector<Auxiliaries> parts, bool are_cut);
  Auxiliaries cut(const Auxiliaries& auxiliaries, Splitter& splitter, int cuts);
  bool attempt(const Auxiliaries& auxiliaries, bool is_part);
  Auxiliaries with_enclosed(Auxiliaries auxiliaries);
  void install(Verdict verdict);

  const Numbering& numbering_;
  Clauses clauses_;
  Verifier verifier_;
  Budget &budget_, &overdraft_;
  int auxiliaries_ = 0, aliases_ = 0;
  bool has_given_up_ = false;
  std::vector<Description> found_;
  std::vector<Replaced> passes_;
  Replaced pass_;
  std::unordered_set<uint64_t> tried_;          // hashes of the sets of auxiliaries
  std::unordered_map<uint64_t, int> failures_;  // in a row, by shape

  // Of the clauses as they are.
  std::optional<Circuit> circuit_;
  std::map<Guess, Auxiliaries> guesses_;
  std::vector<Auxiliaries> put_off_;  // modules that wait for the thorough search
  // Of the search at hand. The modules that have failed are kept by their boundaries.
  bool thorough_ = false, is_sure_ = false;
  std::map<uint64_t, std::vector<Auxiliaries>> alike_;
};

}  // namespace symbreak
