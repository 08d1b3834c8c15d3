#include "linear_algebra.hpp"

#include <bit>

namespace zap {
namespace {

int place(const std::vector<Var>& variables, Var v) {
  const auto found = std::ranges::lower_bound(variables, v);
  return found != variables.end() && *found == v ? static_cast<int>(found - variables.begin()) : -1;
}

// Independent rows with the same span, each stored under its first column. The other entries are empty.
std::vector<Bits> echelon(std::vector<Bits> rows, int columns, Meter& meter) {
  std::vector<Bits> by_pivot(columns);
  for (Bits& row : rows) {
    int pivot = row.next(), additions = 1;
    for (; pivot >= 0 && by_pivot[pivot].words(); pivot = row.next(pivot)) {
      row ^= by_pivot[pivot];
      ++additions;
    }
    meter.add(int64_t{additions} * (2 + row.words()));
    if (pivot >= 0) by_pivot[pivot] = std::move(row);
  }
  return by_pivot;
}

// Calls `take` with the columns of each vector in a basis of those that are orthogonal to all rows.
template <class Take>
void null_space(std::vector<Bits> rows, int columns, Meter& meter, Take take) {
  std::vector<Bits> by_pivot = echelon(std::move(rows), columns, meter);
  std::vector<std::vector<int>> vectors(columns);
  for (int pivot = columns - 1; pivot >= 0; --pivot) {
    Bits& row = by_pivot[pivot];
    if (!row.words()) continue;
    for (int c = row.next(pivot + 1); c >= 0; c = row.next(c + 1)) {
      if (by_pivot[c].words()) {
        row ^= by_pivot[c];
        meter.add(row.words());
      } else {
        vectors[c].push_back(pivot);
      }
    }
  }
  for (int c = 0; c < columns; ++c) {
    if (!by_pivot[c].words()) {
      vectors[c].push_back(c);
      take(vectors[c]);
    }
  }
}

}  // namespace

int Bits::next(int i) const {
  for (int word = i / 64; word < words(); ++word) {
    const uint64_t rest = word == i / 64 ? words_[word] >> (i % 64) << (i % 64) : words_[word];
    if (rest) return 64 * word + std::countr_zero(rest);
  }
  return -1;
}

Checks Checks::of(const std::vector<const Permutation*>& flips, std::vector<Var> variables, Meter& meter) {
  ASSERT(is_ascending(variables));
  const int columns = length(variables);
  std::vector<Bits> restricted(flips.size(), Bits(columns));
  for (size_t i = 0; i < flips.size(); ++i) {
    if (flips[i]->support() < columns) {
      for (auto move : flips[i]->moves()) {
        if (const int c = place(variables, variable(move.from)); c >= 0) restricted[i].flip(c);
      }
    } else {
      for (int c = 0; c < columns; ++c) {
        if (is_negative((*flips[i])(positive(variables[c])))) restricted[i].flip(c);
      }
    }
  }
  Checks checks{std::move(variables), {}};
  null_space(std::move(restricted), columns, meter, [&](const std::vector<int>& members) {
    Bits& row = checks.rows.emplace_back(columns);
    for (int c : members) row.flip(c);
  });
  return checks;
}

// The variables to keep get the last columns. Rows that start among those are free of all the others.
Checks Checks::common(const std::vector<const Checks*>& parts, const std::vector<Var>& fixed,
                      const std::vector<Var>& keep, Meter& meter) {
  ASSERT(is_ascending(fixed) && is_ascending(keep));
  Clause mentioned;
  for (const Checks* part : parts) {
    for (Var v : part->variables) mentioned.push_back(positive(v));
  }
  meter.add(20 * mentioned.size());
  const std::vector<Var> all = variables_of(mentioned);
  const int first_kept = length(all), columns = first_kept + length(keep);
  std::vector<Bits> rows;
  for (int k = 0; k < length(keep); ++k) {
    if (place(fixed, keep[k]) >= 0 || place(all, keep[k]) < 0)
      rows.emplace_back(columns).flip(first_kept + k);
  }
  std::vector<int> column_of;
  for (const Checks* part : parts) {
    column_of.clear();
    for (Var v : part->variables) {
      const int kept = place(keep, v);
      column_of.push_back(place(fixed, v) >= 0 ? -1 : kept >= 0 ? first_kept + kept : place(all, v));
    }
    for (const Bits& old : part->rows) {
      Bits& row = rows.emplace_back(columns);
      for (int c = old.next(); c >= 0; c = old.next(c + 1)) {
        if (column_of[c] >= 0) row.flip(column_of[c]);
      }
    }
  }
  Checks checks{keep, {}};
  const std::vector<Bits> by_pivot = echelon(std::move(rows), columns, meter);
  for (const Bits& old : std::span(by_pivot).subspan(first_kept)) {
    if (!old.words()) continue;
    Bits& row = checks.rows.emplace_back(keep.size());
    for (int c = old.next(); c >= 0; c = old.next(c + 1)) row.flip(c - first_kept);
  }
  return checks;
}

Permutations Checks::generators() const {
  Permutations flips;
  Meter unwatched;
  null_space(rows, length(variables), unwatched, [&](const std::vector<int>& members) {
    std::vector<Permutation::Move> moves;
    for (int c : members) moves.push_back({positive(variables[c]), negative(variables[c])});
    flips.emplace_back(std::move(moves));
  });
  return flips;
}

std::vector<Var> Checks::bound_variables() const {
  Clause bound;
  for (const Bits& row : rows) {
    for (int c = row.next(); c >= 0; c = row.next(c + 1)) bound.push_back(positive(variables[c]));
  }
  return variables_of(bound);
}

}  // namespace zap
