#include <nanobind/stl/function.h>

#include "bindings.hpp"
#include "symbreak/native/breaking/cubes.hpp"
#include "symbreak/native/breaking/propagator.hpp"
#include "symbreak/native/breaking/pruning.hpp"
#include "symbreak/native/search/walk.hpp"

namespace symbreak {

void bind_leaders(nb::module_& m) {
  m.def("split_cube", &split_cube, Unlocked());
  m.def("on_order", &on_order);
  m.def("find_pruning", &find_pruning, Unlocked());
  nb::class_<Walk>(m, "Walk")
      .def(nb::init<const Formula&, uint64_t>(), Unlocked())
      .def("run", &Walk::run, Unlocked())
      .def("model", &Walk::model);
  nb::class_<Leaders>(m, "Leaders")
      .def(nb::init<int, const Permutations&, std::optional<double>>(), "variables"_a, "generators"_a,
           "log2_order"_a.none())
      .def("contains", &Leaders::contains)
      .def("orbit_sizes", &Leaders::orbit_sizes)
      .def("refute", &Leaders::refute)
      .def("stabiliser_sizes", &Leaders::stabiliser_sizes);
  // PySAT calls the methods up to `decide` by their names.
  nb::class_<Propagator>(m, "Propagator")
      .def(nb::init<Leaders&, std::vector<int>, int, Propagator::Judge>(), "leaders"_a, "literals"_a,
           "moved"_a, "judge"_a.none(), nb::keep_alive<1, 2>())
      .def("on_assignment",
           [](Propagator& self, int literal, int fixed) { self.on_assignment(literal, fixed); })
      .def("on_new_level", &Propagator::on_new_level)
      .def("on_backtrack", &Propagator::on_backtrack)
      .def("check_model", &Propagator::check_model)
      .def("add_clause", &Propagator::add_clause)
      .def("propagate", [](Propagator&) { return nb::list(); })
      .def("decide", [](Propagator&) { return 0; })
      .def("take_short_clauses", &Propagator::take_short_clauses)
      .def("keep_reasons", &Propagator::keep_reasons)
      .def("take_reasons", &Propagator::take_reasons)
      .def("queue", &Propagator::queue)
      .def("start_task", &Propagator::start_task)
      .def_prop_ro("has_stopped", &Propagator::has_stopped)
      .def_prop_ro("work", &Propagator::work)
      .def_prop_ro("clauses", &Propagator::clauses);
}

}  // namespace symbreak
