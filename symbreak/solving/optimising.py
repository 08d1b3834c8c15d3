"""Optimisation: a descent through models and a search by cores take turns, each with a solver of its own."""

from collections.abc import Callable

from symbreak.breaking.ranking import Ranking
from symbreak.native.problems import Cnf, Costs
from symbreak.solving.cores import CoreSearch
from symbreak.solving.descent import descend
from symbreak.solving.objective import Best, Objective
from symbreak.solving.oracle import CONFLICT_WORK, Numbering, Oracle


def optimise(
    parts: list[Cnf],
    costs: Costs,
    variables: int,
    solver: str,
    report: Callable[[list[int]], None],
    conflicts: int | None = None,
    ranking: Ranking | None = None,
) -> bool:
    """Report ever better models, cut to the first `variables`, and return True when there is no better one.

    With `conflicts`, return False after about that much work. With `ranking`, both searches apply the leader test.
    """
    objective = Objective(costs, max(part.variables for part in parts))
    ranked = [] if ranking is None else ranking.literals
    numbering = Numbering([*parts, objective.clauses], [*(literal for _, literal in objective.terms), *ranked])

    def new_oracle() -> Oracle:
        oracle = Oracle(solver, numbering)
        if ranking is not None:
            oracle.keep_to_leaders(ranking)
        return oracle

    terms = [(weight, numbering.inner(literal)) for weight, literal in objective.terms]
    best = Best(objective, numbering, variables, report)
    above = new_oracle()
    if not (satisfiable := above.satisfiable(conflicts)):
        return satisfiable is not None
    best.offer(above.model())
    if not best.cost:
        return True
    below = new_oracle()
    searches = {below: CoreSearch(below, terms, 0, best).run(), above: descend(above, terms, 0, best)}
    try:
        while conflicts is None or above.work() + below.work() < conflicts * CONFLICT_WORK:
            next(searches[min(searches, key=Oracle.work)])
    except StopIteration:
        return True
    return False
