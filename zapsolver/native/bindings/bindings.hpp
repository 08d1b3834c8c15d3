// What the files that bind this module share. Python's literals are signed, and its variables start at 1.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "zapsolver/native/groups/group.hpp"

namespace zap {

namespace nb = nanobind;

using Signed = std::vector<int>;

// What a zapsolver.Group holds.
struct GroupHandle {
  GroupPtr group;
};

inline Lit from_python(int l) {
  ASSERT(l != 0);
  return l > 0 ? positive(l - 1) : negative(-l - 1);
}
inline int to_python(Lit l) { return is_negative(l) ? -variable(l) - 1 : variable(l) + 1; }

template <class Item>
std::vector<Item> from_python(std::vector<Item> items) {
  for (Item& item : items) item = from_python(std::move(item));
  return items;
}
template <class Item>
std::vector<Item> to_python(std::vector<Item> items) {
  for (Item& item : items) item = to_python(std::move(item));
  return items;
}

inline void check_signals() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

// A meter that lets Ctrl-C through.
struct Interruptible : Meter {
  Interruptible() { poll = check_signals; }
  Meter& get() { return *this; }
};

void bind_groups(nb::module_& module);
void bind_procedures(nb::module_& module);
void bind_solver(nb::module_& module);

}  // namespace zap
