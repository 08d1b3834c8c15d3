#include "bindings.hpp"
#include "zapsolver/native/search/portfolio.hpp"

namespace zap {
namespace {

struct Stopped {};

// Gives the solver its poll for one call, so that it keeps no Python object beyond it.
class Polling {
 public:
  Polling(Portfolio& solver, std::function<void()> poll) : solver_(solver) { solver_.poll = std::move(poll); }
  ~Polling() { solver_.poll = nullptr; }

 private:
  Portfolio& solver_;
};

std::optional<bool> solve(Portfolio& self, const Signed& assumptions, const nb::callable& should_stop,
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
  nb::class_<Portfolio>(m, "Solver")
      .def(nb::init<const Switches&, bool>(), nb::arg(), nb::arg("eager") = false)
      .def("add",
           [](Portfolio& self, const Signed& clause, const GroupHandle& handle) {
             const Polling polling(self, check_signals);
             self.add(from_python(clause), handle.group, handle.group);
           })
      .def("add",
           [](Portfolio& self, const Signed& clause, const GroupHandle& own, const GroupHandle& shared) {
             const Polling polling(self, check_signals);
             self.add(from_python(clause), own.group, shared.group);
           })
      .def(
          "add_formula",
          [](Portfolio& self, const symbreak::Formula& formula, const GroupHandle& handle) {
            const Polling polling(self, check_signals);
            self.add_formula(formula, handle.group);
          },
          nb::keep_alive<1, 2>())
      .def("prefer", [](Portfolio& self,
                        const Signed& variables) { self.prefer(variables_of(from_python(variables))); })
      .def("solve", solve, nb::arg(), nb::arg(), nb::arg().none())
      .def("variables", &Portfolio::variables)
      .def("model", [](const Portfolio& self) { return to_python(self.model()); })
      .def("core", [](const Portfolio& self) { return to_python(self.core()); })
      .def("statistics", &Portfolio::statistics);
}

}  // namespace zap
