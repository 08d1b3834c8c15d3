#include "zapsolver/native/search/solver.hpp"

#include "bindings.hpp"

namespace zap {
namespace {

struct Stopped {};

// Gives the meter its poll for one call, so that the solver keeps no Python object beyond it.
class Polling {
 public:
  Polling(Solver& solver, std::function<void()> poll) : meter_(solver.meter()) {
    meter_.poll = std::move(poll);
  }
  ~Polling() { meter_.poll = nullptr; }

 private:
  Meter& meter_;
};

std::optional<bool> solve(Solver& self, const Signed& assumptions, const nb::callable& should_stop,
                          const std::optional<nb::callable>& on_learning) {
  const Polling polling(self, [&] {
    if (nb::cast<bool>(should_stop())) throw Stopped();
  });
  Solver::Listener listener;
  if (on_learning)
    listener = [&](const Clause& clause, const GroupPtr& group) {
      (*on_learning)(to_python(clause), GroupHandle{group});
    };
  try {
    if (nb::cast<bool>(should_stop())) return std::nullopt;
    return self.solve(from_python(assumptions), listener);
  } catch (const Stopped&) {
    return std::nullopt;
  }
}

}  // namespace

void bind_solver(nb::module_& m) {
  nb::class_<Solver>(m, "Solver")
      .def(nb::init<const Switches&>())
      .def("add",
           [](Solver& self, const Signed& clause, const GroupHandle& handle) {
             const Polling polling(self, check_signals);
             self.add(from_python(clause), handle.group);
           })
      .def("add",
           [](Solver& self, const Signed& clause, const GroupHandle& own, const GroupHandle& shared) {
             const Polling polling(self, check_signals);
             self.add(from_python(clause), own.group, shared.group);
           })
      .def("add_formula",
           [](Solver& self, const symbreak::Formula& formula, const GroupHandle& handle) {
             const Polling polling(self, check_signals);
             self.add_formula(formula, handle.group);
           })
      .def("prefer",
           [](Solver& self, const Signed& variables) { self.prefer(variables_of(from_python(variables))); })
      .def("solve", solve, nb::arg(), nb::arg(), nb::arg().none())
      .def("variables", &Solver::variables)
      .def("model", [](const Solver& self) { return to_python(self.model()); })
      .def("core", [](const Solver& self) { return to_python(self.core()); })
      .def("statistics", &Solver::statistics);
}

}  // namespace zap
