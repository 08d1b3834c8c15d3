// Orbits that are listed in full: of literals, and of clauses that have few instances.
#pragma once

#include "group.hpp"

namespace zap {

// The images of the literals, ascending.
Clause closure(std::span<const Lit> literals, const Group& group);

// The instances of an augmented clause, each sorted and the clause itself first, unless there are more than
// `limit`.
std::optional<std::vector<Clause>> instances(Clause clause, const Group& group, size_t limit, Meter& meter);

// The same, but quick to give up where the kind of group shows that there are too many.
std::optional<std::vector<Clause>> few_instances(const Clause& clause, const Group& group, size_t limit,
                                                 Meter& meter);

}  // namespace zap
