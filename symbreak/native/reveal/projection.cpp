#include "projection.hpp"

#include "schedule.hpp"

namespace symbreak {
namespace {

// Gives each auxiliary a value under 64 random assignments, from the boundary up, and returns their order.
std::vector<Var> simulate(const Module& module, Diagrams& d) {
  Schedule schedule(module);
  std::vector<uint64_t> values(module.variables.size());
  // About how many inputs it takes to force each auxiliary. A counter's higher digits must be quantified
  // first.
  std::vector<int> layers(values.size()), efforts(values.size(), 1);
  for (Var v = 0; v < module.boundary; ++v) values[v] = mix(v, v);
  auto forced = [&](Lit l) {
    uint64_t any = 0;
    for (int c : schedule.ready(l)) {
      uint64_t all = ~uint64_t{0};
      for (Lit m : module.clauses[c]) {
        if (m != l) all &= is_negative(m) ? values[variable(m)] : ~values[variable(m)];
      }
      any |= all;
    }
    return any;
  };
  for (int layer = 1; !schedule.finished();) {
    Var v = schedule.next();
    const bool stuck = v < 0;
    d.spend(stuck ? module.clauses.total() : 1);
    if (stuck) v = schedule.best_choice();
    const bool is_low = stuck ? schedule.ready(positive(v)).size() < schedule.ready(negative(v)).size()
                              : !schedule.complete(positive(v));
    const Lit l = negated_if(is_low, positive(v));
    if (!stuck && !schedule.complete(l) && ~(forced(l) | forced(negation(l)))) continue;
    values[v] = is_negative(l) ? ~forced(l) : forced(l);
    efforts[v] = schedule.ready(l).empty() ? 1 : module.boundary;
    for (int c : schedule.ready(l)) {
      int effort = 0;
      for (Lit m : module.clauses[c]) {
        if (m == l) continue;
        effort += efforts[variable(m)];
      }
      efforts[v] = std::min(efforts[v], effort);
    }
    // A layer ends where an auxiliary needs one of its own.
    const bool needs_layer = std::ranges::any_of(schedule.ready(l), [&](int c) {
      return std::ranges::any_of(module.clauses[c], [&](Lit m) { return layers[variable(m)] == layer; });
    });
    layers[v] = layer += needs_layer || stuck;
    schedule.take(v);
  }
  std::vector<Var> order(values.size() - module.boundary);
  std::iota(order.begin(), order.end(), module.boundary);
  std::ranges::sort(order, {},
                    [&](Var v) { return std::tuple(schedule.height(v), layers[v], efforts[v], v); });
  return order;
}

// Quantifies the auxiliaries from the last in the order to the first. They lie above the boundary in that
// order.
Function quantify(const Module& module, const std::vector<Var>& order, Diagrams& d) {
  std::vector<Function> values(module.variables.size());
  for (Var v = 0; v < module.boundary; ++v) values[v] = d.variable(module.boundary - 1 - v);
  for (int i = 0; i < length(order); ++i) values[order[i]] = d.variable(module.boundary + i);
  // By the highest auxiliary, after those without any.
  std::vector<std::vector<Function>> buckets(order.size() + 1);
  auto put = [&](Function f) { buckets[std::max(0, d.level(f) + 1 - module.boundary)].push_back(f); };
  for (int c = 0; c < module.clauses.size(); ++c) {
    std::vector<Function> parts;
    for (Lit l : module.clauses[c]) parts.push_back(values[variable(l)] ^ !is_negative(l));
    put(complement(d.all_of(parts)));
  }
  // Diagrams that explode do so within a few steps, so none may take far more than its share of the work.
  const int64_t allowed = d.allowed(), most = (allowed - d.work()) / std::max(1, length(order) / 32);
  for (int i = length(order); i > 0; --i) {
    d.allow(std::min(allowed, d.work() + most));
    const Level level = module.boundary + i - 1;
    const Function f = d.all_of(buckets[i]);
    put(d.either(d.branch(f, level, false), d.branch(f, level, true)));
  }
  d.allow(allowed);
  ASSERT(std::ranges::all_of(buckets[0], [&](Function f) { return d.level(f) < module.boundary; }));
  return d.all_of(buckets[0]);
}

// Renumbers the boundary so that variables that are near in the module get near levels.
void order_boundary(Module& module, Diagrams& diagrams) {
  const int count = length(module.variables);
  const Lists with = module.clauses.transposed(2 * count);
  std::vector<int> places(count, -1);
  Marks seen(count), visited(module.clauses.size());
  std::vector<Var> queue;
  // Breadth first through auxiliaries, to the first or the last variable of the boundary that has no place.
  auto search = [&](Var start, bool nearest) {
    seen.clear();
    visited.clear();
    seen.insert(start);
    queue.assign(1, start);
    Var found = -1;
    for (size_t i = 0; i < queue.size(); ++i) {
      for (int c : std::span(with[positive(queue[i])].begin(), with[negative(queue[i])].end())) {
        if (!visited.insert(c)) continue;
        for (Lit l : module.clauses[c]) {
          const Var v = variable(l);
          if (!seen.insert(v)) continue;
          if (v >= module.boundary) queue.push_back(v);
          if (v < module.boundary && places[v] < 0) found = v;
          if (nearest && found >= 0) return found;
        }
      }
      if (i % 4 == 3) diagrams.spend(1);
    }
    return found;
  };
  Var v = module.boundary ? std::max(0, search(0, false)) : 0;
  for (int place = 0; place < module.boundary; ++place) {
    if (v < 0) v = static_cast<Var>(std::ranges::find(places, -1) - places.begin());
    places[v] = place;
    if (place + 1 < module.boundary) v = search(v, true);
  }
  std::iota(places.begin() + module.boundary, places.end(), module.boundary);

  Module ordered{{}, module.boundary, module.variables};
  for (Var old = 0; old < count; ++old) ordered.variables[places[old]] = module.variables[old];
  std::vector<Lit> clause;
  for (int c = 0; c < module.clauses.size(); ++c) {
    clause.clear();
    for (Lit l : module.clauses[c])
      clause.push_back(negated_if(is_negative(l), positive(places[variable(l)])));
    ordered.clauses.add(clause);
  }
  module = std::move(ordered);
}

}  // namespace

Projection project_by_quantifying(Module module, Diagrams& diagrams) {
  order_boundary(module, diagrams);
  return {quantify(module, simulate(module, diagrams), diagrams),
          {module.variables.rend() - module.boundary, module.variables.rend()},
          {}};
}

}  // namespace symbreak
