// Python's lists of clauses and of terms to the parts of a problem, and back.
#pragma once

#include <nanobind/nanobind.h>

#include "symbreak/native/formula/problem.hpp"

namespace symbreak {

// Throws ValueError with the index of the clause and the cause.
Cnf from_iterables(nanobind::handle clauses, nanobind::handle variables);

nanobind::list to_lists(const Cnf& cnf, size_t start, size_t stop);

Sums sums_from(nanobind::handle rows);
nanobind::list to_lists(const Sums& sums, size_t start, size_t stop);

Costs costs_from(nanobind::handle terms, bool maximise);
nanobind::list to_lists(const Costs& costs, size_t start, size_t stop);

nanobind::object to_python(const Integer& number);

}  // namespace symbreak
