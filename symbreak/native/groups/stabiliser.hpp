// A subgroup that fixes more and more literals, for groups too large for Schreier-Sims.
#pragma once

#include "factor.hpp"

namespace symbreak {

// For factors and flips this is the whole stabiliser. Of other generators a few Schreier generators are kept,
// which may span less: users must be sound with any subgroup.
class Stabiliser {
 public:
  Stabiliser(int variables, const Factors& factors, const Permutations& others);

  void fix(Lit l);
  // How many generators move the variable. The fewer, the more of the group survives fixing it.
  int movers(Var v);
  // A hash of the swaps that move the variable in factors of three or more indices, or zero.
  uint64_t index_hash(Var v);

  // The orbit, which starts with l. It and the next two answers hold until the next call of orbit or fix.
  const std::vector<Lit>& orbit(Lit l);
  bool in_orbit(Lit l) const { return in_orbit_[l]; }
  // An element that takes the first literal of the orbit to l.
  Permutation carrier(Lit l);

  int64_t work() const { return work_; }

 private:
  struct Generator {
    Permutation permutation;
    int chain;  // -1 outside factors
    bool alive = true;
  };
  struct Mover {
    int generator;
    Lit image;
  };

  int add(Permutation g, int chain);
  const std::vector<Mover>& live_movers(Var v);
  Permutations schreier_generators(Lit l, const std::vector<int>& dropped);
  void split_chain(int chain, Lit l);

  std::vector<Generator> generators_;
  std::vector<std::vector<int>> chains_;  // the swaps of each factor, in order
  std::vector<std::vector<Mover>> movers_;
  std::vector<Lit> orbit_;
  std::vector<std::pair<int, Lit>> reached_by_;  // generator and preimage
  Marks in_orbit_;
  int64_t work_ = 0;
};

}  // namespace symbreak
