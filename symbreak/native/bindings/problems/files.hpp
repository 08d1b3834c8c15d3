// The readers and writers of the module symbreak.native.problems.
#pragma once

#include <nanobind/nanobind.h>

namespace symbreak {

void bind_files(nanobind::module_& m);

}  // namespace symbreak
