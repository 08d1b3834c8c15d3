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

std::vector<int32_t> used_variables(const Cnf& cnf) {
  std::vector<int32_t> used(cnf.literals.size());
  std::ranges::transform(cnf.literals, used.begin(), [](int32_t l) { return std::abs(l); });
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  return used;
}

Cnf shifted(Cnf cnf, int32_t above, int32_t by) {
  if (int64_t{cnf.variables} + by > INT32_MAX) throw std::overflow_error("too many variables");
  for (int32_t& l : cnf.literals) l += l > above ? by : l < -above ? -by : 0;
  cnf.variables += by;
  return cnf;
}

Cnf renamed(Cnf cnf, const std::vector<int32_t>& inputs, int32_t top) {
  const auto count = static_cast<int32_t>(inputs.size());
  for (int32_t& l : cnf.literals) {
    const int32_t v = std::abs(l);
    l = (v <= count ? inputs[v - 1] : top + (v - count)) * (l < 0 ? -1 : 1);
  }
  cnf.variables = top + std::max(0, cnf.variables - count);
  return cnf;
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
      .def("used_variables", used_variables)
      .def("shifted", shifted, "above"_a, "by"_a)
      .def("renamed", renamed, "inputs"_a, "top"_a)
      .def_static("joined", joined, "parts"_a)
      .def("clauses", slice<Cnf>, "start"_a = 0, "stop"_a = nb::none())
      .def(
          "first_falsified", [](const Cnf& cnf, Literals model) { return first_falsified(cnf, model); },
          "model"_a)
      .def("first_even", [](const Cnf& cnf, Literals model) { return first_even(cnf, model); }, "model"_a);

  nb::class_<Sums>(m, "Sums")
      .def("used_variables", [](const Sums& sums) { return used_variables(sums.rows); })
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
