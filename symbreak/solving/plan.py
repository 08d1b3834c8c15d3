"""What `--solve` runs, and when: one job tries the input and then breaks it, and several race."""

import math
from collections.abc import Callable
from typing import NamedTuple

from symbreak.base.child import Children
from symbreak.base.clock import Clock
from symbreak.formula.problem import Problem
from symbreak.native.problems import Cnf
from symbreak.options import Options
from symbreak.pipeline import preprocess
from symbreak.results import Breaking, Symmetries
from symbreak.solving.answer import Answer
from symbreak.solving.race import Race
from symbreak.solving.racers import Racer, failure
from symbreak.solving.solvers import WITHOUT_BUDGETS, ranked_solvers

#: The conflicts of the try on the input. Above so many literals they fall in proportion, as each costs more.
_TRY_CONFLICTS = 2_000
_TRY_LITERALS = 100_000
#: There is no try with more literals or constraints than these, since they would be loaded or encoded twice.
_TRY_MOST_LITERALS = 2_000_000
_TRY_MOST_CONSTRAINTS = 500
#: The shares of a time limit for the try, and for all that comes before the broken formula's solver.
_TRY_SHARE = 0.1
_SYMMETRY_SHARE = 0.5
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


class Solved(NamedTuple):
    """What came of a task."""

    answer: Answer
    #: The first choice of solver.
    solver: str
    #: None if the run ended without it.
    breaking: Breaking | None
    group: Symmetries | None
    #: Why racers dropped out.
    failures: list[str]


class _Prepared(NamedTuple):
    """The work on symmetries as it comes from a child: a Cnf cannot be pickled, so `added` is spelt out."""

    fields: dict[str, object]
    clauses: list[list[int]]
    variables: int
    group: Symmetries | None
    clock: Clock


def solve_task(task: Task, clock: Clock, on_cost: Callable[[int], None] = lambda _: None) -> Solved:
    """Solve or optimise. `on_cost` hears the cost of each better model.

    Raises InputError if the solver cannot optimise and has to, and the first failure if no racer is left.
    """
    with Children() as children:
        run = _Run(task, clock, children, on_cost)
        return run.alone() if task.jobs == 1 else run.together()


class _Run:
    def __init__(self, task: Task, clock: Clock, children: Children, on_cost: Callable[[int], None]) -> None:
        self._task, self._clock, self._children = task, clock, children
        self._solvers = ranked_solvers(task.solver, task.problem.costs is not None)
        self._race = Race(task.problem, children, on_cost)
        self._breaking: Breaking | None = None
        self._group: Symmetries | None = None
        self._whole, self._for_symmetries = Clock(), Clock()
        if task.time_limit is None:
            self._for_symmetries.limit(task.options.time_limit)
        else:
            self._whole.limit(task.time_limit)
            self._for_symmetries.limit(task.time_limit * _SYMMETRY_SHARE)

    def alone(self) -> Solved:
        race, clock, solver = self._race, self._clock, self._solvers[0]
        if conflicts := _conflicts_of_try(self._task.problem, solver):
            with clock.phase("solve"):
                race.run(Racer("input", solver, conflicts=conflicts), self._whole.remaining() * _TRY_SHARE)
        if not race.decided or self._task.needs_breaking:
            self._breaking, self._group = self._prepare(clock)
        with clock.phase("solve"):
            if self._breaking is not None and not race.decided:
                added, earlier = self._breaking.added, len(race.failures)
                if self._breaking.refuted:
                    race.finish(Racer(_BREAKING))
                else:
                    race.run(Racer("broken" if added else "input", solver, added), self._whole.remaining())
                if race.failures[earlier:]:
                    raise race.failures[earlier]
        return self._result()

    def together(self) -> Solved:
        race, clock, children, task = self._race, self._clock, self._children, self._task
        # Until breaking is done, one job is at that, and those for the broken formula wait.
        first = [racer for racer in self._field(None) if racer.kind != "broken"]
        before = sum(clock.seconds.values())
        with clock.phase("solve"):
            for racer in first:
                race.enter(racer)
            children.start(_BREAKING, lambda _: self._prepare_in_child())
            for event in children.events(self._whole.remaining()):
                if event.name != _BREAKING:
                    race.hear(event)
                elif (breaking := self._receive(event.value)) is not None and not race.decided:
                    self._enter_broken(breaking, first)
                if race.decided and not task.needs_breaking:
                    break
            for name in children.names():
                if name != _BREAKING or not task.needs_breaking:
                    children.stop(name)
            for event in children.events(math.inf):  # breaking ends by its own limit
                if (breaking := self._receive(event.value)) is not None and breaking.refuted and not race.decided:
                    race.finish(Racer(_BREAKING))
            overlap = sum(clock.seconds.values()) - before
        clock.seconds["solve"] = max(0.0, clock.seconds["solve"] - overlap)
        if not race.decided and race.failures and self._whole.remaining():
            raise race.failures[0]
        return self._result()

    def _field(self, added: Cnf | None) -> list[Racer]:
        """A racer for each job, as far as there are different ones. `added` is None while it is not known."""
        problem = self._task.problem
        kinds = ["broken", "input"] if added is None or added else ["input"]
        field = [
            Racer(k, solver, added if k == "broken" and added else Cnf()) for solver in self._solvers for k in kinds
        ]
        # ZAP takes only clauses, and its memory follows the highest variable.
        if problem.is_cnf() and problem.variables <= problem.cnf.literal_count:
            field.insert(2, Racer("zap"))
        return field[: self._task.jobs]

    def _enter_broken(self, breaking: Breaking, entered: list[Racer]) -> None:
        if breaking.refuted:
            self._race.finish(Racer(_BREAKING))
            return
        names = {racer.name for racer in entered}
        for racer in self._field(breaking.added):
            if racer.name not in names:
                self._race.enter(racer)

    def _prepare(self, clock: Clock) -> tuple[Breaking, Symmetries | None]:
        def options() -> Options:
            return self._task.options._replace(time_limit=self._for_symmetries.remaining())

        breaking, find_group = preprocess(self._task.problem, options(), clock), self._task.find_group
        return breaking, None if find_group is None else find_group(options(), clock)

    def _prepare_in_child(self) -> _Prepared:
        clock = Clock()
        breaking, group = self._prepare(clock)
        fields = breaking._asdict() | {"added": None, "revealed": dict(breaking.revealed)}
        return _Prepared(fields, breaking.added.clauses(), breaking.added.variables, group, clock)

    def _receive(self, prepared: _Prepared | Exception) -> Breaking | None:
        if isinstance(prepared, Exception):
            if self._task.needs_breaking:
                raise failure(_BREAKING, prepared)
            self._race.failures.append(failure(_BREAKING, prepared))
            return None
        self._breaking = Breaking._make(prepared.fields.values())
        self._breaking = self._breaking._replace(added=Cnf(prepared.clauses, prepared.variables))
        self._group = prepared.group
        self._clock.seconds |= prepared.clock.seconds
        self._clock.cut_short |= prepared.clock.cut_short
        return self._breaking

    def _result(self) -> Solved:
        race = self._race
        self._clock.cut_short |= not race.decided
        return Solved(race.answer, self._solvers[0], self._breaking, self._group, list(map(str, race.failures)))


def _conflicts_of_try(problem: Problem, solver: str) -> int:
    """The budget counts conflicts, so that one job gives the same answer on any machine."""
    literals, constraints = problem.cnf.literal_count, len(problem.sums) + len(problem.parities)
    if solver.startswith(WITHOUT_BUDGETS) or literals > _TRY_MOST_LITERALS or constraints > _TRY_MOST_CONSTRAINTS:
        return 0
    return _TRY_CONFLICTS * _TRY_LITERALS // max(literals, _TRY_LITERALS)
