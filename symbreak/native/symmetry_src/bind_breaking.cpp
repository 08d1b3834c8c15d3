#include "bindings.hpp"
#include "cuts.hpp"
#include "lex_leader.hpp"
#include "order.hpp"

namespace symbreak {

void bind_breaking(nb::module_& m) {
  using Literals = const std::vector<Lit>&;
  nb::class_<Additions>(m, "Additions")
      .def(nb::init<const Formula&>(), nb::keep_alive<1, 2>())
      .def("add_units", &Additions::add_units)
      .def("cnf", &Additions::cnf, nb::rv_policy::copy);
  nb::class_<LexLeader>(m, "LexLeader")
      .def(nb::init<Additions&, Literals, Literals>(), nb::keep_alive<1, 2>())
      .def("add", &LexLeader::add);
  m.def("choose_order", &choose_order, Unlocked());
  m.def("add_cuts", &add_cuts, Unlocked());
}

}  // namespace symbreak
