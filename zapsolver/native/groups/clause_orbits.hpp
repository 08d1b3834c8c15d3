// Splits a formula into the orbits of its clauses.
#pragma once

#include "group.hpp"
#include "symbreak/native/formula/formula.hpp"

namespace zap {

// Calls `take` with the clauses of each orbit. The group consists of symmetries of the formula.
void for_each_orbit(const symbreak::Formula& formula, const Group& group, Meter& meter,
                    const std::function<void(const std::vector<Clause>&)>& take);

}  // namespace zap
