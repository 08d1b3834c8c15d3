// Finds items by their hash, where the caller keeps the items in a list of its own.
#pragma once

#include <bit>

#include "tools.hpp"

namespace symbreak {

class HashIndex {
 public:
  explicit HashIndex(size_t most = 0) : slots_(std::bit_ceil(most * 3 / 2 + 2)) {}

  void prefetch(uint64_t hash) const { __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]); }
  // The index of the item that `is_wanted`, or -1.
  template <class IsWanted>
  int find(uint64_t hash, IsWanted is_wanted) const {
    return index_in(slots_[slot_for(hash, is_wanted)]);
  }
  // The same, but if there is none, the item is entered under the index `fresh`, which is returned.
  template <class IsWanted>
  int enter(uint64_t hash, int fresh, IsWanted is_wanted) {
    uint64_t& slot = slots_[slot_for(hash, is_wanted)];
    if (!slot) slot = (hash & ~kLowHalf) | (fresh + 1);
    return index_in(slot);
  }

 private:
  static constexpr uint64_t kLowHalf = 0xffffffffULL;

  static int index_in(uint64_t slot) { return static_cast<int>(slot & kLowHalf) - 1; }
  template <class IsWanted>
  size_t slot_for(uint64_t hash, IsWanted is_wanted) const {
    const size_t mask = slots_.size() - 1;
    size_t i = hash & mask;
    while (slots_[i] && ((slots_[i] ^ hash) & ~kLowHalf || !is_wanted(index_in(slots_[i]))))
      i = (i + 1) & mask;
    return i;
  }

  // Open addressing. The high half of a slot is that of the item's hash, and the low half its index plus one.
  std::vector<uint64_t> slots_;
};

}  // namespace symbreak
