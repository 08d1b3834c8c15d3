"""Looks with a solver for a model that some symmetry takes to itself."""

import heapq

from symbreak.sat.oracle import Oracle, Steps
from symbreak.sat.solvers import TRY_SOLVER
from symbreak.search.formulation import Formulation
from symbreak.search.invariance import Invariance, invariances
from symbreak.search.strategies.stepwise import Stepwise
from symbreak.search.work import Batch, Job, Report, Result

#: The conflicts of a permutation's first turn. Each later turn has twice as many.
_FIRST_TURN = 100
#: A quotient has few variables, so its conflicts take more of the time than its propagations. Each counts as so many.
_CONFLICT_WORK = 150


class SymmetricSearch(Stepwise):
    """Tries cyclic subgroups in turns, and gives most to those that leave the fewest variables."""

    def __init__(self, job: Job, draws: int) -> None:
        """So many permutations are drawn from the job's group."""
        self._formulation = formulation = Formulation(job)
        self._candidates = invariances(job.group, draws)
        self._oracle = Oracle(TRY_SOLVER, formulation.numbering) if self._candidates else None

    def work(self) -> int:
        """The solver's work."""
        if (oracle := self._oracle) is None:
            return 0
        return oracle.work() + _CONFLICT_WORK * int(oracle.solver.accum_stats()["conflicts"])

    def _run(self, batch: Batch, report: Report) -> Steps[bool]:
        if (oracle := self._oracle) is None:
            return False
        candidates, formulation = self._candidates, self._formulation
        selectors = oracle.encoder.fresh(len(candidates))
        turns = sorted((free * free, _FIRST_TURN, number) for number, (free, _) in enumerate(candidates))
        while turns:
            rank, conflicts, number = heapq.heappop(turns)
            if conflicts == _FIRST_TURN:
                self._add_invariance(oracle, candidates[number], selectors[number])
            if answer := oracle.attempt([selectors[number]], conflicts):
                report(Result(model=formulation.lifted(oracle.outer_model(formulation.problem.variables))))
                break
            if answer is None:
                heapq.heappush(turns, (2 * rank, 2 * conflicts, number))
            else:
                oracle.add([-selectors[number]])
            yield
        return False

    def _add_invariance(self, oracle: Oracle, invariance: Invariance, selector: int) -> None:
        inner = oracle.numbering.inner
        for literal, image in invariance.moves:
            oracle.add([-selector, -inner(literal), inner(image)])
            oracle.add([-selector, inner(literal), -inner(image)])
