"""One enumeration, run in a child process so that it can be stopped at any moment."""

import math
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from symbreak.base.child import Children
from symbreak.base.clock import Clock
from symbreak.base.digits import printable
from symbreak.errors import InputError
from symbreak.prepare.classes.action import action_of
from symbreak.prepare.classes.unused import Unused
from symbreak.prepare.classes.view import shown_variables
from symbreak.problem.options import Options, Permutation
from symbreak.problem.problem import Problem
from symbreak.results import Counts, ModelClass
from symbreak.search.check import model_check
from symbreak.search.classes import job_for
from symbreak.search.conquest import Conquest
from symbreak.search.work import Spread

_BATCH_SECONDS = 0.01


class Setting(NamedTuple):
    """What is known before the first class."""

    generators: list[Permutation]
    order: int
    revealed: Mapping[str, int]
    constants: list[int]
    unused: Unused
    seconds: dict[str, float]


class _Found(NamedTuple):
    """One class with its leader, or some classes without."""

    leader: Sequence[int] | None
    classes: int
    models: int
    seconds_left: float | None


class Census:
    """Either method does the search. The attributes tell how far it has come."""

    def __init__(
        self, problem: Problem, options: Options, clock: Clock, multiplier: int = 1, spread: Spread | None = None
    ) -> None:
        """Each model counts `multiplier` times. Raises InputError for an objective, or too many variables."""
        if problem.costs is not None:
            raise InputError("only a problem without an objective has its models listed or counted")
        shown_variables(problem, options)
        self._problem = problem
        self._options = options
        self._clock = clock
        self._multiplier = multiplier
        self._spread = spread or Spread()
        #: An estimate of the processor time that the rest will take.
        self.seconds_left: float | None = None
        self.setting: Setting | None = None
        self.classes = 0
        self.models = 0
        self.complete = False

    def counts(self) -> Counts:
        """The totals so far."""
        order = None if self.setting is None else printable(self.setting.order)
        return Counts(printable(self.classes), printable(self.models), order, self.complete)

    def listed(self) -> Generator[ModelClass, None, None]:
        """Each class as it is found. Its model has been checked against the problem."""
        for setting, (literals, _, size, _) in self._found(check=True):
            if literals is None:
                continue
            for values, factor in setting.unused.classes():
                if self._clock.expired():
                    return
                self.classes += 1
                self.models += size * factor
                yield ModelClass(sorted([*literals, *setting.constants, *values], key=abs), printable(size * factor))

    def counted(self) -> Generator[None, None, None]:
        """A step whenever the totals or the estimate may have changed."""
        for setting, found in self._found(check=False):
            classes, assignments = setting.unused.totals()
            self.classes += found.classes * classes
            self.models += found.models * assignments
            yield

    def _found(self, check: bool) -> Iterator[tuple[Setting, _Found]]:
        clock = self._clock
        clock.limit(self._options.time_limit)
        with Children() as children:
            children.start("the search for classes", partial(self._search, check))
            events = children.events(clock.remaining())
            for _, kind, value in events:
                if kind == "raised":
                    raise value
                self.setting = setting = value
                for name, seconds in setting.seconds.items():
                    clock.seconds[name] = clock.seconds.get(name, 0.0) + seconds
                with clock.phase("classes"):
                    for _, kind, value in events:
                        if kind == "raised":
                            raise value
                        if kind == "news":
                            self.seconds_left = value.seconds_left
                            yield setting, value
                        self.complete = kind == "returned"
        clock.cut_short |= not self.complete

    def _search(self, check: bool, report: Callable[[object], None]) -> None:
        clock = Clock()
        action = action_of(self._problem, self._options, clock)
        with clock.phase("order"):
            job = job_for(self._problem, action, self._options.chain_length, "list" if check else "count")
        view, unused = action.view, action.unused
        generators = [*(action.with_constants or action.generators), *unused.generators()]
        order = (job.size or 1) * action.idle * unused.order()
        report(Setting(generators, order, dict(view.revealed), view.constants, unused, clock.seconds))
        verify = model_check(self._problem) if check else None
        rest = [*view.constants, *next(unused.classes())[0]] if check else []

        conquest = Conquest(job, self._spread, self._options)

        tally = _Tally(report, conquest, self._multiplier)

        def found(literals: Sequence[int], size: int) -> None:
            if verify is None:
                tally.add(1, size)
            else:
                verify([*literals, *rest])
                report(_Found(literals, 1, size * self._multiplier, conquest.seconds_left()))

        for result in conquest.results(on_leader=found):
            for each in result.leaders:
                found(*each)
            if not check:
                tally.add(result.classes, result.models)
        tally.flush()


class _Tally:
    """Reports the classes of a count in batches, since a message costs about as much as finding one."""

    def __init__(self, report: Callable[[object], None], conquest: Conquest, multiplier: int) -> None:
        self._report, self._conquest, self._multiplier = report, conquest, multiplier
        self._classes = self._models = 0
        self._due = -math.inf

    def add(self, classes: int, models: int) -> None:
        self._classes += classes
        self._models += models
        if time.monotonic() >= self._due:
            self.flush()

    def flush(self) -> None:
        self._report(_Found(None, self._classes, self._models * self._multiplier, self._conquest.seconds_left()))
        self._classes = self._models = 0
        self._due = time.monotonic() + _BATCH_SECONDS
