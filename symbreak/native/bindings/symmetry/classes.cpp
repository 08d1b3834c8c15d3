#include "bindings.hpp"
#include "symbreak/native/classes/leaders.hpp"

namespace symbreak {

void bind_classes(nb::module_& m) {
  nb::class_<Leaders>(m, "Leaders")
      .def(nb::init<int, const Permutations&, std::optional<double>>(), "variables"_a, "generators"_a,
           "log2_order"_a.none())
      .def("contains", &Leaders::contains)
      .def("orbit_sizes", &Leaders::orbit_sizes)
      .def("refute", &Leaders::refute)
      .def("stabiliser_sizes", &Leaders::stabiliser_sizes)
      .def("work", &Leaders::work);
}

}  // namespace symbreak
