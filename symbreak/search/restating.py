"""Models of a restated problem to models of the input, and the other way."""

from collections.abc import Sequence

from symbreak.problem.problem import Problem
from symbreak.problem.steps import Restated
from symbreak.sat.encoding import as_cnf
from symbreak.sat.oracle import Numbering, Oracle

_SOLVER = "glucose4"
_START_CONFLICTS = 1_000


class Translation:
    """The restated problem, with the input's objective."""

    def __init__(self, written: Problem, restated: Restated) -> None:
        self._written, self._definitions = written, restated.definitions
        self.problem = Problem(restated.clauses, restated.sums, restated.parities, written.costs)
        costly = () if written.costs is None else (abs(each) for _, clause in written.costs.terms() for each in clause)
        #: The variables that a model of the input must agree on. The others are helpers that have gone.
        self._shared = {*costly}.union(*(part.used_variables() for part in self.problem[:3]))
        self._extender: Oracle | None = None

    def back(self, model: Sequence[int]) -> list[int]:
        """A model of the input with the same cost."""
        if self._extender is None:
            self._extender = Oracle(_SOLVER, Numbering(as_cnf(self._written, self._definitions)))
        if not self._extender.solver.solve(self._assumptions(self._extender, model)):
            raise RuntimeError("a model of the restated problem does not extend to the input")
        return self._extender.outer_model(self._written.variables)

    def forth(self, model: Sequence[int] | None) -> list[int] | None:
        """A model of the restated problem that agrees with one of the input, if there is one."""
        if model is None:
            return None
        oracle = Oracle(_SOLVER, Numbering(as_cnf(self.problem, self._definitions)))
        numbering = oracle.numbering
        found = oracle.attempt([numbering.inner(each) for each in model if numbering.has(each)], _START_CONFLICTS)
        return oracle.outer_model(self.problem.variables) if found else None

    def _assumptions(self, oracle: Oracle, model: Sequence[int]) -> list[int]:
        numbering = oracle.numbering
        return [numbering.inner(each) for each in model if abs(each) in self._shared and numbering.has(each)]
