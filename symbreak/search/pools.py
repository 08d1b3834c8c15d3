"""Where cubes run. A pool takes errands while it has room, and gives back the delivery of each, once."""

import math
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Protocol

from symbreak.base import messages
from symbreak.base.child import Children, silence
from symbreak.search.work import Delivery, Errand, Job, Spread
from symbreak.search.worker import OnLeader, Worker

#: An errand whose worker dies so often is taken to be the cause.
MOST_DEATHS = 3
#: Seconds between two checks that an errand on a cluster is still wanted.
_POLL = 0.1


class Pool(Protocol):
    """Some workers."""

    def workers(self) -> int:
        """How many errands can run at once."""

    def room(self) -> int:
        """How many more errands it should get now."""

    def submit(self, errand: Errand) -> None:
        """Start on an errand."""

    def finished(self) -> list[Delivery]:
        """Wait a while, and return what has come."""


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

    def workers(self) -> int:
        return 1

    def room(self) -> int:
        return 1 - len(self._errands)

    def submit(self, errand: Errand) -> None:
        self._errands.append(errand)

    def finished(self) -> list[Delivery]:
        return [self._worker.run(self._errands.pop(), self._on_leader)]


class _Local:
    """Child processes, each of which reads its errands from a pipe. One that dies is replaced."""

    def __init__(self, children: Children, job: Job, jobs: int) -> None:
        self._children, self._job = children, job
        self._idle = [f"worker {number}" for number in range(jobs, 0, -1)]
        self._pipes: dict[str, int] = {}
        #: What each is at, and how many workers have died of that.
        self._busy: dict[str, tuple[Errand, int]] = {}

    def workers(self) -> int:
        return len(self._idle) + len(self._busy)

    def room(self) -> int:
        return len(self._idle)

    def submit(self, errand: Errand, deaths: int = 0) -> None:
        if (name := self._idle.pop()) not in self._pipes:
            errands, self._pipes[name] = os.pipe()
            self._children.start(name, partial(self._serve, errands))
            os.close(errands)
        self._busy[name] = errand, deaths
        with suppress(BrokenPipeError):  # Its death comes as an event.
            messages.send(self._pipes[name], errand)

    def finished(self, seconds: float = math.inf) -> list[Delivery]:
        if (event := next(self._children.events(seconds), None)) is None:
            return []
        name, kind, value = event
        if kind != "news":
            os.close(self._pipes.pop(name))
        if name not in self._busy:
            return []
        errand, deaths = self._busy.pop(name)
        self._idle.append(name)
        if kind == "news":
            return [value]
        if deaths + 1 == MOST_DEATHS:
            raise value
        self.submit(errand, deaths + 1)
        return []

    def close(self) -> None:
        """End the processes, even in the middle of a cube."""
        for name in self._children.names():
            self._children.stop(name)
        while self._pipes:
            os.close(self._pipes.popitem()[1])

    def _serve(self, errands: int, report: Callable[[Delivery], None]) -> None:
        silence()
        for pipe in self._pipes.values():  # Without these copies, an idle process ends when its parent does.
            os.close(pipe)
        worker = Worker(self._job)
        while True:
            report(worker.run(messages.receive(errands)))


class _Remote:
    """The workers of a Dask scheduler, which itself repeats the errands of one that is lost.

    Everything travels as bytes, since Dask would look into each of the many small lists.
    """

    def __init__(self, cluster: Any, job: Job) -> None:
        self._cluster, self._key = cluster, os.urandom(16)
        self._job = cluster.share(pickle.dumps(job))

    def workers(self) -> int:
        return int(self._cluster.threads())

    def room(self) -> int:
        return int(self._cluster.room())

    def submit(self, errand: Errand) -> None:
        self._cluster.submit(None, _conquer_remotely, self._key, self._job, pickle.dumps(errand))

    def finished(self) -> list[Delivery]:
        return [pickle.loads(delivery) for _, delivery in self._cluster.finished()]


#: On a worker of a cluster: for each thread, the key of its last job and the process that keeps that job's solver.
_remembered: dict[int, tuple[bytes, _Local]] = {}


def _conquer_remotely(key: bytes, job: bytes, errand: bytes) -> bytes:
    """Run an errand in a child process, since CaDiCaL holds the GIL and cannot be interrupted.

    The Dask worker thus keeps sending heartbeats, its threads use a core each, and a cancelled task ends at once.
    """
    from threading import get_ident

    from symbreak.base.cluster import is_cancelled

    last, pool = _remembered.pop(get_ident(), (None, None))
    if pool is None or last != key:
        if pool is not None:
            pool.close()
        pool = _Local(Children(), pickle.loads(job), 1)
    try:
        pool.submit(pickle.loads(errand))
        while not (deliveries := pool.finished(_POLL)):
            if is_cancelled():
                raise ChildProcessError("the search was cancelled")
    except BaseException:
        pool.close()
        raise
    _remembered[get_ident()] = key, pool
    return pickle.dumps(deliveries[0])
