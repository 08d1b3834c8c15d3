#include "bindings.hpp"
#include "symbreak/native/breaking/binary_clauses.hpp"
#include "symbreak/native/breaking/flip_fixing.hpp"
#include "symbreak/native/breaking/lex_leader.hpp"
#include "symbreak/native/breaking/orbit_fixing.hpp"
#include "symbreak/native/breaking/orbitope.hpp"
#include "symbreak/native/breaking/order.hpp"
#include "symbreak/native/breaking/pairs.hpp"
#include "symbreak/native/breaking/subsumption.hpp"

namespace symbreak {

void bind_breaking(nb::module_& m) {
  using Literals = const std::vector<Lit>&;
  nb::class_<Additions>(m, "Additions")
      .def(nb::init<const Formula&>(), nb::keep_alive<1, 2>())
      .def("add_units", &Additions::add_units)
      .def("add_clauses", &Additions::add_clauses)
      .def("cnf", &Additions::cnf, nb::rv_policy::copy);
  nb::class_<LexLeader>(m, "LexLeader")
      .def(nb::init<Additions&, Literals, Literals>(), nb::keep_alive<1, 2>())
      .def("add", &LexLeader::add);
  nb::class_<Proof>(m, "Proof")
      .def(
          "__init__",
          [](Proof* self, const Formula& f, bool enabled) { new (self) Proof(f.numbering(), enabled); },
          nb::keep_alive<1, 2>())
      .def("text", [](const Proof& proof) { return nb::bytes(proof.text().data(), proof.text().size()); });
  nb::class_<Assignment>(m, "Assignment")
      .def(nb::init<const Formula&, bool>(), nb::keep_alive<1, 2>(), Unlocked())
      .def_prop_ro("trail", &Assignment::trail)
      .def_prop_ro("refuted", &Assignment::refuted)
      .def_prop_ro("proof", &Assignment::proof, nb::rv_policy::reference_internal)
      .def("fix_flips", &fix_flips, Unlocked())
      .def("fix_pure_literals", &Assignment::fix_pure_literals, Unlocked())
      .def("residual", &Assignment::residual, Unlocked());
  nb::class_<Orbitope>(m, "Orbitope")
      .def(nb::init<Assignment&, const Factor&>(), nb::keep_alive<1, 2>())
      .def("is_free", &Orbitope::is_free)
      .def("is_undisturbed", &Orbitope::is_undisturbed)
      .def("find_clique", &Orbitope::find_clique, Unlocked())
      .def("covers", &Orbitope::covers, Unlocked())
      .def("leading", &Orbitope::leading)
      .def("fix_clique", &Orbitope::fix_clique, Unlocked())
      .def("fix_triangle", &Orbitope::fix_triangle);
  m.def("with_pairs", &with_pairs, Unlocked());
  m.def("without_subsumed", &without_subsumed, Unlocked());
  m.def("fix_orbits", &fix_orbits, Unlocked());
  m.def("choose_order", &choose_order, Unlocked());
  m.def("add_binary_clauses", &add_binary_clauses, Unlocked());
}

}  // namespace symbreak
