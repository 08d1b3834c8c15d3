"""Improving a model by large neighbourhood search: keep most of its choices, and ask a solver for the rest."""

from collections.abc import Callable
from random import Random

from symbreak.base.clock import Clock
from symbreak.native.symmetry import Neighbourhoods
from symbreak.problem import budgets
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.sat.objective import Best, Objective, encode_limits
from symbreak.sat.oracle import SHORT_CALL_SOLVER, Numbering, Oracle, Steps

#: For one call.
_CONFLICTS = 200
#: The work that the complete searches do alone, so that easy problems never load a third solver.
_HEAD_START = 1_000_000
#: The share of the choices that is freed at first, and the factor by which it adapts to what the solver can settle.
_FIRST_SHARE = 0.15
_GROWTH = 1.05
#: Its propagations take about so many times as long as those of the complete searches, whose calls are longer.
_CALL_COST = 2
#: After each so many calls without a better model, its work counts once more, which leaves the time to the others.
_PATIENCE = 1_000


class NeighbourhoodSearch:
    """Walks through models of the best cost. It ends only with a model that costs nothing."""

    def __init__(self, problem: Problem, objective: Objective, numbering: Callable[[], Numbering], best: Best) -> None:
        self._problem, self._objective, self._numbering, self._best = problem, objective, numbering, best
        self._random = Random(0)
        self._work = _HEAD_START + 20 * problem.cnf.literal_count
        #: Its work as `Oracle.work` counts it.
        self.spent = 0
        self._share = _FIRST_SHARE
        self._misses = 0

    def work(self) -> int:
        """The work as it counts for taking turns."""
        return self._work

    def run(self) -> Steps[None]:
        """Takes a fresh solver whenever the cost has halved, since a lower limit has a smaller encoding."""
        formula, numbering = build_graph(self._problem, Options()), self._numbering()
        neighbourhoods = Neighbourhoods(formula, budgets.CHOICES.of(formula, Clock()))
        while self._best.cost:
            oracle = Oracle(SHORT_CALL_SOLVER, numbering)
            with oracle.solver:
                yield from self._walk(oracle, neighbourhoods)

    def _walk(self, oracle: Oracle, neighbourhoods: Neighbourhoods) -> Steps[None]:
        best, inner, first = self._best, oracle.numbering.inner, self._best.cost
        terms = self._objective.terms
        limit = encode_limits(oracle, [(weight, inner(literal)) for weight, literal in terms], first, for_good=False)
        cost, model, paid, counted = first + 1, None, [], 0
        while 2 * best.cost > first:
            if best.cost < cost:
                cost, model, self._misses = best.cost, best.model, 0
            if model is not None:
                neighbourhoods.set_model(model)
                paid, model = self._paid(model), None
            # A move avoids one cost that the model pays, and may pay another for it.
            literal = self._random.choice(paid)
            near = self._objective.clause_of.get(abs(literal), [literal])
            kept = oracle.numbering.known(neighbourhoods.kept(near, self._share))
            answer = oracle.attempt([*kept, *limit(cost), -inner(literal)], _CONFLICTS)
            if answer:
                best.offer(model := oracle.outer_model(best.variables))
            else:
                self._share = min(1.0, self._share * _GROWTH) if answer is False else self._share / _GROWTH
            self._misses += 1
            self._work += (oracle.work() - counted) * (_CALL_COST + self._misses // _PATIENCE)
            self.spent, counted = self.spent + oracle.work() - counted, oracle.work()
            yield

    def _paid(self, model: list[int]) -> list[int]:
        """The objective's literals that the model makes true."""
        true, clause_of = set(model), self._objective.clause_of

        def holds(literal: int) -> bool:
            if literal in clause_of:
                return true.isdisjoint(clause_of[literal])
            return literal in true if literal > 0 else -literal not in true

        return [literal for _, literal in self._objective.terms if holds(literal)]
