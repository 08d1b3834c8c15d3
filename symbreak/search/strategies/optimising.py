"""Optimisation: a descent, a search by cores and one of neighbourhoods take turns, each with a solver of its own."""

from collections.abc import Callable, Sequence

from symbreak.groups.leader_test import Ranking
from symbreak.native.problems import Cnf, Costs
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import as_cnf
from symbreak.sat.objective import Best, Objective, Report
from symbreak.sat.oracle import CONFLICT_WORK, Numbering, Oracle, Steps
from symbreak.search.strategies.cores import CoreSearch
from symbreak.search.strategies.descent import descend
from symbreak.search.strategies.neighbourhoods import NeighbourhoodSearch


class Optimiser:
    """The searches for one problem, which has these costs. With `ranking`, the complete ones apply the leader test."""

    def __init__(
        self, problem: Problem, costs: Costs, added: Cnf, solver: str, ranking: Ranking | None, report: Report
    ) -> None:
        self._problem, self._solver, self._ranking = problem, solver, ranking
        parts = as_cnf(problem, added)
        self._objective = objective = Objective(costs, max(part.variables for part in parts))
        wanted = [*(literal for _, literal in objective.terms), *(ranking.literals if ranking else ())]
        self._numbering = Numbering([*parts, objective.clauses], wanted)
        # Breaking would forbid most moves to a neighbour.
        self._unbroken = lambda: Numbering([parts[0], *parts[2:], objective.clauses], wanted)
        self._best = Best(objective, problem.variables, report)

    def run(self, start: Sequence[int] | None, bound: int | None, conflicts: int | None) -> bool:
        """Report models and bounds, and return True when there is no better model.

        `start` is a model to improve on, and `bound` a cost that none can beat, which only guides the turns. With
        `conflicts`, return False after about that much work.
        """
        best, above = self._best, self._new_oracle()
        if start is not None:
            best.offer(list(start))
        elif satisfiable := above.satisfiable(conflicts):
            best.offer(above.outer_model(best.variables))
        else:
            return satisfiable is not None
        if not best.cost:
            return True
        below = self._new_oracle()
        terms = [(weight, self._numbering.inner(literal)) for weight, literal in self._objective.terms]
        if bound is not None:
            best.raise_lower(self._objective.in_own_terms(bound))
        cores = CoreSearch(below, terms, 0, best)
        searches: dict[Callable[[], int], Steps[None]] = {
            cores.work: cores.run(),
            above.work: descend(above, terms, 0, best),
        }
        if conflicts is None:
            nearby = NeighbourhoodSearch(self._problem, self._objective, self._unbroken, best)
            searches[nearby.work] = nearby.run()
        try:
            while conflicts is None or above.work() + below.work() < conflicts * CONFLICT_WORK:
                next(searches[min(searches, key=lambda work: work())])
        except StopIteration:
            return True
        return False

    def _new_oracle(self) -> Oracle:
        oracle = Oracle(self._solver, self._numbering)
        if self._ranking is not None:
            oracle.keep_to_leaders(self._ranking)
        return oracle
