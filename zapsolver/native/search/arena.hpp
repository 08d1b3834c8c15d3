// Ground clauses, one after another in one array.
#pragma once

#include <stdexcept>

#include "zapsolver/native/groups/basics.hpp"

namespace zap {

using Ref = uint32_t;
constexpr Ref kNoRef = UINT32_MAX;

// One instance of an augmented clause. Its literals follow it.
struct Instance {
  int size;
  int group;  // in the solver's table
  float activity;
  uint16_t glue;
  bool learned : 1;
  bool is_note : 1;  // it is a reason that its transporter has yet to spell out
  bool passing : 1;  // it is only a reason or a conflict, and has no watches

  Lit* begin() { return reinterpret_cast<Lit*>(this + 1); }
  Lit* end() { return begin() + size; }
  Lit& operator[](int i) {
    ASSERT(0 <= i && i < size);
    return begin()[i];
  }
  std::span<const Lit> literals() { return {begin(), end()}; }
};

class Arena {
 public:
  // Makes references to other instances invalid. The literals must lie elsewhere.
  Ref add(std::span<const Lit> literals, Instance header) {
    const size_t ref = words_.size();
    if (ref + kHeader + literals.size() > INT32_MAX) throw std::bad_alloc();
    words_.resize(ref + kHeader);
    words_.insert(words_.end(), literals.begin(), literals.end());
    header.size = length(literals);
    new (&words_[ref]) Instance(header);
    return static_cast<Ref>(ref);
  }
  Instance& operator[](Ref ref) {
    ASSERT(ref + kHeader <= words_.size());
    return *std::launder(reinterpret_cast<Instance*>(&words_[ref]));
  }
  size_t words() const { return words_.size(); }

 private:
  static constexpr size_t kHeader = sizeof(Instance) / sizeof(Lit);

  std::vector<Lit> words_;
};

}  // namespace zap
