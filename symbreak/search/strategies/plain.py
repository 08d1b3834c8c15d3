"""One of PySAT's solvers on a problem without an objective."""

import math
from collections.abc import Sequence

from symbreak.sat.oracle import Oracle, Steps
from symbreak.sat.solvers import ONLY_DECIDE
from symbreak.search.formulation import Formulation
from symbreak.search.strategies.stepwise import Stepwise
from symbreak.search.work import Batch, Job, Report, Result


class Plain(Stepwise):
    """With `conflicts`, it gives up after about so many, or pauses if its batch limits the work.

    With `units`, it only looks for a model that has them.
    """

    def __init__(self, job: Job, solver: str, conflicts: int | None = None, units: Sequence[int] | None = None) -> None:
        self._formulation = formulation = Formulation(job, units or ())
        self._conflicts, self._is_whole = conflicts, units is None
        self._oracle: Oracle = formulation.oracle(solver)
        self._counts_work = not solver.startswith(ONLY_DECIDE)
        for literal in units or ():
            self._oracle.add([formulation.numbering.inner(literal)])

    def work(self) -> int:
        """The solver's work, if it can tell."""
        return self._oracle.work() if self._counts_work else 0

    def _run(self, batch: Batch, report: Report) -> Steps[bool]:
        oracle, formulation = self._oracle, self._formulation
        if batch.effort.work == math.inf:
            answer = oracle.satisfiable(self._conflicts)
        elif self._conflicts is None:
            answer = yield from oracle.decide()
        else:
            while (answer := oracle.satisfiable(self._conflicts)) is None:
                yield
        if answer:
            report(Result(model=formulation.lifted(oracle.outer_model(formulation.problem.variables))))
        return answer is not None and self._is_whole
