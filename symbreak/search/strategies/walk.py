"""Local search, on the input and on its quotients by symmetries. It can only find models."""

from collections.abc import Iterator
from itertools import cycle, islice

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Walk
from symbreak.prepare.simplify import Reduction, propagate
from symbreak.problem import budgets
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.sat.oracle import Steps
from symbreak.search.invariance import Invariance, invariances
from symbreak.search.strategies.stepwise import Stepwise
from symbreak.search.work import Batch, Job, Report, Result

#: The quotients with the fewest variables that propagation does not refute get a walk, up to so many.
_QUOTIENTS = 4
_TURN = budgets.BudgetRule(budgets.MILLION, 0)


class _Quotient:
    """The clauses with one variable for each cycle of a symmetry, and the walk on them."""

    def __init__(self, cnf: Cnf, invariance: Invariance, clock: Clock) -> None:
        self._literals = invariance.representatives(cnf.variables)
        merged = Problem(cnf.renamed(self._literals, cnf.variables))
        self.rest = propagate(Reduction.start(merged, Goal(), Options(), clock), clock)
        self._walk: Walk | None = None

    def model(self, clock: Clock) -> list[int] | None:
        """Walk for a turn, and return the model of the input if there is one by then."""
        formula = self.rest.formula
        walk = self._walk = self._walk or Walk(formula, 0)
        if not walk.run(_TURN.of(formula, clock)):
            return None
        fixed = set(formula.in_dimacs(self.rest.fixed))
        true = fixed.union(literal for literal in formula.in_dimacs(walk.model()) if -literal not in fixed)
        holds = (literal in true if literal > 0 else -literal not in true for literal in self._literals)
        return [v if is_true else -v for v, is_true in enumerate(holds, start=1)]


class LocalSearch(Stepwise):
    """The walk on the input gets every other turn. The job's problem has only clauses."""

    def __init__(self, job: Job, draws: int) -> None:
        """So many permutations are drawn from the job's group."""
        self._job, self._draws, self._clock = job, draws, Clock()

    def work(self) -> int:
        """The work of the walks and of their making."""
        return self._clock.ledger.work // budgets.WORK_PER_PROPAGATION

    def _run(self, batch: Batch, report: Report) -> Steps[bool]:
        quotients = list(islice(self._quotients(), 1 + _QUOTIENTS))
        for quotient in cycle([each for other in quotients[1:] or quotients for each in (quotients[0], other)]):
            if (model := quotient.model(self._clock)) is not None:
                report(Result(model=model))
                break
            yield
        return False

    def _quotients(self) -> Iterator[_Quotient]:
        cnf = Cnf.joined([self._job.problem.cnf, self._job.added])
        for invariance in Invariance(0, []), *invariances(self._job.group, self._draws):
            if not (quotient := _Quotient(cnf, invariance, self._clock)).rest.refuted:
                yield quotient
