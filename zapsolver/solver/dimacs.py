"""A CNF formula as augmented clauses: one for each orbit under the group that the front end finds."""

from collections.abc import Sequence

from symbreak.base.clock import Clock
from symbreak.formula.graph import build_graph
from symbreak.formula.literals import negation, positive, variable
from symbreak.formula.problem import Problem
from symbreak.frontend import Assignment, Options, Orbitope, Permutation, Search, Subgroup, are_local, budgets, given
from symbreak.native.problems import Cnf
from zapsolver.native import zap as native
from zapsolver.solver.search import Listener, Statistics, search
from zapsolver.solver.settings import Settings, switches

#: With so many local flips the solver uses only those, and an engine can take exponential time over the rest.
_MANY_FLIPS = 32


def _detect(stages: Search) -> Subgroup:
    many = len(stages.flips) >= _MANY_FLIPS and are_local(stages.flips)
    return stages.structures() if many else stages.group()


class AugmentedFormula:
    """A formula with its group. Of the options, it uses the generators, the engine and the time limit."""

    def __init__(self, cnf: Cnf, options: Options, clock: Clock) -> None:
        self._clock = clock
        clock.limit(options.time_limit)
        with clock.phase("graph"):
            self._formula = build_graph(Problem(cnf), options)
        if options.generators is None:
            self._detected = _detect(Search(self._formula, options.engine, clock))
        else:
            self._detected = Subgroup().extended(given.load(Problem(cnf), self._formula, options))
        with clock.phase("groups"):
            self._group = native.GroupHandle.detected(self._detected.generators())

    def generators(self) -> list[Permutation]:
        """The generators, in the input's numbers."""
        return [given.in_dimacs(g, self._formula) for g in self._detected.generators()]

    def representatives(self) -> list[list[int]]:
        """A clause of each orbit, in the input's numbers."""
        return [self._in_dimacs(clause) for clause in native.clause_orbits(self._formula, self._group)]

    def solve(
        self, settings: Settings, seconds: float, listener: Listener | None = None
    ) -> tuple[bool | None, list[int], Statistics]:
        """The answer, a model on the variables that occur if there is one, and the statistics."""
        solver = native.Solver(switches(settings))
        with self._clock.phase("groups"):
            solver.add_formula(self._formula, self._group)
            solver.prefer(self._cliques())
        with self._clock.phase("solve"):
            answer = search(solver, [], seconds, listener)
        return answer, self._in_dimacs(solver.model()) if answer else [], solver.statistics()

    def _cliques(self) -> list[int]:
        """Variables of a largest set of conflicting columns. Branching on those uses up least symmetry."""
        assignment = Assignment(self._formula, False)
        budget = budgets.CLIQUES.of(self._formula, self._clock)
        orbitopes = [Orbitope(assignment, factor) for factor in self._detected.large_factors()]
        cliques = [each.leading()[:size] for each in orbitopes if each.is_free() and (size := each.find_clique(budget))]
        return [variable(literal) + 1 for literal in max(cliques, key=len, default=[])]

    def _in_dimacs(self, literals: Sequence[int]) -> list[int]:
        return [self._formula.dimacs(_front_end_literal(literal)) for literal in literals]


def _front_end_literal(signed: int) -> int:
    literal = positive(abs(signed) - 1)
    return negation(literal) if signed < 0 else literal
