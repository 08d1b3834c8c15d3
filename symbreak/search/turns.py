"""A plain solver on the input, which takes turns with the stages once they have spent their allowance.

Each turn runs on a second core beside the stages, and is heard only when they have done as much work. So the result
does not depend on which of the two is quicker.
"""

from contextlib import AbstractContextManager, ExitStack
from functools import partial

from symbreak.base.clock import Clock
from symbreak.base.failures import failure, warn_of
from symbreak.base.pools import Workers
from symbreak.problem import budgets
from symbreak.problem.problem import Problem
from symbreak.problem.steps import Settled
from symbreak.search import portfolio
from symbreak.search.incumbent import Incumbent
from symbreak.search.work import Batch, Cube, Effort, handler_of

#: The work of a turn, in the units of the budgets. The first also pays so much for each literal that it loads.
TURN = 20 * budgets.MILLION
LOADING = 20
_NEVER = 2**61


class Turns(AbstractContextManager["Turns"]):
    """The solver lives in a child process, until the end of the `with` block."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._member, self._incumbent, self._clock = portfolio.for_turns(problem), Incumbent(problem), clock
        self._loading = LOADING * problem.cnf.literal_count
        self._stack = ExitStack()
        self._workers = self._stack.enter_context(Workers())
        #: The work that the stages may do until the next call of `take`.
        self.length = 0

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def take(self) -> Settled | None:
        """Wait for the last turn, and start the next unless it has decided the input. A failure ends the turns."""
        member, batch = self._member, Batch({0: Cube()}, Effort(work=TURN / budgets.WORK_PER_PROPAGATION))
        try:
            if self._workers.busy and self._is_decided():
                return Settled(member.name, self._incumbent.model)
            self.length = TURN + (0 if self.length else self._loading)
            if self._workers.busy:  # The time limit has come.
                self.length = _NEVER
            else:
                self._workers.submit(member.name, partial(handler_of, member), batch)
        except OSError as error:
            warn_of(str(error if isinstance(error, ChildProcessError) else failure(member.name, error)))
            self.length = _NEVER
        return None

    def _is_decided(self) -> bool:
        for _, kind, value in self._workers.events(self._clock.remaining()):
            if kind == "raised":
                raise value
            if kind == "news":
                return self._incumbent.offer(self._member, value.model)
            self._clock.work["turns"] = self._clock.work.get("turns", 0) + budgets.WORK_PER_PROPAGATION * value.work
            return value.results[0] is not None
        return False
