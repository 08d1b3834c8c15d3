"""What the strategies share that search the whole problem and cannot split it."""

from abc import ABC, abstractmethod

from symbreak.sat.oracle import Steps
from symbreak.search.work import Batch, Reply, Report, Result


def ended(is_complete: bool, work: int = 0) -> Reply:
    """The last reply of such a strategy: it has shown that there is no better model, or it gives up."""
    return Reply({0: Result() if is_complete else None}, work, gives_up=not is_complete)


class Stepwise(ABC):
    """A strategy that runs as a generator, and pauses at a `yield` once it has done its batch's work."""

    _steps: Steps[bool] | None = None

    def search(self, batch: Batch, report: Report) -> Reply:
        """Go on from where the last batch has ended."""
        before = self.work()
        if self._steps is None:
            self._steps = self._run(batch, report)
        else:
            self._resume(batch)
        try:
            while self.work() - before < batch.effort.work:
                next(self._steps)
        except StopIteration as end:
            return ended(end.value, self.work() - before)
        return Reply({0: None}, self.work() - before)

    @abstractmethod
    def work(self) -> int:
        """The work so far."""

    @abstractmethod
    def _run(self, batch: Batch, report: Report) -> Steps[bool]:
        """Search from the first batch on, and return whether there is no better model than those reported."""

    def _resume(self, batch: Batch) -> None:  # noqa: B027
        """Take note of what other strategies have found since the last batch."""
