"""Where tasks run: in child processes of this one, or on the workers of a Dask scheduler.

A *handler* does tasks one after another, and keeps what it has learned between them. It may report news on the way.
"""

import os
import pickle
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from symbreak.base import messages
from symbreak.base.child import Children, Event, silence

Handler = Callable[[Any, Callable[[Any], None]], Any]
#: Seconds between two checks that a task on a cluster is still wanted, and between two counts of its workers.
_POLL = 0.1
_LONGEST_EXCHANGE = 1.0


class _Done(NamedTuple):
    value: Any


class Workers(Children):
    """Child processes that each hold a handler, and wait for their next task without using a core."""

    def __init__(self) -> None:
        super().__init__()
        self._pipes: dict[str, int] = {}
        #: The names of the workers that have a task.
        self.busy: set[str] = set()

    def submit(self, name: str, make: Callable[[], Handler], task: Any) -> None:
        """Give an idle worker a task. A new worker first makes its handler. Raises OSError if it cannot be started."""
        if name in self._pipes:
            with suppress(BrokenPipeError):  # Its death comes as an event.
                messages.send(self._pipes[name], task)
        else:
            tasks, self._pipes[name] = os.pipe()
            try:
                self.start(name, partial(self._serve, make, task, tasks))
            except OSError:
                os.close(self._pipes.pop(name))
                raise
            finally:
                os.close(tasks)
        self.busy.add(name)

    def stop(self, name: str) -> str:
        """End a worker, even in the middle of a task."""
        os.close(self._pipes.pop(name))
        self.busy.discard(name)
        return super().stop(name)

    def events(self, seconds: float) -> Iterator[Event]:
        """As for any children, but a worker lives on after it has returned the result of a task."""
        for event in super().events(seconds):
            if isinstance(event.value, _Done):
                self.busy.remove(event.name)
                event = Event(event.name, "returned", event.value.value)
            yield event

    def _serve(self, make: Callable[[], Handler], task: Any, tasks: int, report: Callable[[Any], None]) -> None:
        silence()
        for pipe in self._pipes.values():  # Without these copies, an idle worker ends when its parent does.
            os.close(pipe)
        handler = make()
        while True:
            report(_Done(handler(task, report)))
            task = messages.receive(tasks)


class Exchange(NamedTuple):
    """What a relay returns for a list of tasks."""

    #: The results that have come since the last exchange.
    results: Sequence[Any] = ()
    #: How many tasks the cluster can do at once, and how many more it should get now.
    threads: int = 1
    room: int = 0


def relay(address: str, make: Callable[[], Handler]) -> Handler:
    """The handler of a local worker that passes lists of tasks on to a cluster. Its first list must be empty."""
    exchanges = _exchanges(address, make)
    return lambda tasks, _report: exchanges.send(tasks or None)


def _exchanges(address: str, make: Callable[[], Handler]) -> Generator[Exchange, Sequence[Any] | None, None]:
    """Everything travels as bytes, since Dask would look into each of the many small lists."""
    import cloudpickle  # It comes with Dask, and also takes a user's condition that no module has.

    from symbreak.base.cluster import connected

    with connected(address) as cluster:
        key, maker, results = os.urandom(16), cluster.share(cloudpickle.dumps(make)), list[Any]()
        while True:
            for task in (yield Exchange(results, cluster.threads(), cluster.room())) or ():
                cluster.submit(None, _handle_remotely, key, maker, pickle.dumps(task))
            results, deadline = [], time.monotonic() + _LONGEST_EXCHANGE
            while not results and time.monotonic() < deadline:
                results = [pickle.loads(result) for _, result in cluster.finished()]


#: On a worker of a cluster: for each thread, the key of its last search and the process that has that one's handler.
_remembered: dict[int, tuple[bytes, Workers]] = {}
_REMOTE = "a worker of the cluster"


def _handle_remotely(key: bytes, maker: bytes, task: bytes) -> bytes:
    """Do a task in a child process, since CaDiCaL holds the GIL and cannot be interrupted.

    The Dask worker thus keeps sending heartbeats, its threads use a core each, and a cancelled task ends at once.
    """
    from threading import get_ident

    from symbreak.base.cluster import is_cancelled

    last, workers = _remembered.get(get_ident()) or (key, Workers())
    _remembered[get_ident()] = key, workers
    if last != key and workers.names():
        workers.stop(_REMOTE)
    workers.submit(_REMOTE, lambda: pickle.loads(maker)(), pickle.loads(task))
    while not is_cancelled():
        for _, kind, value in workers.events(_POLL):
            if kind == "raised":
                raise value
            if kind == "returned":
                return pickle.dumps(value)
    workers.stop(_REMOTE)
    raise ChildProcessError("the search was cancelled")
