"""Optimisation: a descent, a search by cores and one of neighbourhoods take turns, each with a solver of its own."""

import math
from collections.abc import Callable

from symbreak.native.problems import Cnf
from symbreak.sat.objective import Best
from symbreak.sat.oracle import CONFLICT_WORK, Oracle, Steps
from symbreak.search.formulation import Formulation
from symbreak.search.strategies.cores import CoreSearch
from symbreak.search.strategies.descent import descend
from symbreak.search.strategies.neighbourhoods import NeighbourhoodSearch
from symbreak.search.strategies.stepwise import Stepwise
from symbreak.search.work import Batch, Job, Report, Result


class Optimiser(Stepwise):
    """The two complete searches apply the job's leader test. With `conflicts`, it gives up after about so many."""

    def __init__(self, job: Job, solver: str, conflicts: int | None = None) -> None:
        self._formulation, self._solver, self._conflicts = Formulation(job), solver, conflicts
        assert self._formulation.objective is not None  # The portfolio has this strategy only for an objective.
        self._objective = self._formulation.objective
        self._oracles: list[Oracle] = []
        self._nearby: NeighbourhoodSearch | None = None

    def work(self) -> int:
        """The work of all its solvers."""
        return sum(oracle.work() for oracle in self._oracles) + (self._nearby.spent if self._nearby else 0)

    def _resume(self, batch: Batch) -> None:
        if (model := self._formulation.lowered(batch.best)) is not None:
            self._best.offer(model)

    def _run(self, batch: Batch, report: Report) -> Steps[bool]:
        formulation, conflicts = self._formulation, self._conflicts
        self._best = best = Best(
            self._objective,
            formulation.problem.variables,
            on_model=lambda model: report(Result(model=formulation.lifted(model))),
            on_bound=lambda bound: report(Result(bound=bound)),
        )
        above = self._new_oracle()
        self._resume(batch)
        if best.model is None:
            answer = above.satisfiable(conflicts) if batch.effort.work == math.inf else (yield from above.decide())
            if not answer:
                return answer is not None
            best.offer(above.outer_model(best.variables))
        if not best.cost:
            return True
        if batch.bound is not None:
            best.raise_lower(self._objective.in_own_terms(batch.bound))
        searches = self._searches(above, self._new_oracle())
        while conflicts is None or self.work() < conflicts * CONFLICT_WORK:
            try:
                next(searches[min(searches, key=lambda work: work())])
            except StopIteration:
                return True
            yield
        return False

    def _searches(self, above: Oracle, below: Oracle) -> dict[Callable[[], int], Steps[None]]:
        """Each search, under the function that tells its work as it counts for taking turns."""
        formulation, best = self._formulation, self._best
        terms = [(weight, formulation.numbering.inner(literal)) for weight, literal in self._objective.terms]
        cores = CoreSearch(below, terms, 0, best)
        searches = {cores.work: cores.run(), above.work: descend(above, terms, 0, best)}
        if self._conflicts is None:
            # Breaking would forbid most moves to a neighbour.
            unbroken = lambda: formulation.with_added(Cnf())  # noqa: E731
            self._nearby = NeighbourhoodSearch(formulation.problem, self._objective, unbroken, best)
            searches[self._nearby.work] = self._nearby.run()
        return searches

    def _new_oracle(self) -> Oracle:
        self._oracles.append(self._formulation.oracle(self._solver))
        return self._oracles[-1]
