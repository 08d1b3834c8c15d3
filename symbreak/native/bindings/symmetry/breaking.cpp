#include "bindings.hpp"
#include "symbreak/native/breaking/binary_clauses.hpp"
#include "symbreak/native/breaking/flip_fixing.hpp"
#include "symbreak/native/breaking/lex_leader.hpp"
#include "symbreak/native/breaking/orbit_fixing.hpp"
#include "symbreak/native/breaking/orbitope.hpp"
#include "symbreak/native/breaking/order.hpp"
#include "symbreak/native/breaking/own.hpp"
#include "symbreak/native/simplify/pairs.hpp"
#include "symbreak/native/simplify/subsumption.hpp"

namespace symbreak {

void bind_breaking(nb::module_& m) {
  using Literals = const std::vector<Lit>&;
  nb::class_<Additions>(m, "Additions")
      .def(nb::init<const Formula&>(), nb::keep_alive<1, 2>())
      .def("top", &Additions::top)
      .def("take", &Additions::take);
  nb::class_<LexLeader>(m, "LexLeader")
      .def(nb::init<Additions&, Literals, Literals, Literals>(), nb::keep_alive<1, 2>())
      .def("add", &LexLeader::add)
      .def("bits", &LexLeader::bits, nb::rv_policy::copy)
      .def("permutations", &LexLeader::permutations, nb::rv_policy::copy);
  nb::class_<Inferences>(m, "Inferences")
      .def(nb::init<>())
      .def_ro("rows", &Inferences::rows)
      .def("__len__", [](const Inferences& each) { return each.rows.size(); })
      .def("__getstate__", [](const Inferences& each) { return std::tuple(each.rows); })
      .def("__setstate__",
           [](Inferences* self, const std::tuple<Cnf>& state) { new (self) Inferences{std::get<0>(state)}; });
  nb::class_<InferenceLog>(m, "InferenceLog")
      .def(
          "__init__",
          [](InferenceLog* self, const Formula& f, bool enabled) {
            new (self) InferenceLog(f.numbering(), enabled);
          },
          nb::keep_alive<1, 2>())
      .def("inferences", &InferenceLog::inferences, nb::rv_policy::copy);
  nb::class_<Assignment>(m, "Assignment")
      .def(nb::init<const Formula&, bool>(), nb::keep_alive<1, 2>(), Unlocked())
      .def_prop_ro("trail", &Assignment::trail)
      .def_prop_ro("refuted", &Assignment::refuted)
      .def_prop_ro("log", &Assignment::log, nb::rv_policy::reference_internal)
      .def("assume_all", &Assignment::assume_all)
      .def("fix_flips", &fix_flips, Unlocked())
      .def("fix_pure_literals", &Assignment::fix_pure_literals, Unlocked())
      .def("residual", &Assignment::residual, Unlocked());
  nb::class_<Orbitope>(m, "Orbitope")
      .def(nb::init<Assignment&, const Factor&>(), nb::keep_alive<1, 2>())
      .def("is_free", &Orbitope::is_free)
      .def("is_undisturbed", &Orbitope::is_undisturbed)
      .def("find_clique", &Orbitope::find_clique, Unlocked())
      .def("covers", &Orbitope::covers, Unlocked())
      .def("starts_with_gates", &Orbitope::starts_with_gates)
      .def("leading", &Orbitope::leading)
      .def("fix_clique", &Orbitope::fix_clique, Unlocked())
      .def("fix_triangle", &Orbitope::fix_triangle);
  m.def("is_plain_gate", &is_plain_gate);
  m.def("layers_of_gates", &layers_of_gates, Unlocked());
  m.def("with_pairs", &with_pairs, Unlocked());
  m.def("without_subsumed", &without_subsumed, Unlocked());
  m.def("fix_orbits", &fix_orbits, Unlocked());
  nb::class_<Ordering>(m, "Ordering").def_ro("own", &Ordering::own).def_ro("gates", &Ordering::gates);
  m.def("is_unrolled", &is_unrolled, Unlocked());
  m.def("choose_order", &choose_order, Unlocked());
  m.def("add_binary_clauses", &add_binary_clauses, Unlocked());
}

}  // namespace symbreak
