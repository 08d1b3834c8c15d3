// The operations on groups that users call, all by stabiliser chains unless the kind of group gives the
// answer.
#pragma once

#include "group.hpp"

namespace zap {

// Numbers whose product is the order.
std::vector<int> order_factors(const Group& group, Meter& meter);
bool contains(const Group& group, const Permutation& g, Meter& meter);
// The finest block system of an orbit that has the seed in one block.
std::vector<Clause> minimal_blocks(const Group& group, const Clause& seed);
GroupPtr point_stabiliser(const Group& group, const Clause& literals, Meter& meter);
GroupPtr set_stabiliser(const Group& group, const std::vector<Clause>& sets, Meter& meter);
GroupPtr intersection(const Group& one, const Group& other, Meter& meter);
// The group must keep the variables of the literals among themselves.
GroupPtr restriction(const Group& group, const Clause& literals, Meter& meter);
std::optional<Permutation> lift(const Group& group, const Permutation& g, const Clause& literals,
                                Meter& meter);

}  // namespace zap
