// The module symbreak.native.problems. Its documentation is in problems.pyi.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lists.hpp"
#include "symbreak/native/files/format.hpp"
#include "symbreak/native/files/reader.hpp"
#include "symbreak/native/formula/cnf.hpp"
#include "symbreak/native/formula/model.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace symbreak;

namespace {

nb::bytes to_bytes(const std::string& text) { return nb::bytes(text.data(), text.size()); }

void construct(Cnf* self, nb::handle clauses, nb::handle variables) {
  new (self) Cnf(from_iterables(clauses, variables));
}

nb::list slice(const Cnf& cnf, Py_ssize_t start, std::optional<Py_ssize_t> stop) {
  const auto size = static_cast<Py_ssize_t>(cnf.size());
  Py_ssize_t end = stop.value_or(size);
  PySlice_AdjustIndices(size, &start, &end, 1);
  return to_lists(cnf, static_cast<size_t>(start), static_cast<size_t>(end));
}

nb::tuple finish(Reader& reader) {
  Dimacs file = reader.finish();
  return nb::make_tuple(std::move(file.cnf), to_bytes(file.comments), file.warnings, file.projected);
}

nb::tuple format_chunk(const Cnf& cnf, size_t start) {
  std::string text;
  const size_t next = format_clauses(cnf, start, text);
  return nb::make_tuple(to_bytes(text), next);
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
      .def("clauses", slice, "start"_a = 0, "stop"_a = nb::none())
      .def("first_falsified", first_falsified, "model"_a);

  nb::class_<Reader>(m, "Reader")
      .def(nb::init<>())
      .def(
          "feed", [](Reader& reader, nb::bytes chunk) { reader.feed({chunk.c_str(), chunk.size()}); },
          "chunk"_a)
      .def("finish", finish);

  m.def("format_clauses", format_chunk, "cnf"_a, "start"_a);
}
