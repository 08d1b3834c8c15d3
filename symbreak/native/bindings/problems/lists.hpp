// Python's lists of clauses to a Cnf, and back.
#pragma once

#include <nanobind/nanobind.h>

#include "symbreak/native/formula/cnf.hpp"

namespace symbreak {

// Throws ValueError with the index of the clause and the cause.
Cnf from_iterables(nanobind::handle clauses, nanobind::handle variables);

nanobind::list to_lists(const Cnf& cnf, size_t start, size_t stop);

}  // namespace symbreak
