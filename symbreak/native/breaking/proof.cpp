#include "proof.hpp"

#include <charconv>

namespace symbreak {

void Proof::write(Lit l) {
  char digits[16];
  text_.append(digits, std::to_chars(digits, digits + sizeof digits, numbering_.dimacs(l)).ptr);
  text_ += ' ';
}

void Proof::add(std::initializer_list<Lit> clause) {
  if (!enabled_) return;
  for (Lit l : clause) write(l);
  text_ += "0\n";
}

void Proof::erase(std::initializer_list<Lit> clause) {
  if (enabled_) text_ += "d ";
  add(clause);
}

// A model that falsifies the clause has other true, so its image under g has l true.
void Proof::add_by_symmetry(Lit l, Lit other, const Permutation& g) {
  if (!enabled_) return;
  ASSERT(g(l) == other);
  write(l);
  if (other != negation(l)) write(negation(other));
  write_witness(l, l, g);
}

void Proof::add_shift(Lit l, Lit other, const Permutation& g) {
  if (!enabled_) return;
  ASSERT(g(l) == other && g(other) == l);
  write(negation(other));
  write_witness(negation(other), l, g);
}

// The witness makes two literals true and is g elsewhere. The pivot separates its sections, so it may not
// stand as an image: what g takes to it is false, as the pivot is under the negated clause.
void Proof::write_witness(Lit pivot, Lit also_true, const Permutation& g) {
  auto is_set = [&](Lit from) {
    return variable(from) == variable(pivot) || variable(from) == variable(also_true);
  };
  write(pivot);
  if (also_true != pivot) write(also_true);
  for (auto [from, to] : g.moves()) {
    if (!is_set(from) && variable(to) == variable(pivot)) write(to == pivot ? negation(from) : from);
  }
  bool separated = false;
  for (auto [from, to] : g.moves()) {
    if (is_set(from) || variable(to) == variable(pivot)) continue;
    if (!separated) write(pivot);
    separated = true;
    write(from);
    write(to);
  }
  text_ += "0\n";
}

}  // namespace symbreak
