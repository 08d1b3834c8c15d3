#include <nanobind/stl/function.h>

#include "bindings.hpp"
#include "symbreak/native/detect/checker.hpp"
#include "symbreak/native/detect/factor_search.hpp"
#include "symbreak/native/detect/flips.hpp"
#include "symbreak/native/detect/light.hpp"
#include "symbreak/native/detect/remainder.hpp"
#include "symbreak/native/detect/strays.hpp"
#include "symbreak/native/detect/twins.hpp"
#include "symbreak/native/groups/star.hpp"

namespace symbreak {
namespace {

using Pairs = std::vector<std::pair<int, int>>;

constexpr const char* kRoles[] = {"sum", "parity", "soft", "weight"};

void check_signals() {
  const nb::gil_scoped_acquire lock;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

void bind_formula(nb::module_& m) {
  nb::enum_<Kind>(m, "Kind")
      .value("MIXED", Kind::mixed)
      .value("VARIABLE", Kind::variable)
      .value("VALUE", Kind::value);
  nb::class_<Ledger>(m, "Ledger")
      .def(nb::init<>())
      .def_rw("work", &Ledger::work)
      .def_rw("due", &Ledger::due)
      .def_rw("on_due", &Ledger::on_due, "on_due"_a.none())
      .def("settle", &Ledger::settle);
  nb::class_<Budget>(m, "Budget")
      .def(
          "__init__",
          [](Budget* self, int64_t work, double seconds, Ledger* ledger) {
            new (self) Budget(work, seconds, check_signals, ledger);
          },
          "work"_a, "seconds"_a, "ledger"_a.none() = nullptr, nb::keep_alive<1, 4>())
      .def_prop_ro("left", &Budget::left)
      .def("spend", &Budget::spend)
      .def("exhausted", &Budget::exhausted);
  nb::class_<Formula>(m, "Formula")
      .def(
          "__init__",
          [](Formula* self, const Cnf& cnf, const Sums& sums, const Cnf& parities, const Costs& costs,
             Kind kind,
             const Ranges& frozen) { new (self) Formula({cnf, sums, parities, costs}, kind, frozen); },
          Unlocked())
      .def_prop_ro("variables", &Formula::variables)
      .def_prop_ro("size", &Formula::size)
      .def_prop_ro("vertices", [](const Formula& f) { return f.graph().size(); })
      .def_prop_ro("constraints",
                   [](const Formula& f) {
                     return std::ranges::count_if(f.constraints(),
                                                  [&](int v) { return f.role(v) != Role::soft; });
                   })
      .def_prop_ro("occurring", &Formula::occurring)
      .def("is_empty", &Formula::is_empty)
      .def("with_apart", &Formula::with_apart, Unlocked())
      .def("occurs", &Formula::occurs)
      .def("neighbours",
           [](const Formula& f, int v) { return std::vector(f.graph()[v].begin(), f.graph()[v].end()); })
      .def("colour", &Formula::colour)
      .def("has_parities", &Formula::has_parities)
      .def("role", [](const Formula& f,
                      int v) { return f.is_clause(v) ? "clause" : kRoles[static_cast<int>(f.role(v))]; })
      .def("value", [](const Formula& f, int v) { return nb::int_(nb::str(f.value(v).text().c_str())); })
      .def("constant_cost",
           [](const Formula& f) { return nb::int_(nb::str(f.constant_cost().text().c_str())); })
      .def("is_odd",
           [](const Formula& f, int v) {
             return f.value(v) == kBothParities ? std::nullopt : std::optional(f.value(v) == 1);
           })
      .def("dimacs", [](const Formula& f, Lit l) { return f.numbering().dimacs(l); })
      .def("in_dimacs",
           [](const Formula& f, std::vector<Lit> literals) {
             for (Lit& l : literals) l = f.numbering().dimacs(l);
             return literals;
           })
      .def("literal", [](const Formula& f, int32_t l) { return f.numbering().literal(l); });
  nb::class_<Checker>(m, "Checker")
      .def(nb::init<const Formula&>(), nb::keep_alive<1, 2>())
      .def("is_symmetry", &Checker::is_symmetry)
      .def("parity_moves", &Checker::parity_moves);
}

void bind_groups(nb::module_& m) {
  nb::class_<Permutation>(m, "Permutation")
      .def("__init__",
           [](Permutation* self, const Pairs& pairs) {
             std::vector<Permutation::Move> moves;
             for (auto [from, to] : pairs) moves.push_back({from, to});
             new (self) Permutation(std::move(moves));
           })
      .def("moves",
           [](const Permutation& g) {
             Pairs pairs;
             for (auto [from, to] : g.moves()) pairs.emplace_back(from, to);
             return pairs;
           })
      .def("__len__", &Permutation::support)
      .def("__call__", &Permutation::operator())
      .def("is_flip", &Permutation::is_flip)
      .def("cycle_lengths", &Permutation::cycle_lengths)
      .def("inverse", &Permutation::inverse)
      .def("then", &Permutation::then);
  nb::class_<Factor>(m, "Factor")
      .def_ro("swaps", &Factor::swaps, nb::rv_policy::copy)
      .def_prop_ro("degree", &Factor::degree)
      .def_prop_ro("width", &Factor::width)
      .def("support", &Factor::support)
      .def("indices", &Factor::indices)
      .def("columns", &Factor::columns);
  nb::class_<Stabiliser>(m, "Stabiliser")
      .def(nb::init<int, const Factors&, const Permutations&>())
      .def("fix", &Stabiliser::fix)
      .def("orbit", &Stabiliser::orbit);
  m.def("assemble_factors", &assemble_factors, Unlocked());
  m.def("shrink_supports", &shrink_supports, Unlocked());
  m.def("with_products", &with_products, Unlocked());
  m.def("order_for_pivots", &order_for_pivots, Unlocked());
  m.def("echelon_form", &echelon_form, Unlocked());
}

void bind_search(nb::module_& m) {
  nb::class_<Partition>(m, "Partition")
      .def(nb::init<const Formula&, Budget*, const std::vector<uint32_t>&>(), "formula"_a,
           "timer"_a.none() = nullptr, "apart"_a = std::vector<uint32_t>(), nb::keep_alive<1, 2>(),
           Unlocked())
      .def_prop_ro("cells", &Partition::cells)
      .def("open_sizes", &Partition::open_sizes)
      .def("undo", &Partition::undo);
  nb::class_<Part>(m, "Part")
      .def_ro("variables", &Part::variables)
      .def_ro("colours", &Part::colours)
      .def_ro("only_flips", &Part::only_flips)
      .def_prop_ro("size", [](const Part& p) { return p.colours.size() + p.edges.size(); })
      .def_prop_ro("edges",
                   [](const Part& p) { return nb::bytes(p.edges.data(), p.edges.size() * sizeof(int)); });
  m.def("light_part", &light_part, Unlocked());
  m.def("rare_part", &rare_part, Unlocked());
  m.def("are_symmetries", &are_symmetries, Unlocked());
  m.def("solve_parities", &solve_parities, Unlocked());
  m.def("find_flips", &find_flips, Unlocked());
  m.def("separate_twins", &separate_twins, Unlocked());
  m.def("find_factors", &find_factors, Unlocked());
  m.def("descend_known_orbits", &descend_known_orbits, Unlocked());
  m.def("colour_by_indices", &colour_by_indices, Unlocked());
  m.def("split_by_probing", &split_by_probing, Unlocked());
  m.def("split_into_parts", &split_into_parts, Unlocked());
  m.def("guess_strays", &guess_strays, Unlocked());
}

}  // namespace

void bind_detection(nb::module_& m) {
  bind_formula(m);
  bind_groups(m);
  bind_search(m);
}

}  // namespace symbreak

NB_MODULE(symmetry, m) {
  nanobind::module_::import_("symbreak.native.problems");  // it binds Cnf
  symbreak::bind_detection(m);
  symbreak::bind_revealing(m);
  symbreak::bind_breaking(m);
  symbreak::bind_leaders(m);
  symbreak::bind_proofs(m);
  symbreak::bind_relaxation(m);
}
