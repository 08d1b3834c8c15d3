#include "transporter.hpp"

#include "coset_transporter.hpp"
#include "flip_transporter.hpp"
#include "product_transporter.hpp"

namespace zap {

std::unique_ptr<Transporter> make_transporter(const Clause& clause, const GroupPtr& group, Context& context,
                                              Budget& budget) {
  ASSERT(has_distinct_variables(clause));
  if (clause.empty()) return std::make_unique<FlipTransporter>(clause, Group(), context);
  if (context.switches.fast_paths && group->young())
    return std::make_unique<ProductTransporter>(clause, group, context);
  if (context.switches.fast_paths && group->is_flips())
    return std::make_unique<FlipTransporter>(clause, *group, context);
  return std::make_unique<CosetTransporter>(clause, *group, context, budget);
}

// Going back along the trail, each literal is forbidden in turn, and allowed again if some side needs it.
void minimise_instances(std::span<Side> sides, std::span<const Lit> trail,
                        const std::function<bool(Lit)>& given, int64_t nodes, std::vector<uint8_t>& states,
                        Context& context, Budget& budget) {
  budget.spend(3 * trail.size() + states.size() / 16);
  std::ranges::fill(states, kTrue);
  for (Lit l : trail) states[negation(l)] = kFalse;
  for (Side& side : sides) {
    ASSERT(std::ranges::count(side.instance, side.pivot) == 1);
    states[side.pivot] = kFalse;
    std::ranges::sort(side.instance);
  }
  std::vector<std::pair<Side*, Clause>> better;
  for (auto latest = trail.rbegin(); latest != trail.rend() && !budget.exhausted(); ++latest) {
    const Lit l = negation(*latest);
    if (given(l) || std::ranges::count(sides, l, &Side::pivot)) continue;
    states[l] = kTrue;
    better.clear();
    for (Side& side : sides) {
      if (!std::ranges::binary_search(side.instance, l)) continue;
      std::optional<Clause> instance =
          side.transporter->transport({states, ++context.versions, 0, nodes}, side.pivot);
      if (!instance) {
        states[l] = kFalse;
        better.clear();
        break;
      }
      ASSERT(std::ranges::all_of(*instance, [&](Lit member) { return states[member] == kFalse; }));
      ASSERT(std::ranges::count(*instance, side.pivot) == 1);
      std::ranges::sort(*instance);
      better.emplace_back(&side, std::move(*instance));
    }
    for (auto& [side, instance] : better) side->instance = std::move(instance);
  }
  for (Side& side : sides)
    std::iter_swap(side.instance.begin(), std::ranges::find(side.instance, side.pivot));
}

}  // namespace zap
