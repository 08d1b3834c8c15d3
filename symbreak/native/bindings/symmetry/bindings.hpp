// What the files that bind this module share.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

namespace symbreak {

namespace nb = nanobind;
using namespace nb::literals;

// Lets the progress line move during a long call.
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

void bind_detection(nb::module_& module);
void bind_revealing(nb::module_& module);
void bind_breaking(nb::module_& module);
void bind_leaders(nb::module_& module);
void bind_proofs(nb::module_& module);
void bind_relaxation(nb::module_& module);

}  // namespace symbreak
