#include <nanobind/stl/string.h>

#include "bindings.hpp"
#include "symbreak/native/proofs/dsr.hpp"
#include "symbreak/native/proofs/lemmas.hpp"
#include "symbreak/native/proofs/lifter.hpp"

namespace symbreak {

void bind_proofs(nb::module_& m) {
  m.def("dsr_text", [](const Inferences& inferences) {
    const std::string text = dsr_text(inferences);
    return nb::bytes(text.data(), text.size());
  });
  nb::class_<Lifter>(m, "Lifter")
      .def(nb::init<const Cnf&, const std::vector<int32_t>&>(), Unlocked())
      .def("lifted", &Lifter::lifted);
  nb::class_<Lemmas>(m, "Lemmas")
      .def(nb::init<std::vector<std::string>, bool>())
      .def("lines", [](Lemmas& self, nb::bytes piece) { return self.lines({piece.c_str(), piece.size()}); });
}

}  // namespace symbreak
