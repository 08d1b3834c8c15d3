"""Shares the jobs between the members of a portfolio, and takes what they find until the search is over.

Each strategy runs in a child process, since CaDiCaL and Kissat cannot be interrupted. A *job* is the right to use a
core, so a strategy that has paused keeps its process and gives its job back.
"""

import math
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from symbreak.base.child import Event
from symbreak.base.clock import Clock
from symbreak.base.failures import failure, warn_of
from symbreak.base.pools import Exchange, Workers, relay
from symbreak.errors import InputError
from symbreak.prepare.prepared import Prepared
from symbreak.problem.options import Spread
from symbreak.problem.problem import Problem
from symbreak.results import Answer
from symbreak.sat.solvers import LEADER_SOLVER, TRY_SOLVER
from symbreak.search.cubes import TELLING_TURN, Cubes
from symbreak.search.incumbent import Incumbent, WrongAnswerError
from symbreak.search.portfolio import Portfolio, made, monolithic
from symbreak.search.work import Batch, Cube, Effort, Member, Reply, Result, handler_of

if TYPE_CHECKING:
    from symbreak.search.journal import Journal

_T = TypeVar("_T")
#: If so many workers for each job die without a reply in between, the search cannot go on.
MOST_DEATHS = 3
#: Until the cubes have done this work, each companion gets as much as they do, whatever its share.
EQUAL_WORK = 15_000_000
_SHORTEST_TURN = 100_000
_PREPARATION, _CLUSTER = "breaking", "the cluster"


class Coordinator:
    """Its generators yield each result that is news: a better model or bound, classes, or a fragment of a proof."""

    def __init__(self, problem: Problem, workers: Workers, spread: Spread, limit: Clock) -> None:
        self._workers, self._spread, self._limit = workers, spread, limit
        self.incumbent = Incumbent(problem)
        #: The monolithic strategies and the companions that have not ended, by the names of their workers.
        self._monolithic: dict[str, Member] = {}
        self._companions: dict[str, Member] = {}
        #: The names of the strategies that were started beside the preparation.
        self._early: set[str] = set()
        self._waiting: list[Member] = []
        self._journal: Journal | None = None
        self._cubes: Cubes | None = None
        self._portfolio = Portfolio()
        #: That of the last member that has dropped out.
        self._failure: Exception = ChildProcessError("no strategy is left that could finish the search")

    @property
    def work(self) -> int:
        """What the cubes and their companions have done in the last search."""
        return self._main_work + self._spent.total()

    def seconds_left(self) -> float | None:
        """An estimate of the processor time that the open cubes will take."""
        return None if self._cubes is None else self._cubes.frontier.seconds_left()

    def prepare(
        self, work: Callable[[Callable[[str], None]], _T], beside: Sequence[Member] = (), is_needed: bool = False
    ) -> Generator[Result | str, None, _T | None]:
        """Do the work on one job while the strategies `beside` it have the others. Yields the work's phases.

        Unless it `is_needed`, the time limit or an answer ends it, and None is returned. Raises its failure.
        """
        for member in () if self.incumbent.is_decided else beside:
            self._early.add(member.name)
            self._start_monolithic(member)
        self._workers.submit(_PREPARATION, lambda: lambda _, report: work(report), None)
        try:
            for name, kind, value in self._workers.events(math.inf if is_needed else self._limit.remaining()):
                if name != _PREPARATION:
                    yield from self._hear(Event(name, kind, value))
                elif kind == "raised":
                    raise value
                elif kind == "news":
                    yield value
                else:
                    result: _T = value
                    return result
                if self.incumbent.is_decided:
                    self._stop(*self._monolithic)
                    if not is_needed:
                        break
        finally:
            self._stop(_PREPARATION)
        return None

    def take_prepared(self, prepared: Prepared) -> Generator[Result, None, None]:
        """Take the bounds of the preparation, or its refutation."""
        for bound in prepared.bounds:
            yield self._take(Member(_PREPARATION), Result(bound=bound))
        if (settled := prepared.settled) is not None and settled.model is not None:
            yield self._take(Member("input", TRY_SOLVER), Result(model=settled.model))
        if prepared.refuted:
            yield self._take(Member(_PREPARATION), Result(is_final=True))

    def search(
        self, portfolio: Portfolio, journal: "Journal | None" = None, share: float = 1
    ) -> Generator[Result, None, None]:
        """Go on until the search is over, no member is left, or this share of the time left is up.

        Raises the failure of the last member if all have failed, and that of the cubes if they cannot go on.
        """
        self._begin(portfolio, journal)
        try:
            yield from self._resume()
            events = self._workers.events(self._limit.remaining() * share)
            while not self.incumbent.is_decided and self._limit.remaining() and self._give_jobs():
                if (event := next(events, None)) is None:
                    return
                yield from self._hear(event)
            if not (self.incumbent.is_decided or portfolio.is_preliminary) and self._limit.remaining():
                raise self._failure
        finally:
            self._stop(*self._workers.names())
            self._journal = None

    def _take(self, member: Member, result: Result, number: int | None = None, *, is_stored: bool = False) -> Result:
        """Check and keep what a member has found, about the cube of this number if any. Returns what is news of it."""
        incumbent = self.incumbent
        if result.model is not None and not incumbent.offer(member, result.model):
            result = result._replace(model=None)
        if result.bound is not None and not incumbent.take_bound(result.bound):
            result = result._replace(bound=None)
        incumbent.meet_bound()
        if number is not None and self._cubes is not None:
            self._cubes.frontier.finish(number, result)
            if not self._cubes.frontier and not incumbent.is_decided:
                incumbent.finish(member, knows_best=True)
        if result.is_final and not incumbent.is_decided:
            incumbent.finish(member, knows_best=is_stored)
        if self._journal is not None and not is_stored and (number is not None or result != Result()):
            self._journal.add(number, result)
        return result

    def _begin(self, portfolio: Portfolio, journal: "Journal | None") -> None:
        self._portfolio, self._journal = portfolio, journal
        self._waiting = [member for member in portfolio.monolithic if member.name not in self._early]
        self._companions = {f"companion {i}": member for i, member in enumerate(portfolio.companions, start=1)}
        #: The work of each companion, and that of the cubes, which outlasts them if they give up.
        self._spent, self._main_work = Counter[str](), 0
        #: The batch of each worker of the cubes, and how many of those workers have died since the last reply.
        self._batches: dict[str, Batch] = {}
        self._deaths = 0
        self._exchange = Exchange()
        self._cubes = None
        if (job := portfolio.job) is not None:
            job = job if journal is None else journal.job(job)
            self._cubes = Cubes(portfolio.whole_work, self._spread == Spread(), job.logging is not None)
            self._make_leaders = partial(handler_of, Member("cubes", make=partial(made, "leaders.LeaderSearch", job)))

    def _resume(self) -> Iterator[Result]:
        """Take the stored results, and store what was known before the journal was opened."""
        if (journal := self._journal) is None:
            return
        known = Result(model=self.incumbent.model, bound=self.incumbent.bound)
        for number, result in journal.results():
            yield self._take(self._leaders(), result, number, is_stored=True)
            if not self._limit.remaining():
                return
        if known != Result() and not self.incumbent.is_decided:
            journal.add(None, known)

    def _leaders(self) -> Member:
        return Member("leaders" if self._cubes is not None and self._cubes.is_whole else "cubes", LEADER_SOLVER)

    def _give_jobs(self) -> bool:
        """Start all that is due and has a job, and return whether any worker is busy."""
        workers, cubes, portfolio = self._workers, self._cubes, self._portfolio
        jobs = max(self._spread.jobs, portfolio.reserved + 1)
        most = jobs if cubes is None else portfolio.reserved if cubes.frontier.is_split() else jobs - 1
        self._stop(*list(self._monolithic)[most:])

        def is_free() -> bool:
            return len(workers.busy - {_CLUSTER}) < jobs

        for name, member in list(self._companions.items()):
            due = member.lead + max(min(self._main_work, EQUAL_WORK), member.share * self._main_work)
            if name not in workers.busy and due > self._spent[name] and is_free():
                self._start(name, member, Effort(work=max(due - self._spent[name], _SHORTEST_TURN)))
            elif name not in workers.busy and cubes is None and due <= self._spent[name]:
                self._stop(name)
        while self._waiting and len(self._monolithic) < most and is_free():
            self._start_monolithic(self._waiting.pop(0))
        if cubes is not None and all(self._spent[name] >= each.lead for name, each in self._companions.items()):
            self._give_cubes(cubes, jobs - len(self._monolithic), is_free)
        return bool(workers.busy)

    def _give_cubes(self, cubes: Cubes, jobs: int, is_free: Callable[[], bool]) -> None:
        def next_batch(workers: int) -> Batch:
            return cubes.next_batch(workers)._replace(best=self.incumbent.model)

        if (address := self._spread.scheduler) is not None:
            if _CLUSTER not in self._workers.busy:
                _, threads, room = self._exchange
                batches = [next_batch(threads) for _ in range(room) if cubes.frontier.waiting()]
                self._workers.submit(_CLUSTER, partial(relay, address, self._make_leaders), batches)
            return
        for name in (f"worker {number}" for number in range(1, jobs + 1)):
            if name not in self._workers.busy and cubes.frontier.waiting() and is_free():
                self._batches[name] = next_batch(jobs)
                self._workers.submit(name, self._make_leaders, self._batches[name])

    def _start_monolithic(self, member: Member) -> None:
        self._monolithic[member.name] = member
        self._start(member.name, member, Effort())

    def _start(self, name: str, member: Member, effort: Effort) -> None:
        batch = Batch({0: Cube()}, effort, self.incumbent.model, self.incumbent.bound)
        try:
            self._workers.submit(name, partial(handler_of, member), batch)
        except OSError as error:
            self._drop(name, failure(member.name, error))

    def _hear(self, event: Event) -> Iterator[Result]:
        name, kind, value = event
        if (member := self._monolithic.get(name) or self._companions.get(name)) is None:
            yield from self._hear_cubes(event)
        elif kind == "raised":
            self._drop(name, value)
        else:
            result = value if kind == "news" else value.results[0] and value.results[0]._replace(is_final=True)
            try:
                news = None if result is None else self._take(member, result)
            except WrongAnswerError as error:
                if member.name not in str(error):
                    raise
                self._drop(name, error)
                return
            if kind == "returned" and name in self._companions and not value.gives_up:
                self._spent[name] += value.work
            elif kind == "returned":
                self._stop(name)
            if news is not None:
                yield news

    def _hear_cubes(self, event: Event) -> Iterator[Result]:
        name, kind, value = event
        if kind == "news":
            yield self._take(self._leaders(), value)
        elif kind == "raised":
            self._lose_worker(name, value)
        elif name == _CLUSTER:
            self._exchange = value
            for reply in sorted(value.results, key=lambda reply: reply.place):
                yield from self._take_reply(reply)
        else:
            del self._batches[name]
            self._deaths = 0
            yield from self._take_reply(value)

    def _take_reply(self, reply: Reply) -> Iterator[Result]:
        cubes = self._cubes
        assert cubes is not None
        member, was_whole = self._leaders(), cubes.is_whole
        reply = cubes.take(reply)
        self._main_work = cubes.work
        for number, result in reply.results.items():
            if result is not None:
                yield self._take(member, result, number)
        if reply.gives_up and was_whole and self._portfolio.may_give_up and cubes.turn >= TELLING_TURN:
            self._give_up()

    def _give_up(self) -> None:
        """The search among leaders leaves its job to other strategies, after a last turn for its companions."""
        self._stop(*(name for name in self._workers.names() if name.startswith("worker")))
        self._cubes, self._main_work = None, max(self._main_work, EQUAL_WORK)

    def _lose_worker(self, name: str, error: Exception) -> None:
        """Its cubes wait again, unless it has reported classes of them."""
        if name == _CLUSTER or isinstance(error, InputError):
            raise error
        cubes = self._cubes
        assert cubes is not None
        if (batch := self._batches.pop(name, None)) is not None:
            if cubes.is_whole and self._portfolio.may_give_up:
                self._give_up()
            else:
                self._deaths += 1
                if batch.streams or self._deaths >= MOST_DEATHS * self._spread.jobs:
                    raise error
                cubes.take(Reply(dict.fromkeys(batch.cubes)))
        warn_of(str(error))

    def _drop(self, name: str, error: Exception) -> None:
        """A member has failed. That is a warning while others go on."""
        self._stop(name)
        self._failure = error
        if self._workers.busy or self._waiting or self._cubes is not None or self._portfolio.is_preliminary:
            warn_of(str(error))

    def _stop(self, *names: str) -> None:
        for name in names:
            self._monolithic.pop(name, None)
            self._companions.pop(name, None)
            if name in self._workers.names():
                self._workers.stop(name)


def solve_alone(problem: Problem, solver: str, seconds: float, on_cost: Callable[[int], None]) -> Answer:
    """Run one solver on the problem as it is. `on_cost` hears the cost of each better model.

    Raises InputError if the solver cannot optimise and has to, and ChildProcessError if it fails.
    """
    limit = Clock()
    limit.limit(seconds)
    with Workers() as workers:
        coordinator = Coordinator(problem, workers, Spread(), limit)
        for result in coordinator.search(Portfolio(monolithic(problem, solver, Prepared(), 1))):
            if result.model is not None and (cost := coordinator.incumbent.answer.cost) is not None:
                on_cost(cost)
    return coordinator.incumbent.answer
