#include "bindings.hpp"
#include "symbreak/native/relaxation/neighbourhoods.hpp"
#include "symbreak/native/relaxation/quotient.hpp"

namespace symbreak {

void bind_relaxation(nb::module_& m) {
  nb::class_<Quotient>(m, "Quotient")
      .def(
          "__init__",
          [](Quotient* self, const Formula& formula, bool costs, Budget& budget) {
            new (self) Quotient(inequalities_of(formula, costs, budget));
          },
          Unlocked())
      .def_prop_ro("unknowns", [](const Quotient& q) { return q.cells().size(); })
      .def_prop_ro("nonzeros", &Quotient::nonzeros)
      .def_prop_ro("has_costs", [](const Quotient& q) { return !q.inequalities().costs.empty(); })
      .def("cells", &Quotient::cells)
      .def("costs", &Quotient::costs)
      .def("constant", &Quotient::constant)
      .def("seems_feasible", &Quotient::seems_feasible, Unlocked())
      .def("rows",
           [](const Quotient& q) {
             nb::list rows;
             for (const Quotient::Row& row : q.rows()) rows.append(nb::make_tuple(row.terms, row.bound));
             return rows;
           })
      .def("origin", [](const Quotient& q,
                        int row) { return std::pair(q.rows().at(row).groups, q.rows()[row].divisor); })
      .def("inequality", [](const Quotient& q, int row) {
        const Inequalities& all = q.inequalities();
        std::vector<std::pair<int64_t, Lit>> terms;
        for (uint32_t i : all.places(row)) terms.emplace_back(all.weights[i], all.literals[i]);
        return std::tuple(terms, all.bounds[row], all.origins[row]);
      });
  nb::class_<Neighbourhoods>(m, "Neighbourhoods")
      .def(nb::init<const Formula&, Budget&>(), nb::keep_alive<1, 2>())
      .def("set_model", &Neighbourhoods::set_model)
      .def("kept", &Neighbourhoods::kept);
}

}  // namespace symbreak
