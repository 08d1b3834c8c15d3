// The formula as the user wrote it, in flat arrays. Shared by all native modules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace symbreak {

// The highest variable number of an input. New variables may go above it, up to INT32_MAX.
constexpr int32_t kMaxVariable = 2'000'000'000;
// The most literals, and the most clauses, of a formula.
constexpr size_t kMaxSize = 1'000'000'000;

struct Cnf {
  int32_t variables = 0;            // at least the highest variable in use
  std::vector<int32_t> literals;    // DIMACS literals, without the zeros
  std::vector<uint32_t> starts{0};  // clause i is literals[starts[i] .. starts[i + 1])

  size_t size() const { return starts.size() - 1; }

  std::span<const int32_t> operator[](size_t i) const {
    return {literals.data() + starts[i], literals.data() + starts[i + 1]};
  }

  void end_clause() { starts.push_back(static_cast<uint32_t>(literals.size())); }
  void add(std::span<const int32_t> clause) {
    literals.insert(literals.end(), clause.begin(), clause.end());
    end_clause();
  }
};

}  // namespace symbreak
