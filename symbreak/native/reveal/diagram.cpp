#include "diagram.hpp"

namespace symbreak {
namespace {

constexpr size_t kFirstSlots = 512;
// Tables of this size miss every cache, so a step takes so many times as long.
constexpr size_t kSlowSlots = 1 << 23, kSlowStep = 8;

size_t hash_pair(uint64_t a, uint64_t b) {
  return (a * 0x9e3779b97f4a7c15ULL + b) * 0xbf58476d1ce4e5b9ULL >> 32;
}

}  // namespace

void Diagrams::forget() {
  nodes_.assign(1, {-1, kTrue, kTrue});
  slots_.assign(kFirstSlots, 0);
  memos_.assign(kFirstSlots, {});
}

void Diagrams::reset(int64_t allowed) {
  forget();
  work_ = 0;
  allowed_ = allowed;
}

size_t Diagrams::slot_for(const Node& node) const {
  const size_t mask = slots_.size() - 1;
  for (size_t i = hash_pair(node.low + node.level * uint64_t{0x10001}, node.high) & mask;;
       i = (i + 1) & mask) {
    const Node& other = nodes_[slots_[i]];
    if (!slots_[i] || (other.low == node.low && other.high == node.high && other.level == node.level))
      return i;
  }
}

void Diagrams::grow() {
  slots_.assign(4 * slots_.size(), 0);
  for (int i = 1; i < length(nodes_); ++i) slots_[slot_for(nodes_[i])] = i;
  std::vector<Memo> memos(slots_.size() / 2);
  for (const Memo& memo : memos_) memos[hash_pair(memo.f, memo.g) & (memos.size() - 1)] = memo;
  memos_ = std::move(memos);
}

Function Diagrams::decision(Level at, Function low, Function high) {
  ASSERT(at > level(low) && at > level(high));
  if (low == high) return low;
  if (2 * nodes_.size() > slots_.size()) grow();
  const int sign = high & 1;
  const Node node{at, low ^ sign, high ^ sign};
  int& slot = slots_[slot_for(node)];
  if (!slot) {
    slot = length(nodes_);
    nodes_.push_back(node);
  }
  return 2 * slot + sign;
}

Function Diagrams::both(Function f, Function g) {
  if (f > g) std::swap(f, g);
  if (f == kTrue || f == g) return g;
  if (f == kFalse || f == complement(g)) return kFalse;
  const size_t hash = hash_pair(f, g);
  if (const Memo& memo = memos_[hash & (memos_.size() - 1)]; memo.f == f && memo.g == g) return memo.result;
  spend(slots_.size() < kSlowSlots ? 1 : kSlowStep);
  const Level at = std::max(level(f), level(g));
  const Function low = both(branch(f, at, false), branch(g, at, false));
  const Function high = both(branch(f, at, true), branch(g, at, true));
  const Function result = decision(at, low, high);
  memos_[hash & (memos_.size() - 1)] = {f, g, result};
  return result;
}

// The lowest first, so that each step only adds to the top.
Function Diagrams::all_of(std::vector<Function>& parts) {
  std::ranges::sort(parts, {}, [&](Function f) { return std::pair(level(f), f); });
  spend(length(parts));
  return std::accumulate(parts.begin(), parts.end(), kTrue,
                         [&](Function f, Function g) { return both(f, g); });
}

Function Diagrams::restricted(Function f, Level at, bool value) {
  if (is_constant(f)) return f;
  std::vector<Function> made{kTrue, kFalse};
  for (const auto& [own, low, high] : listed(f)) {
    if (own >= 0) made.push_back(own == at ? made[value ? high : low] : decision(own, made[low], made[high]));
  }
  return made.back();
}

std::vector<Diagrams::Listed> Diagrams::listed(Function f) {
  std::vector<Listed> list{{-1, 0, 0}, {-1, 1, 1}};
  std::vector<Function> seen;
  positions_.resize(std::max(positions_.size(), 2 * nodes_.size()));
  auto position = [&](auto& self, Function g) -> int {
    if (is_constant(g)) return g;
    if (positions_[g]) return positions_[g];
    const Level at = level(g);
    list.push_back({at, self(self, branch(g, at, false)), self(self, branch(g, at, true))});
    seen.push_back(g);
    return positions_[g] = length(list) - 1;
  };
  position(position, f);
  for (Function g : seen) positions_[g] = 0;
  spend(length(list));
  return list;
}

}  // namespace symbreak
