#include <nanobind/stl/function.h>
#include <nanobind/stl/string.h>

#include "bindings.hpp"
#include "symbreak/native/breaking/leaders.hpp"
#include "symbreak/native/proofs/dsr.hpp"
#include "symbreak/native/proofs/lemmas.hpp"
#include "symbreak/native/proofs/lifter.hpp"
#include "symbreak/native/proofs/order_proof.hpp"

namespace symbreak {

void bind_proofs(nb::module_& m) {
  m.def("dsr_text", [](const Inferences& inferences) {
    const std::string text = dsr_text(inferences);
    return nb::bytes(text.data(), text.size());
  });
  nb::class_<Lifter>(m, "Lifter")
      .def(nb::init<const Cnf&, const std::vector<int32_t>&>(), Unlocked())
      .def("lifted", &Lifter::lifted);
  m.def("repeats_variable", [](const Cnf& cnf) {
    std::vector<int32_t> variables;
    for (size_t i = 0; i < cnf.size(); ++i) {
      variables.clear();
      for (int32_t l : cnf[i]) variables.push_back(std::abs(l));
      std::ranges::sort(variables);
      if (std::ranges::adjacent_find(variables) != variables.end()) return true;
    }
    return false;
  });
  m.def("witness_of", [](Leaders& leaders) { return leaders.witness(); });
  nb::class_<OrderProof>(m, "OrderProof")
      .def(nb::init<std::vector<int32_t>, OrderProof::Namer>())
      .def("definition", &OrderProof::definition)
      .def("clause", &OrderProof::clause)
      .def("predicate", &OrderProof::predicate)
      .def_prop_ro("labels", &OrderProof::labels);
  nb::class_<Lemmas>(m, "Lemmas")
      .def(nb::init<std::vector<int32_t>, bool>())
      .def("add_premises", &Lemmas::add_premises)
      .def("read", [](Lemmas& self, nb::bytes piece) { self.read({piece.c_str(), piece.size()}); })
      .def("add_lemmas", &Lemmas::add_lemmas)
      .def("trim", &Lemmas::trim, Unlocked())
      .def("lines", &Lemmas::lines)
      .def("drat_lines", &Lemmas::drat_lines)
      .def("end_round", &Lemmas::end_round);
}

}  // namespace symbreak
