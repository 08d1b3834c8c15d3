"""Where cubes run. A pool takes cubes while it has room, and gives back each with its result, once."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple, Protocol

from symbreak.base import messages
from symbreak.base.child import Children, silence
from symbreak.cubes.work import Cube, Effort, Job, Result, Spread
from symbreak.cubes.worker import OnLeader, Worker

#: A cube whose worker dies so often is taken to be the cause.
MOST_DEATHS = 3


class Errand(NamedTuple):
    """A cube with its number, and how to work on it."""

    number: int
    cube: Cube
    effort: Effort
    best: Sequence[int] | None


class Pool(Protocol):
    """Some workers."""

    def room(self) -> int:
        """How many more cubes it should get now."""

    def submit(self, errand: Errand) -> None:
        """Start on a cube."""

    def finished(self) -> list[tuple[int, Result]]:
        """Wait a while, and return the results that have come, by their cubes' numbers."""


@contextmanager
def pool_for(job: Job, spread: Spread, on_leader: OnLeader | None) -> Iterator[Pool]:
    """`on_leader` may hear of leaders at once if the only worker is this process."""
    if spread.scheduler is not None:
        from symbreak.base.cluster import connected

        with connected(spread.scheduler) as cluster:
            yield _Remote(cluster, job)
    elif spread.jobs > 1:
        with Children() as children:
            yield _Local(children, job, spread.jobs)
    else:
        yield _Here(Worker(job), on_leader)


class _Here:
    def __init__(self, worker: Worker, on_leader: OnLeader | None) -> None:
        self._worker, self._on_leader = worker, on_leader
        self._errands: list[Errand] = []

    def room(self) -> int:
        return 1 - len(self._errands)

    def submit(self, errand: Errand) -> None:
        self._errands.append(errand)

    def finished(self) -> list[tuple[int, Result]]:
        number, cube, effort, best = self._errands.pop()
        return [(number, self._worker.conquer(cube, effort, best, self._on_leader))]


class _Local:
    """Child processes, each of which reads its errands from a pipe. One that dies is replaced."""

    def __init__(self, children: Children, job: Job, jobs: int) -> None:
        self._children, self._job = children, job
        self._idle = [f"worker {number}" for number in range(jobs, 0, -1)]
        self._pipes: dict[str, int] = {}
        #: What each is at, and how many workers have died of that.
        self._busy: dict[str, tuple[Errand, int]] = {}

    def room(self) -> int:
        return len(self._idle)

    def submit(self, errand: Errand, deaths: int = 0) -> None:
        if (name := self._idle.pop()) not in self._pipes:
            errands, self._pipes[name] = os.pipe()
            self._children.start(name, partial(_serve, self._job, errands))
            os.close(errands)
        self._busy[name] = errand, deaths
        with suppress(BrokenPipeError):  # Its death comes as an event.
            messages.send(self._pipes[name], errand)

    def finished(self) -> list[tuple[int, Result]]:
        name, kind, value = next(self._children.events(float("inf")))
        if kind != "news":
            os.close(self._pipes.pop(name))
        if name not in self._busy:
            return []
        errand, deaths = self._busy.pop(name)
        self._idle.append(name)
        if kind == "news":
            return [(errand.number, value)]
        if deaths + 1 == MOST_DEATHS:
            raise value
        self.submit(errand, deaths + 1)
        return []


def _serve(job: Job, errands: int, report: Callable[[Result], None]) -> None:
    silence()
    worker = Worker(job)
    while True:
        errand: Errand = messages.receive(errands)
        report(worker.conquer(errand.cube, errand.effort, errand.best))


class _Remote:
    """The workers of a Dask scheduler, which itself repeats the cubes of one that is lost."""

    def __init__(self, cluster: Any, job: Job) -> None:
        import pickle

        self._cluster, self._key = cluster, os.urandom(16)
        self._job = cluster.share(pickle.dumps(job))

    def room(self) -> int:
        return int(self._cluster.room())

    def submit(self, errand: Errand) -> None:
        self._cluster.submit(errand.number, _conquer_remotely, self._key, self._job, errand)

    def finished(self) -> list[tuple[int, Result]]:
        return list(self._cluster.finished())


#: On a worker of a cluster: for each thread, the key of its last job and what it has learned of that.
_remembered: dict[int, tuple[bytes, Worker]] = {}


def _conquer_remotely(key: bytes, job: bytes, errand: Errand) -> Result:
    import pickle
    from threading import get_ident

    # A worker that a failure has left in the middle of a cube is not put back.
    last, worker = _remembered.pop(get_ident(), (None, None))
    if worker is None or last != key:
        worker = Worker(pickle.loads(job))
    result = worker.conquer(errand.cube, errand.effort, errand.best)
    _remembered[get_ident()] = key, worker
    return result
