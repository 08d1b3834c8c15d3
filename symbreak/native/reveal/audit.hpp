// A second opinion on each module, for builds with assertions. It shares nothing with the decision diagrams.
#pragma once

#include "verifier.hpp"

namespace symbreak {

// Whether a plain search over the auxiliaries agrees with the constraints, on assignments to the boundary
// that lie on either side of where the constraints change their value. A search that takes long counts as
// agreeing.
bool passes_audit(const Verdict& verdict, std::span<const Var> boundary, const Clauses& clauses);

}  // namespace symbreak
