#include "bindings.hpp"
#include "symbreak/native/reveal/gain.hpp"
#include "symbreak/native/reveal/parities.hpp"
#include "symbreak/native/reveal/prospects.hpp"
#include "symbreak/native/reveal/record.hpp"
#include "symbreak/native/reveal/revealer.hpp"
#include "symbreak/native/reveal/values.hpp"

namespace symbreak {
namespace {

using Shape = std::tuple<bool, size_t, int64_t, int64_t, bool>;

// As `findings.py` takes it.
Shape shape_of(const Constraint& constraint) {
  const int64_t bound = constraint.value.small();
  int64_t alone = 0, lightest = bound, heaviest = 0;
  for (const Term& term : constraint.terms) {
    const int64_t weight = term.weight.small();
    alone += weight >= bound;
    lightest = std::min(lightest, weight);
    if (weight < bound) heaviest = std::max(heaviest, weight);
  }
  const int64_t count = lightest > 0 ? (bound + lightest - 1) / lightest : 0;
  return {constraint.role == Role::parity, constraint.terms.size(), count, alone, heaviest > lightest};
}

}  // namespace

void bind_revealing(nb::module_& m) {
  nb::enum_<Guess>(m, "Guess")
      .value("WIRES", Guess::wires)
      .value("KNOTS", Guess::knots)
      .value("RELAYS", Guess::relays)
      .value("LINKS", Guess::links)
      .value("PARITY_LINKS", Guess::parity_links)
      .value("CODES", Guess::codes)
      .value("ALL", Guess::all);
  nb::class_<Revealer>(m, "Revealer")
      .def(nb::init<const Formula&, const std::vector<Var>&, Budget&, Budget&>(), nb::keep_alive<1, 2>(),
           nb::keep_alive<1, 4>(), nb::keep_alive<1, 5>(), Unlocked())
      .def("remove_idle", &Revealer::remove_idle, Unlocked())
      .def("remove_aliases", &Revealer::remove_aliases, Unlocked())
      .def("is_cut_short", &Revealer::is_cut_short)
      .def("strengthen", &Revealer::strengthen, Unlocked())
      .def("replace", &Revealer::replace, Unlocked())
      .def_prop_ro("auxiliaries", &Revealer::auxiliaries)
      .def_prop_ro("aliases", &Revealer::aliases)
      .def("passes",
           [](const Revealer& revealer) {
             std::vector<std::tuple<Cnf, Cnf, Sums, Cnf, Cnf, Cnf, Cnf, Cnf>> passes;
             for (const auto& [aliases, clauses, sums, parities, definitions, ends, boundaries, shortened] :
                  revealer.passes())
               passes.emplace_back(aliases, clauses, sums, parities, definitions, ends, boundaries,
                                   shortened);
             return passes;
           })
      .def("formula", &Revealer::formula, Unlocked())
      .def("found", [](const Revealer& revealer) {
        std::vector<std::vector<Shape>> modules;
        for (const Description& description : revealer.found()) {
          modules.emplace_back();
          for (const Constraint& each : description.constraints) modules.back().push_back(shape_of(each));
        }
        return modules;
      });
  nb::class_<Valued>(m, "Valued")
      .def_ro("formula", &Valued::formula)
      .def_ro("definitions", &Valued::definitions, nb::rv_policy::copy)
      .def_ro("values", &Valued::values);
  nb::class_<Word>(m, "Word").def_ro("bits", &Word::bits).def_ro("codes", &Word::codes);
  m.def("constraints_of", &constraints_of);
  m.def("costs_of", &costs_of);
  m.def("find_words", &find_words, Unlocked());
  m.def("with_values", &with_values, Unlocked());
  m.def("reveals_values", &reveals_values, Unlocked());
  m.def("may_hide_symmetry", &may_hide_symmetry);
  m.def("own_variables", &own_variables, Unlocked());
  m.def("reveals_symmetry", &reveals_symmetry, Unlocked());
  m.def("with_parities", &with_parities, Unlocked());
}

}  // namespace symbreak
