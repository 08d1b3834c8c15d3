#include "cubes.hpp"

#include "symbreak/native/simplify/assignment.hpp"

namespace symbreak {
namespace {

constexpr int64_t kWorkPerCube = 100'000;
// Where nearly all parts are dropped at once, splitting would do the solver's work, and more slowly.
constexpr int kTriesPerCube = 50;

using Cube = std::vector<int32_t>;

class CubeSplitter {
 public:
  CubeSplitter(const Formula& formula, Leaders& leaders, const Cube& order, int moved)
      : numbering_(formula.numbering()),
        leaders_(leaders),
        order_(order),
        moved_(moved),
        assignment_(formula, false),
        root_(assignment_.trail().size()) {}

  // Returns false if the cube holds no leader. Otherwise `next` is the first open literal of the order, or 0.
  bool look_at(const Cube& cube, int32_t& next) {
    if (!assume(cube)) return false;
    std::vector<Lit> codes;
    next = 0;
    for (Var v = 0; v < length(order_); ++v) {
      const int value = value_of(order_[v], cube);
      if (value == 0 && next == 0) next = order_[v];
      if (value != 0 && v < moved_) codes.push_back(negated_if(value < 0, positive(v)));
    }
    return !leaders_.refute(codes, kWorkPerCube, false);
  }

 private:
  // What it has in common with the last cube stays assumed.
  bool assume(const Cube& cube) {
    const size_t common = std::ranges::mismatch(cube, assumed_).in1 - cube.begin();
    assumed_.resize(common);
    sizes_.resize(common);
    assignment_.backtrack(common ? sizes_.back() : root_);
    for (int32_t dimacs : std::span(cube).subspan(common)) {
      const Lit l = numbering_.literal(dimacs);
      if (assignment_.refuted() ||
          (l >= 0 && !assignment_.is_true(l) && (assignment_.is_false(l) || !assignment_.assume(l))))
        return false;
      assumed_.push_back(dimacs);
      sizes_.push_back(assignment_.trail().size());
    }
    return !assignment_.refuted();
  }

  int value_of(int32_t dimacs, const Cube& cube) const {
    const Lit l = numbering_.literal(dimacs);
    if (l >= 0) return assignment_.is_true(l) - assignment_.is_false(l);
    return static_cast<int>(std::ranges::count(cube, dimacs) - std::ranges::count(cube, -dimacs));
  }

  const Numbering& numbering_;
  Leaders& leaders_;
  const Cube& order_;
  int moved_;
  Assignment assignment_;
  size_t root_;
  Cube assumed_;
  std::vector<size_t> sizes_;  // of the trail after each of those
};

}  // namespace

std::vector<Cube> split_cube(const Formula& formula, Leaders& leaders, const Cube& order, int moved,
                             const Cube& cube, int count) {
  CubeSplitter splitter(formula, leaders, order, moved);
  struct Part {
    Cube cube;
    int32_t next;
  };
  std::vector<Part> parts, longer;
  int tries = 0;
  auto add = [&](Cube literals) {
    ++tries;
    if (int32_t next; splitter.look_at(literals, next)) longer.push_back({std::move(literals), next});
  };
  add(cube);
  parts = std::exchange(longer, {});
  auto is_open = [](const Part& part) { return part.next != 0; };
  while (length(parts) < count && tries < kTriesPerCube * count && std::ranges::any_of(parts, is_open)) {
    for (Part& part : parts) {
      if (!is_open(part)) {
        longer.push_back(std::move(part));
        continue;
      }
      part.cube.push_back(part.next);
      add(part.cube);
      part.cube.back() = -part.next;
      add(part.cube);
    }
    parts = std::exchange(longer, {});
  }
  std::vector<Cube> cubes;
  for (Part& part : parts) cubes.push_back(std::move(part.cube));
  return cubes;
}

}  // namespace symbreak
