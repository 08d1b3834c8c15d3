"""Which racers there are for a problem, and in what order they get a job."""

from symbreak.prepare.prepared import Breaking
from symbreak.problem.problem import Problem
from symbreak.sat.solvers import CP_SAT, LEADER_SOLVER, fits_cp_sat, has_cp_sat, ranked_solvers
from symbreak.search.racers import Racer


class Field:
    """The racers for one problem. Raises InputError if the solver that is `asked` for cannot optimise and has to."""

    def __init__(self, problem: Problem, asked: str | None) -> None:
        self._problem, self._asked = problem, asked
        self.solvers = ranked_solvers(asked, problem.costs is not None)

    def racers(self, breaking: Breaking | None) -> list[Racer]:
        """All but the one with the leader test. `breaking` is None while its result is not known."""
        problem, field = self._problem, []
        for solver in self.solvers:
            if breaking is None or breaking.added:
                field.append(_on_result("broken", solver, breaking or Breaking()))
            field.append(Racer("input", solver))
        has_sums = bool(problem.sums) or problem.costs is not None
        if self._asked != CP_SAT and has_sums and has_cp_sat() and fits_cp_sat(problem):
            field.insert(1, Racer("input", CP_SAT))
        # ZAP's racer is handed only clauses, and its memory follows the highest variable.
        if problem.is_cnf() and problem.variables <= problem.cnf.literal_count:
            field.insert(2, Racer("zap"))
        return field

    def first(self, breaking: Breaking | None) -> Racer:
        """The best solver, on the result of breaking if that adds anything."""
        if breaking is None or not breaking.added:
            return Racer("input", self.solvers[0])
        return _on_result("broken", self.solvers[0], breaking)

    def leaders(self, breaking: Breaking | None) -> Racer | None:
        """The search with the leader test, if it is worth it and no other solver was asked for."""
        if breaking is None or breaking.ranked is None or self._asked not in (None, LEADER_SOLVER):
            return None
        return _on_result("leaders", LEADER_SOLVER, breaking)._replace(ranked=breaking.ranked, fixed=breaking.fixed)


def _on_result(kind: str, solver: str, breaking: Breaking) -> Racer:
    # A small group settles few of the first literals, and the order of the input often follows its geometry.
    order = () if breaking.ranked is None else breaking.order
    return Racer(kind, solver, breaking.added, restated=breaking.restated, order=order)
