"""A problem as augmented clauses, with the constraints and the groups that the front end finds."""

import math
import time
from collections.abc import Iterable, Sequence

from symbreak.base.clock import Clock
from symbreak.formula.graph import build_graph
from symbreak.formula.literals import variable
from symbreak.formula.problem import Problem
from symbreak.frontend import Assignment, Formula, Options, Orbitope, Permutation, Search, Subgroup, budgets, given
from symbreak.native.problems import Cnf
from zapsolver.groups.group import TRIVIAL, unwrap
from zapsolver.native import zap as native
from zapsolver.solver.rival import Rival
from zapsolver.solver.rows import rows_of, signed, unsigned
from zapsolver.solver.search import Listener, Statistics, search
from zapsolver.solver.settings import Settings, switches
from zapsolver.solver.sums import Sum, covering_sums, without_heavy_sums
from zapsolver.solver.views import View, best_view, group_of

_NO_GROUP = unwrap(TRIVIAL)


class AugmentedFormula:
    """A problem without an objective, and its groups.

    Of the options, it uses the generators, the engine, the time limit and `as_written`. With that or with generators,
    the group is one of the whole input.
    """

    def __init__(self, problem: Problem | Cnf, options: Options, clock: Clock) -> None:
        problem = Problem(problem) if isinstance(problem, Cnf) else problem
        self._clock = clock
        clock.limit(options.time_limit)
        with clock.phase("graph"):
            written = _as_written(problem, options)
            if encoded := any(map(Sum.is_heavy, written.rows.sums)):
                problem = without_heavy_sums(problem)
                written = _as_written(problem, options)
        if options.generators is not None:
            # Symmetries of a heavy sum need not be those of its encoding.
            kept = [g for g in options.generators if not encoded or given.first_non_symmetry(problem, [g]) is None]
            loaded = given.load(problem, written.part, options._replace(generators=kept))
            view = written._replace(group=Subgroup().extended(loaded))
        elif options.as_written:
            view = written._replace(group=group_of(Search(written.part, options.engine, clock)))
        else:
            view = best_view(written, options, clock, reveal=not encoded)
        self._view = view
        self._written = written if view.revealed else view
        #: The problem's variables, and then the helpers of its heavy sums.
        self.variables = problem.variables
        #: How often each constraint was found behind an encoding.
        self.revealed = view.revealed or {}
        with clock.phase("groups"):
            self._group = native.GroupHandle.detected(view.group.generators())

    def generators(self) -> list[Permutation]:
        """The generators, in the input's numbers."""
        return [given.in_dimacs(g, self._view.part) for g in self._view.group.generators()]

    def representatives(self) -> list[list[int]]:
        """A clause of each orbit, in the input's numbers. They are all there is to a CNF that was taken as written."""
        return [self._in_dimacs(clause) for clause in native.clause_orbits(self._view.part, self._group)]

    def solve(
        self, settings: Settings, seconds: float, listener: Listener | None = None
    ) -> tuple[bool | None, list[int], Statistics]:
        """The answer, a model on the variables that occur if there is one, and the statistics."""
        solver = native.Solver(switches(settings))
        with self._clock.phase("groups"):
            self.add_to(solver)
        with self._clock.phase("solve"):
            if self.revealed:
                answer, model = self._solve_revealed(solver, settings, seconds, listener)
            else:
                answer = search(solver, [], seconds, listener)
                model = solver.model() if answer else []
        return answer, self._in_dimacs(model), solver.statistics()

    def add_to(self, solver: native.Solver) -> None:
        """Add clauses that follow from the problem. They say all of it, unless encodings were `revealed`."""
        view = self._view
        if view.is_mostly_parities() and self._group.kind == "trivial":
            _add_with_equivalences(solver, view.part)
        else:
            solver.add_formula(view.part, self._group)
        if any(view.rows):
            self._add_constraints(solver)
        if view.strays is not None:
            solver.add_formula(view.strays, _NO_GROUP)
        solver.prefer(self._cliques())

    def add_as_written(self, solver: native.Solver) -> None:
        """Add a problem in which encodings were `revealed`, with those, and with no group for resolution."""
        solver.add_formula(self._written.part, _NO_GROUP)
        for each in self._written.rows.sums:
            _add_sum(solver, each, _NO_GROUP)
        for parity in self._written.rows.parities:
            _add_parity(solver, parity, _NO_GROUP)

    def hidden(self) -> set[int]:
        """The solver's variables of which `add_to` says nothing. Any values of the others that it allows extend."""
        return {v + 1 for v in range(self._view.part.variables) if self._written.occurs(v) and not self._view.occurs(v)}

    def _solve_revealed(
        self, solver: native.Solver, settings: Settings, seconds: float, listener: Listener | None
    ) -> tuple[bool | None, list[int]]:
        """Search with a rival on the written formula, and extend a model to the helpers."""
        deadline = time.monotonic() + seconds

        def should_stop(_: Statistics) -> bool:
            return bool(listener and listener(solver.statistics())) or time.monotonic() >= deadline

        def written(units: Iterable[int] = ()) -> native.Solver:
            plain = native.Solver(switches(settings))
            for literal in units:
                plain.add([literal], _NO_GROUP)
            self.add_as_written(plain)
            return plain

        rival = Rival(written, should_stop)
        answer = search(solver, [], math.inf, rival)
        if answer is None and rival.solver is not None:
            return rival.answer, rival.solver.model() if rival.answer else []
        if not answer:
            return answer, []
        hidden = self.hidden()
        extender = written(literal for literal in solver.model() if abs(literal) not in hidden)
        if (extended := search(extender, [], math.inf, should_stop)) is None:
            return None, []
        # Every model extends. If this one did not, the caller's check would say so.
        return True, (extender if extended else solver).model()

    def _add_constraints(self, solver: native.Solver) -> None:
        """Each propagates with its own group, and resolves with the formula's if that promises more."""
        rows, group = self._view.rows, self._view.group
        generators = [{signed(a): signed(b) for a, b in g.moves()} for g in group.generators()]
        moved = {v for g in generators for v in g}
        sums = rows.sums
        if self._group.kind in ("symmetric", "product"):
            covering, sums = covering_sums(sums, generators)
            for clause in (clause for each in covering for clause in each.clauses()):
                solver.add(clause, self._group)
        for each in sums:
            _add_sum(solver, each, None if moved.isdisjoint(map(abs, each.literals())) else self._group)
        log2_order = sum(math.log2(math.factorial(factor.degree)) for factor in group.large_factors())
        eliminate = self._view.is_mostly_parities() or rows.parities_overlap()
        for parity in rows.parities:
            is_permuted = log2_order > len(group.flips) and not moved.isdisjoint(map(abs, parity))
            _add_parity(solver, parity, None if eliminate and not is_permuted else self._group)

    def _cliques(self) -> list[int]:
        """Variables of a largest set of conflicting columns. Branching on those uses up least symmetry."""
        assignment = Assignment(self._view.part, False)
        budget = budgets.CLIQUES.of(self._view.part, self._clock)
        orbitopes = [Orbitope(assignment, factor) for factor in self._view.group.large_factors()]
        cliques = [each.leading()[:size] for each in orbitopes if each.is_free() and (size := each.find_clique(budget))]
        return [variable(literal) + 1 for literal in max(cliques, key=len, default=[])]

    def _in_dimacs(self, literals: Sequence[int]) -> list[int]:
        return [self._view.part.dimacs(unsigned(literal)) for literal in literals]


def _as_written(problem: Problem, options: Options) -> View:
    formula = build_graph(problem, options)
    return View(formula, rows_of(formula))


def _add_sum(solver: native.Solver, constraint: Sum, shared: native.GroupHandle | None) -> None:
    own = constraint.group()
    for clause in constraint.clauses():
        solver.add(clause, own, shared or own)


def _add_parity(solver: native.Solver, odd: Sequence[int], shared: native.GroupHandle | None) -> None:
    own = native.GroupHandle.even_flips(sorted(map(abs, odd)))
    solver.add(odd, own, shared or own)


def _add_with_equivalences(solver: native.Solver, formula: Formula) -> None:
    """The front end keeps a parity of two variables as two clauses, which need their flip too."""
    clauses = native.clause_orbits(formula, _NO_GROUP)
    binaries = {frozenset(clause) for clause in clauses if len(clause) == 2}
    for clause in clauses:
        if len(clause) != 2 or frozenset(-literal for literal in clause) not in binaries:
            solver.add(clause, _NO_GROUP)
        elif min(clause, key=abs) > 0:
            _add_parity(solver, clause, None)
