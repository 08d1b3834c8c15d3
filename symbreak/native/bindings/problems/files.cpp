#include "files.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "lists.hpp"
#include "symbreak/native/files/completion.hpp"
#include "symbreak/native/files/format.hpp"
#include "symbreak/native/files/opb_reader.hpp"
#include "symbreak/native/files/reader.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symbreak {
namespace {

nb::bytes to_bytes(const std::string& text) { return nb::bytes(text.data(), text.size()); }

template <class AnyReader>
void feed_chunk(AnyReader& reader, nb::bytes chunk) {
  reader.feed({chunk.c_str(), chunk.size()});
}

template <class AnyReader>
nb::tuple finish_file(AnyReader& reader) {
  constexpr const char* kFormats[] = {"DIMACS", "KNF", "cnf+", "WCNF", "wcnf+", "iCNF", "OPB"};
  Parsed file = reader.finish();
  return nb::make_tuple(
      nb::make_tuple(std::move(file.cnf), std::move(file.sums), std::move(file.parities),
                     std::move(file.costs)),
      nb::make_tuple(kFormats[static_cast<int>(file.format)], to_bytes(file.comments), file.has_header,
                     file.has_sizes, file.top ? to_python(*file.top) : nb::none(), std::move(file.names),
                     file.products, file.declared, std::move(file.clause_labels), std::move(file.sum_labels)),
      to_bytes(file.later_comments), file.warnings, file.calls);
}

nb::tuple complete_aspif(nb::bytes text) {
  const Program program = read_aspif({text.c_str(), text.size()});
  Completion made = complete(program);
  nb::list shown;
  for (const auto& [atom, name] : program.shown) {
    shown.append(nb::make_tuple(atom, nb::bytes(name.data(), name.size())));
  }
  return nb::make_tuple(std::move(made.cnf), std::move(made.sums), std::move(made.costs), program.end,
                        nb::make_tuple(program.atoms, program.heads.size(), std::move(made.definitions),
                                       made.frozen, made.idle, made.has_loops, shown));
}

template <class Print>
nb::tuple chunk_of(Print print) {
  std::string text;
  const size_t next = print(text);
  return nb::make_tuple(to_bytes(text), next);
}

template <class Part>
void bind_opb_part(nb::module_& m) {
  m.def(
      "format_opb",
      [](const Part& part, size_t start, const Names& names, const Labels& labels) {
        return chunk_of([&](std::string& text) { return format_opb(part, start, names, labels, text); });
      },
      "part"_a, "start"_a, "names"_a, "labels"_a);
}

template <class... Parts>
void bind_row_sums(nb::module_& m) {
  (m.def(
       "greatest_row_sum", [](const Parts& part) { return to_python(greatest_row_sum(part)); }, "part"_a),
   ...);
}

}  // namespace

void bind_files(nb::module_& m) {
  nb::class_<Names>(m, "Names")
      .def(nb::init<>())
      .def_ro("first", &Names::first)
      .def_prop_ro("others", [](const Names& names) {
        std::vector<nb::bytes> all;
        for (const std::string& name : names.others) all.push_back(to_bytes(name));
        return all;
      });
  nb::class_<Labels>(m, "Labels").def(nb::init<>()).def("__eq__", [](const Labels& a, const Labels& b) {
    return a.by_row == b.by_row;
  });

  nb::class_<Reader>(m, "Reader")
      .def(nb::init<bool, Keywords>(), "named_wcnf"_a, "keywords"_a)
      .def("feed", feed_chunk<Reader>, "chunk"_a)
      .def("finish", finish_file<Reader>);
  nb::class_<OpbReader>(m, "OpbReader")
      .def(nb::init<Keywords>(), "keywords"_a)
      .def("feed", feed_chunk<OpbReader>, "chunk"_a)
      .def("finish", finish_file<OpbReader>);
  m.def("complete_aspif", complete_aspif, "text"_a);

  m.def(
      "format_clauses",
      [](const Cnf& cnf, size_t start, const std::string& lead) {
        return chunk_of([&](std::string& text) { return format_clauses(cnf, start, lead, text); });
      },
      "cnf"_a, "start"_a, "lead"_a = "");
  m.def(
      "format_soft_clauses",
      [](const Costs& costs, size_t start) {
        return chunk_of([&](std::string& text) { return format_soft_clauses(costs, start, text); });
      },
      "costs"_a, "start"_a);
  m.def(
      "format_knf",
      [](const Sums& sums, size_t start) {
        return chunk_of([&](std::string& text) { return format_knf(sums, start, text); });
      },
      "sums"_a, "start"_a);
  m.def(
      "format_cnf_plus",
      [](const Sums& sums, size_t start, const std::string& lead) {
        return chunk_of([&](std::string& text) { return format_cnf_plus(sums, start, lead, text); });
      },
      "sums"_a, "start"_a, "lead"_a = "");
  bind_opb_part<Cnf>(m);
  bind_opb_part<Sums>(m);
  bind_row_sums<Cnf, Sums, Costs>(m);
  m.def("format_opb_parities", [](const Cnf& parities, size_t start, const Names& names) {
    return chunk_of([&](std::string& text) { return format_opb_parities(parities, start, names, text); });
  });
  m.def("format_opb_objective", [](const Costs& costs, size_t start, const Names& names) {
    return chunk_of([&](std::string& text) { return format_opb_objective(costs, start, names, text); });
  });
  m.def(
      "count_equations", [](const Sums& sums) { return std::ranges::count(sums.relations, Relation::equal); },
      "sums"_a);
}

}  // namespace symbreak
