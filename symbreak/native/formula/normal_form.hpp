// From a problem as it was written to a draft in the kernels' numbers.
#pragma once

#include "draft.hpp"
#include "numbering.hpp"

namespace symbreak {

// Repeated variables are combined, sums get one direction and positive weights, and costs are minimised.
Draft normal_form(const Problem& problem, const Numbering& numbering);

}  // namespace symbreak
