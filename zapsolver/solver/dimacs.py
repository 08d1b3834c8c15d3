"""A problem as augmented clauses, with the constraints and the groups that the front end finds."""

import math
from collections.abc import Sequence

from symbreak.base.clock import Clock
from symbreak.formula.graph import build_graph
from symbreak.formula.literals import variable
from symbreak.formula.problem import Problem
from symbreak.frontend import (
    Assignment,
    Formula,
    Options,
    Orbitope,
    Permutation,
    Search,
    Subgroup,
    are_local,
    budgets,
    given,
    reveal_exactly,
    split_strays,
    with_parities,
)
from symbreak.native.problems import Cnf
from zapsolver.groups.group import TRIVIAL, unwrap
from zapsolver.native import zap as native
from zapsolver.solver.rows import rows_of, signed, unsigned
from zapsolver.solver.search import Listener, Statistics, search
from zapsolver.solver.settings import Settings, switches
from zapsolver.solver.sums import Sum, covering_sums, without_heavy_sums

#: With so many local flips the solver uses only those, and an engine can take exponential time over the rest.
_MANY_FLIPS = 32
#: Shares of a formula. Spelt-out parities with less are stray gates, and with more nothing else has a group of use.
_FEW_PARITIES, _MOSTLY_PARITIES = 0.25, 0.75


class AugmentedFormula:
    """A problem without an objective, and its groups.

    Of the options, it uses the generators, the engine, the time limit and `as_written`. With that or with generators,
    the group is one of the whole input.
    """

    def __init__(self, problem: Problem | Cnf, options: Options, clock: Clock) -> None:
        problem = Problem(problem) if isinstance(problem, Cnf) else problem
        self._clock = clock
        clock.limit(options.time_limit)
        #: How often each constraint was found behind an encoding.
        self.revealed: dict[str, int] = {}
        self._strays: Formula | None = None
        self._mostly_parities = False
        with clock.phase("graph"):
            self._formula = build_graph(problem, options)
            self._rows = rows_of(self._formula)
            if encoded := any(map(Sum.is_heavy, self._rows.sums)):
                problem = without_heavy_sums(problem)
                self._take(build_graph(problem, options))
        self._written, self._written_rows = self._formula, self._rows
        #: The problem's variables, and then the helpers of its heavy sums.
        self.variables = problem.variables
        if options.generators is not None:
            # Symmetries of a heavy sum need not be those of its encoding.
            kept = [g for g in options.generators if not encoded or given.first_non_symmetry(problem, [g]) is None]
            self._detected = Subgroup().extended(given.load(problem, self._formula, options._replace(generators=kept)))
        else:
            if not options.as_written:
                self._look_closer(reveal=not encoded)
            self._detected = Subgroup() if self._mostly_parities else _detect(self._formula, options, clock)
        with clock.phase("groups"):
            self._group = native.GroupHandle.detected(self._detected.generators())

    def generators(self) -> list[Permutation]:
        """The generators, in the input's numbers."""
        return [given.in_dimacs(g, self._formula) for g in self._detected.generators()]

    def representatives(self) -> list[list[int]]:
        """A clause of each orbit, in the input's numbers. They are all there is to a CNF that was taken as written."""
        return [self._in_dimacs(clause) for clause in native.clause_orbits(self._formula, self._group)]

    def solve(
        self, settings: Settings, seconds: float, listener: Listener | None = None
    ) -> tuple[bool | None, list[int], Statistics]:
        """The answer, a model on the variables that occur if there is one, and the statistics."""
        solver = native.Solver(switches(settings))
        with self._clock.phase("groups"):
            self.add_to(solver)
        with self._clock.phase("solve"):
            answer = search(solver, [], seconds, listener)
            model, statistics = solver.model() if answer else [], solver.statistics()
            if answer and self.revealed:
                solver, hidden = native.Solver(switches(settings)), self.hidden()
                for literal in model:
                    if abs(literal) not in hidden:
                        solver.add([literal], unwrap(TRIVIAL))
                self.add_as_written(solver)
                # Every model extends. If this one did not, the caller's check would say so.
                if (extended := search(solver, [], seconds, listener and (lambda _: listener(statistics)))) is None:
                    return None, [], statistics
                model = solver.model() if extended else model
        return answer, self._in_dimacs(model), statistics

    def add_to(self, solver: native.Solver) -> None:
        """Add clauses that follow from the problem. They say all of it, unless encodings were `revealed`."""
        if self._mostly_parities:
            _add_with_equivalences(solver, self._formula)
        else:
            solver.add_formula(self._formula, self._group)
        self._add_constraints(solver)
        if self._strays is not None:
            solver.add_formula(self._strays, unwrap(TRIVIAL))
        solver.prefer(self._cliques())

    def add_as_written(self, solver: native.Solver) -> None:
        """Add the whole problem with its encodings, and without the symmetries between its constraints."""
        solver.add_formula(self._written, unwrap(TRIVIAL))
        for each in self._written_rows.sums:
            _add_sum(solver, each, None)
        for parity in self._written_rows.parities:
            _add_parity(solver, parity, None)

    def hidden(self) -> set[int]:
        """The solver's variables of which `add_to` says nothing. Any values of the others that it allows extend."""
        parts = [part for part in (self._formula, self._strays) if part is not None]
        occurring = filter(self._written.occurs, range(self._written.variables))
        return {v + 1 for v in occurring if not any(part.occurs(v) for part in parts)}

    def _take(self, formula: Formula) -> None:
        self._formula, self._rows = formula, rows_of(formula)

    def _look_closer(self, reveal: bool) -> None:
        """Put constraints in the place of encodings and spelt-out parities, and set stray clauses aside."""
        clock = self._clock
        if reveal:
            formula, findings = reveal_exactly(self._formula, clock)
            # An encoding of the user's is as good as one of ours.
            if findings and not any(map(Sum.is_heavy, rows_of(formula).sums)):
                self.revealed = findings
                self._take(formula)
        with clock.phase("reveal"):
            if (shorter := with_parities(self._formula, _FEW_PARITIES)) is not None:
                self._take(shorter)
        ends = self._formula.size - self._formula.vertices
        self._mostly_parities = 4 * sum(map(len, self._rows.parities)) > _MOSTLY_PARITIES * ends
        if not self._mostly_parities and (split := split_strays(self._formula, clock)) is not None:
            self._formula, self._strays = split

    def _add_constraints(self, solver: native.Solver) -> None:
        """Each propagates with its own group, and resolves with the formula's if that promises more."""
        if not any(self._rows):
            return
        generators = [{signed(a): signed(b) for a, b in g.moves()} for g in self._detected.generators()]
        moved = {v for g in generators for v in g}
        sums = self._rows.sums
        if self._group.kind in ("symmetric", "product"):
            covering, sums = covering_sums(sums, generators)
            for clause in (clause for each in covering for clause in each.clauses()):
                solver.add(clause, self._group)
        for each in sums:
            _add_sum(solver, each, None if moved.isdisjoint(map(abs, each.literals())) else self._group)
        log2_order = sum(math.log2(math.factorial(factor.degree)) for factor in self._detected.large_factors())
        permuted = moved if log2_order > len(self._detected.flips) else set()
        for parity in self._rows.parities:
            _add_parity(solver, parity, None if permuted.isdisjoint(map(abs, parity)) else self._group)

    def _cliques(self) -> list[int]:
        """Variables of a largest set of conflicting columns. Branching on those uses up least symmetry."""
        assignment = Assignment(self._formula, False)
        budget = budgets.CLIQUES.of(self._formula, self._clock)
        orbitopes = [Orbitope(assignment, factor) for factor in self._detected.large_factors()]
        cliques = [each.leading()[:size] for each in orbitopes if each.is_free() and (size := each.find_clique(budget))]
        return [variable(literal) + 1 for literal in max(cliques, key=len, default=[])]

    def _in_dimacs(self, literals: Sequence[int]) -> list[int]:
        return [self._formula.dimacs(unsigned(literal)) for literal in literals]


def _detect(formula: Formula, options: Options, clock: Clock) -> Subgroup:
    stages = Search(formula, options.engine, clock)
    many = len(stages.flips) >= _MANY_FLIPS and are_local(stages.flips)
    return stages.structures() if many else stages.group()


def _add_sum(solver: native.Solver, constraint: Sum, shared: native.GroupHandle | None) -> None:
    own = constraint.group()
    for clause in constraint.clauses():
        solver.add(clause, own, shared or own)


def _add_parity(solver: native.Solver, odd: Sequence[int], shared: native.GroupHandle | None) -> None:
    own = native.GroupHandle.even_flips(sorted(map(abs, odd)))
    solver.add(odd, own, shared or own)


def _add_with_equivalences(solver: native.Solver, formula: Formula) -> None:
    """The front end keeps a parity of two variables as two clauses, which need their flip too."""
    clauses = native.clause_orbits(formula, unwrap(TRIVIAL))
    binaries = {frozenset(clause) for clause in clauses if len(clause) == 2}
    for clause in clauses:
        if len(clause) != 2 or frozenset(-literal for literal in clause) not in binaries:
            solver.add(clause, unwrap(TRIVIAL))
        elif min(clause, key=abs) > 0:
            _add_parity(solver, clause, None)
