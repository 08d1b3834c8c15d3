"""The classes that a search has found in a cube, on their way to the coordinator."""

import math
import time
from collections.abc import Sequence
from functools import cached_property

from symbreak.sat.oracle import Extender
from symbreak.search.work import Job, Report, Result

#: A count reports no more often than this, since a message costs about as much as finding a class.
_REPORT_SECONDS = 0.01


class Tally:
    """A listed model is checked against the input first, by means that share no reasoning with the search."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._report: Report | None = None
        #: The leaders of the present cube, each with the size of its class.
        self.found: list[tuple[Sequence[int], int]] = []
        self._reported, self._due = 0, -math.inf

    def stream_to(self, report: Report | None) -> None:
        """Report classes as they come, or with None keep them for the cube's result."""
        self._report = report

    def add(self, leader: Sequence[int], size: int) -> None:
        """Count a class. Raises RuntimeError if it is to be listed, and its leader is no model."""
        if self._job.aim == "list":
            self._check([*leader, *self._job.constants])
        self.found.append((leader, size))
        if self._report is not None and (self._job.aim == "list" or time.monotonic() >= self._due):
            self._report(self._unreported())
            self._due = time.monotonic() + _REPORT_SECONDS

    def take(self) -> Result:
        """The classes of the present cube that have not been reported. The next cube starts afresh."""
        result = self._unreported()
        self.found, self._reported = [], 0
        return result

    def _unreported(self) -> Result:
        new, self._reported = self.found[self._reported :], len(self.found)
        has_leaders = self._job.aim == "list" or self._job.logging is not None
        return Result(classes=len(new), models=sum(size for _, size in new), leaders=new if has_leaders else ())

    def _check(self, literals: list[int]) -> None:
        problem = self._job.problem
        model = literals if len(set(literals)) == problem.variables else self._extender.extended(literals)
        if model is None:
            raise RuntimeError("a listed model does not extend to the input's other variables")
        if fault := problem.first_fault(model):
            raise RuntimeError(f"a listed model falsifies {fault}")

    @cached_property
    def _extender(self) -> Extender:
        return Extender(self._job.problem)
