"""What `--solve` runs, and when: one job tries the input and then breaks it, several race, and cubes go last."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from symbreak.base.child import Children, Event
from symbreak.base.clock import Clock
from symbreak.base.failures import failure
from symbreak.prepare.pipeline import preprocess
from symbreak.prepare.prepared import Breaking
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.results import Answer, Symmetries
from symbreak.sat.solvers import LEADER_SOLVER
from symbreak.search.field import Field
from symbreak.search.race import Race, WrongAnswerError
from symbreak.search.racers import Racer
from symbreak.search.work import Spread

#: The try on the input. Kissat and CaDiCaL can spend seconds on simplifying, which no budget of theirs counts.
_TRY_SOLVER = "minisat22"
_TRY_CONFLICTS = 2_000
#: There is no try with more literals or constraints than these, since they would be loaded or encoded twice.
_TRY_MOST_LITERALS = 2_000_000
_TRY_MOST_CONSTRAINTS = 500
#: For making a model of the start's literals.
_START_CONFLICTS = 100_000
#: The shares of a time limit for the try, and for all that comes before the broken formula's solver.
_TRY_SHARE = 0.1
_SYMMETRY_SHARE = 0.5
#: If the leader test has raced for so many seconds and still prunes, cubes take all jobs.
_RACE_SECONDS = 10.0
_BREAKING = "breaking"


class Task(NamedTuple):
    """A problem to solve, and how."""

    problem: Problem
    options: Options
    #: A PySAT solver's full name, or None for the best.
    solver: str | None = None
    jobs: int = 1
    #: For all the work. With None, only the work on symmetries has a limit: that of the options.
    time_limit: float | None = None
    #: Whether the caller needs the breaking even if the answer comes without it.
    needs_breaking: bool = False
    #: A search for the whole group, which follows breaking within the same limit.
    find_group: Callable[[Options, Clock], Symmetries] | None = None
    #: Literals that the first model is to have.
    start: Sequence[int] | None = None
    #: With either, there is no race, and cubes follow breaking at once.
    checkpoint: str | None = None
    scheduler: str | None = None


class Solved(NamedTuple):
    """What came of a task."""

    answer: Answer
    #: The first choice of solver.
    solver: str
    #: None if the run ended without it.
    breaking: Breaking | None
    group: Symmetries | None
    #: Why racers dropped out, or the start was of no use.
    failures: list[str]
    #: The signal's exception that ended the run after a model was found. The caller raises it once that is delivered.
    interruption: BaseException | None = None
    #: If cubes were cut short, an estimate of the processor time that they had left.
    seconds_left: float | None = None


class _Prepared(NamedTuple):
    """The work on symmetries as it comes from a child."""

    breaking: Breaking
    group: Symmetries | None
    seconds: dict[str, float]
    cut_short: bool


def solve_task(
    task: Task,
    clock: Clock,
    on_cost: Callable[[int], None] = lambda _: None,
    on_phase: Callable[[str], None] = lambda _: None,
    on_bound: Callable[[int], None] = lambda _: None,
) -> Solved:
    """Solve or optimise. The listeners hear the cost of each better model, what breaking is at, and each better bound.

    Raises InputError if the solver cannot optimise and has to, and a racer's failure if none is left and no model
    has been found.
    """
    before = sum(clock.seconds.values())
    with clock.phase("solve"), Children() as children:
        run = _Run(task, clock, children, Race(task.problem, children, on_cost, on_bound), on_phase)
        solved = run.solve()
    # Breaking's phases lie within this one, and must not count twice.
    elapsed = clock.seconds.pop("solve")
    clock.seconds["solve"] = max(0.0, elapsed - (sum(clock.seconds.values()) - before))
    return solved


class _Run:
    def __init__(
        self,
        task: Task,
        clock: Clock,
        children: Children,
        race: Race,
        on_phase: Callable[[str], None],
    ) -> None:
        self._task, self._clock, self._children, self._on_phase = task, clock, children, on_phase
        self._field = Field(task.problem, task.solver)
        self._race = race
        self._warnings: list[str] = []
        self._is_long = False
        race.on_estimate = lambda seconds: on_phase(f"cubes, about {seconds:,.0f} s of work left")
        self._breaking: Breaking | None = None
        self._group: Symmetries | None = None
        self._whole, self._for_symmetries = Clock(), Clock()
        if task.time_limit is None:
            self._for_symmetries.limit(task.options.time_limit)
        else:
            self._whole.limit(task.time_limit)
            self._for_symmetries.limit(task.time_limit * _SYMMETRY_SHARE)

    def solve(self) -> Solved:
        """Whatever ends the run, a model that has been checked is kept."""
        race = self._race
        try:
            if self._task.start is not None:
                self._take_start(self._task.start)
            self._alone() if self._task.jobs == 1 or self._goes_by_cubes() else self._together()
        except (SystemExit, KeyboardInterrupt, MemoryError, ChildProcessError) as error:
            # A wrong answer is an error, and so is a failure of the breaking that other outputs wait for.
            is_error = isinstance(error, WrongAnswerError) or (race.decided and isinstance(error, Exception))
            if is_error or race.answer.status == "UNKNOWN":
                raise
            if not isinstance(error, Exception):
                return self._result()._replace(interruption=error)
            if error not in race.failures:
                race.failures.append(failure("the run", error))
        else:
            self._clock.cut_short |= not race.decided
        return self._result()

    def _take_start(self, start: Sequence[int]) -> None:
        racer = Racer("start", _TRY_SOLVER, conflicts=_START_CONFLICTS, start=start)
        self._race.run(racer, self._whole.remaining() * _SYMMETRY_SHARE)
        if self._race.answer.status == "UNKNOWN":
            self._warnings.append("no model was found that has the start's values, so the search began without it")

    def _alone(self) -> None:
        race = self._race
        if not race.decided and _is_worth_a_try(self._task.problem):
            # Its budget counts work, so that one job gives the same answer in each run.
            race.run(Racer("input", _TRY_SOLVER, conflicts=_TRY_CONFLICTS), self._whole.remaining() * _TRY_SHARE)
        if not race.decided or self._task.needs_breaking:
            self._children.start(_BREAKING, self._prepare)
            self._wait_for_breaking()
        if not race.decided and self._goes_by_cubes():
            self._cubes()
            return
        if not race.decided and (leaders := self._field.leaders(self._breaking)):
            race.run(leaders, self._whole.remaining())
        if not race.decided:
            earlier = len(race.failures)
            race.run(self._field.first(self._breaking), self._whole.remaining())
            if race.failures[earlier:]:
                raise race.failures[earlier]

    def _together(self) -> None:
        race, children, needed, jobs = self._race, self._children, self._task.needs_breaking, self._task.jobs
        # Until breaking is done, one job is at that, and those for the broken formula wait.
        first = [racer for racer in self._field.racers(None)[:jobs] if racer.kind != "broken" and not race.decided]
        for racer in first:
            race.enter(racer)
        children.start(_BREAKING, self._prepare)
        waiting: list[Racer] = []
        for event in self._events_of_race():
            if event.name != _BREAKING:
                race.hear(event)
            elif self._hear_breaking(event):
                entered = {racer.name for racer in first}
                field = self._field.racers(self._breaking or Breaking())[:jobs]
                waiting = [racer for racer in field if racer.name not in entered]
                if leaders := self._field.leaders(self._breaking):
                    waiting.insert(0, leaders)
            # A racer that gives up leaves its job to the next.
            while waiting and not race.decided and len(children.names()) < jobs:
                race.enter(waiting.pop(0))
            if race.decided:
                break
        for name in children.names():
            if name != _BREAKING or not needed:
                children.stop(name)
        self._wait_for_breaking()
        if not race.decided and self._whole.remaining():
            if not self._is_long:
                raise race.failures[0]
            self._cubes()

    def _events_of_race(self) -> Iterator[Event]:
        """Until the time is up, no racer is left, or the leader test has kept its job for long."""
        while self._children.names() and self._whole.remaining() and not self._is_long:
            leaders = self._field.leaders(self._breaking)
            yield from self._children.events(min(self._whole.remaining(), _RACE_SECONDS if leaders else 1.0))
            self._is_long = leaders is not None and leaders.name in self._children.names()

    def _goes_by_cubes(self) -> bool:
        return self._task.checkpoint is not None or self._task.scheduler is not None

    def _cubes(self) -> None:
        from symbreak.search.solving import solve_by_cubes

        task, race, earlier = self._task, self._race, len(self._race.failures)
        spread = Spread(task.jobs, task.checkpoint, task.scheduler)
        work = partial(solve_by_cubes, task.problem, self._breaking or Breaking(), task.options, spread)
        race.run(Racer("cubes", LEADER_SOLVER), self._whole.remaining(), work)
        if race.failures[earlier:]:
            raise race.failures[earlier]

    def _prepare(self, report: Callable[[str], None]) -> _Prepared:
        """The work on symmetries. Even with one job it is a child's, so that its engine ends with the run."""
        task, clock = self._task, Clock(report)

        def options() -> Options:
            return task.options._replace(time_limit=self._for_symmetries.remaining(), solving=True)

        breaking = preprocess(task.problem, options(), clock)
        group = None if task.find_group is None else task.find_group(options(), clock)
        return _Prepared(breaking, group, clock.seconds, clock.cut_short)

    def _wait_for_breaking(self) -> None:
        # It ends by its own limit, but for steps that cannot be cut short.
        for event in self._children.events(math.inf if self._task.needs_breaking else self._whole.remaining()):
            self._hear_breaking(event)
        if _BREAKING in self._children.names():
            self._children.stop(_BREAKING)

    def _hear_breaking(self, event: Event) -> bool:
        """Whether breaking has ended. If it has failed, the input alone can still give the answer."""
        if event.kind == "news":
            self._on_phase(event.value)
            return False
        self._on_phase("solve")
        if event.kind == "raised":
            if self._task.needs_breaking:
                raise event.value
            self._race.failures.append(event.value)
            return True
        prepared: _Prepared = event.value
        self._breaking, self._group = prepared.breaking, prepared.group
        self._clock.seconds |= prepared.seconds
        self._clock.cut_short |= prepared.cut_short
        for bound in self._breaking.bounds:
            self._race.take_bound(bound)
        if self._breaking.refuted and not self._race.decided:
            self._race.finish(Racer(_BREAKING))
        return True

    def _result(self) -> Solved:
        race = self._race
        answer = race.answer.with_bound(race.bound)
        warnings, left = [*self._warnings, *map(str, race.failures)], None if race.decided else race.seconds_left
        return Solved(answer, self._field.solvers[0], self._breaking, self._group, warnings, seconds_left=left)


def _is_worth_a_try(problem: Problem) -> bool:
    constraints = len(problem.sums) + len(problem.parities)
    return problem.cnf.literal_count <= _TRY_MOST_LITERALS and constraints <= _TRY_MOST_CONSTRAINTS
