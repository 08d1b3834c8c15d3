// The solver, and the proof that several of them may share.
#include "zapsolver/native/search/solver.hpp"

#include <nanobind/stl/shared_ptr.h>

#include "bindings.hpp"

namespace zap {
namespace {

struct Stopped {};

// Gives the solver its poll for one call, so that it keeps no Python object beyond it.
class Polling {
 public:
  Polling(Solver& solver, std::function<void()> poll) : meter_(solver.meter()) {
    meter_.poll = std::move(poll);
  }
  ~Polling() { meter_.poll = nullptr; }

 private:
  Meter& meter_;
};

std::optional<bool> solve(Solver& self, const Signed& assumptions, int64_t work,
                          const nb::callable& should_stop, const std::optional<nb::callable>& on_learning) {
  const Polling polling(self, [&] {
    if (nb::cast<bool>(should_stop())) throw Stopped();
  });
  Solver::Listener listener;
  if (on_learning)
    listener = [&](const Clause& clause, const GroupPtr& group) {
      (*on_learning)(to_python(clause), GroupHandle{group});
    };
  try {
    return self.solve(from_python(assumptions), listener, self.meter().work() + work);
  } catch (const Stopped&) {
    return std::nullopt;
  }
}

}  // namespace

void bind_solver(nb::module_& m) {
  nb::class_<Proof>(m, "Proof")
      .def(nb::init<>())
      .def("write", [](const Proof& self, const std::vector<int>& names, const nb::callable& write) {
        if (self.refutation() == kNoStep) throw nb::value_error("nothing has been refuted");
        write_refutation(self, names, check_signals,
                         [&](std::string_view text) { write(nb::bytes(text.data(), text.size())); });
      });
  nb::enum_<Order>(m, "Order")
      .value("ORDINARY", Order::ordinary)
      .value("SWEEP", Order::sweep)
      .value("ROWS", Order::rows)
      .value("NEGATED_ROWS", Order::negated_rows);
  nb::class_<Solver>(m, "Solver")
      .def(nb::init<const Switches&, Order, std::shared_ptr<Proof>>(), nb::arg(), nb::arg(), nb::arg().none())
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
      .def("solve", solve, nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("log2_counted_order",
           [](Solver& self) {
             const Polling polling(self, check_signals);
             return self.planned_sweep().log2_order();
           })
      .def("log2_rows_order", [](const Solver& self) { return self.planned_rows().log2_order; })
      .def("take_units",
           [](Solver& self) {
             std::vector<std::pair<int, GroupHandle>> units;
             for (const auto& [l, group] : self.take_units())
               units.emplace_back(to_python(l), GroupHandle{group});
             return units;
           })
      .def("work", [](Solver& self) { return self.meter().work(); })
      .def("work_by_activity", &Solver::work_by_activity)
      .def("variables", &Solver::variables)
      .def("model", [](const Solver& self) { return to_python(self.model()); })
      .def("core", [](const Solver& self) { return to_python(self.core()); })
      .def("statistics", &Solver::statistics);
}

}  // namespace zap
