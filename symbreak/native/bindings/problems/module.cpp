// The module symbreak.native.problems. Its documentation is in problems.pyi.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "files.hpp"
#include "heap.hpp"
#include "lists.hpp"
#include "symbreak/native/formula/cnf.hpp"
#include "symbreak/native/formula/model.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace symbreak;

namespace {

using Literals = const std::vector<int32_t>&;

void construct(Cnf* self, nb::handle clauses, nb::handle variables) {
  new (self) Cnf(from_iterables(clauses, variables));
}

template <class Part>
nb::list slice(const Part& part, Py_ssize_t start, std::optional<Py_ssize_t> stop) {
  const auto size = static_cast<Py_ssize_t>(part.size());
  Py_ssize_t end = stop.value_or(size);
  PySlice_AdjustIndices(size, &start, &end, 1);
  return to_lists(part, static_cast<size_t>(start), static_cast<size_t>(end));
}

template <class Item>
nb::bytes bytes_of(const std::vector<Item>& items) {
  return nb::bytes(items.data(), items.size() * sizeof(Item));
}

template <class Item>
std::vector<Item> items_of(nb::handle state) {
  const auto bytes = nb::cast<nb::bytes>(state);
  const auto* first = static_cast<const Item*>(bytes.data());
  return {first, first + bytes.size() / sizeof(Item)};
}

Cnf joined(const std::vector<const Cnf*>& parts) {
  Cnf all;
  for (const Cnf* part : parts) {
    all.variables = std::max(all.variables, part->variables);
    for (size_t i = 0; i < part->size(); ++i) all.add((*part)[i]);
  }
  return all;
}

}  // namespace

NB_MODULE(problems, m) {
  // A traceback that holds a formula at exit is no leak worth a message to the user.
  nb::set_leak_warnings(false);
  m.attr("MAX_VARIABLE") = kMaxVariable;

  nb::class_<Cnf>(m, "Cnf")
      .def("__init__", construct, "clauses"_a.none() = nb::tuple(), "variables"_a.none() = 0)
      .def_ro("variables", &Cnf::variables)
      .def_prop_ro("literal_count", [](const Cnf& cnf) { return cnf.literals.size(); })
      .def("__len__", &Cnf::size)
      .def("__getstate__",
           [](const Cnf& cnf) {
             return nb::make_tuple(cnf.variables, bytes_of(cnf.literals), bytes_of(cnf.starts));
           })
      .def("__setstate__",
           [](Cnf* self, nb::tuple state) {
             new (self)
                 Cnf{nb::cast<int32_t>(state[0]), items_of<int32_t>(state[1]), items_of<uint32_t>(state[2])};
           })
      .def_static("joined", joined, "parts"_a)
      .def("clauses", slice<Cnf>, "start"_a = 0, "stop"_a = nb::none())
      .def(
          "first_falsified", [](const Cnf& cnf, Literals model) { return first_falsified(cnf, model); },
          "model"_a)
      .def("first_even", [](const Cnf& cnf, Literals model) { return first_even(cnf, model); }, "model"_a);

  nb::class_<Sums>(m, "Sums")
      .def(
          "__init__", [](Sums* self, nb::handle rows) { new (self) Sums(sums_from(rows)); },
          "rows"_a.none() = nb::tuple())
      .def_prop_ro("variables", [](const Sums& sums) { return sums.rows.variables; })
      .def("__len__", &Sums::size)
      .def("__reduce__",
           [](const Sums& sums) {
             return nb::make_tuple(nb::type<Sums>(), nb::make_tuple(slice(sums, 0, {})));
           })
      .def("rows", slice<Sums>, "start"_a = 0, "stop"_a = nb::none())
      .def(
          "first_falsified", [](const Sums& sums, Literals model) { return first_falsified(sums, model); },
          "model"_a);

  nb::class_<Costs>(m, "Costs")
      .def(
          "__init__",
          [](Costs* self, nb::handle terms, bool maximise) { new (self) Costs(costs_from(terms, maximise)); },
          "terms"_a.none() = nb::tuple(), "maximise"_a = false)
      .def_prop_ro("variables", [](const Costs& costs) { return costs.clauses.variables; })
      .def_ro("maximise", &Costs::maximise)
      .def("__len__", &Costs::size)
      .def("__reduce__",
           [](const Costs& costs) {
             return nb::make_tuple(nb::type<Costs>(), nb::make_tuple(slice(costs, 0, {}), costs.maximise));
           })
      .def("terms", slice<Costs>, "start"_a = 0, "stop"_a = nb::none())
      .def(
          "value", [](const Costs& costs, Literals model) { return to_python(value(costs, model)); },
          "model"_a);

  m.def("tune_heap", &tune_heap);
  bind_files(m);
}
