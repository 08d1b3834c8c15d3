"""Work in child processes, which can be stopped even inside nauty or a SAT solver.

Each child leads a process group, so that stopping it also stops whatever it has started.
"""

import fcntl
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, Literal, NamedTuple, NoReturn, TypeVar

from symbreak.base.clock import Clock

_T = TypeVar("_T")
_News = TypeVar("_News")
#: Seconds between two pieces of news that are passed on, and the longest single wait.
_INTERVAL = 0.05
_LONGEST_WAIT = 3600.0
_F_SETSIG = 10

#: The writing end of a pipe to each child. No other process may hold one: a child's group dies when it closes.
_lifelines: set[int] = set()


def _drop_lifelines() -> None:
    while _lifelines:
        os.close(_lifelines.pop())


os.register_at_fork(after_in_child=_drop_lifelines)


class Event(NamedTuple):
    """What a child's work has reported, returned or raised. A child that dies has raised ChildProcessError."""

    name: str
    kind: Literal["news", "returned", "raised"]
    value: Any


class _Child(NamedTuple):
    pid: int
    receiver: Connection
    lifeline: int


class Children:
    """Child processes with distinct names. None outlives the `with` block, nor on Linux this process."""

    def __init__(self) -> None:
        self._running: dict[str, _Child] = {}

    def __enter__(self) -> "Children":
        if signal.getsignal(signal.SIGTSTP) == signal.SIG_DFL:
            with suppress(ValueError):  # only the main thread handles signals
                signal.signal(signal.SIGTSTP, self._suspend)
        return self

    def __exit__(self, *_: object) -> None:
        self._signal_all(signal.SIGKILL)
        for name in self.names():
            self.stop(name)
        if signal.getsignal(signal.SIGTSTP) == self._suspend:
            signal.signal(signal.SIGTSTP, signal.SIG_DFL)

    def names(self) -> list[str]:
        """The children that have not ended."""
        return list(self._running)

    def start(self, name: str, work: Callable[[Callable[[Any], None]], object], interval: float = 0) -> None:
        """Run `work`. What it gives its argument is news, unless that comes within `interval` seconds of the last."""
        parent = os.getpid()
        receiver, sender = Pipe(duplex=False)
        watched, lifeline = os.pipe()
        _lifelines.add(lifeline)
        try:
            pid = os.fork()
            if not pid:
                _serve(work, sender, watched, parent, interval)
            self._running[name] = _Child(pid, receiver, lifeline)
            with suppress(OSError):  # the child does the same, and either may come first
                os.setpgid(pid, pid)
        finally:
            sender.close()
            os.close(watched)
            if name not in self._running:
                receiver.close()
                _cut(lifeline)

    def stop(self, name: str) -> int:
        """End a child and all that it has started, and return its exit code."""
        child = self._running.pop(name)
        _signal_group(child.pid, signal.SIGKILL)
        os.kill(child.pid, signal.SIGKILL)
        child.receiver.close()
        _cut(child.lifeline)
        return os.waitstatus_to_exitcode(os.waitpid(child.pid, 0)[1])

    def events(self, seconds: float) -> Iterator[Event]:
        """What happens until no child is left or the time is up. Children may be started and stopped meanwhile."""
        clock = Clock()
        clock.limit(seconds)
        while self._running and not clock.expired():
            receivers = {name: child.receiver for name, child in self._running.items()}
            ready = wait(list(receivers.values()), min(clock.remaining(), _LONGEST_WAIT))
            for name, receiver in receivers.items():
                if receiver in ready and not receiver.closed:
                    yield self._receive(name)

    def _receive(self, name: str) -> Event:
        try:
            kind, value = self._running[name].receiver.recv()
        except (EOFError, OSError):
            status = self.stop(name)
            cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            return Event(name, "raised", ChildProcessError(f"{name} ended without an answer: {cause}"))
        if kind != "news":
            self.stop(name)
        return Event(name, kind, value)

    def _signal_all(self, number: int) -> None:
        for child in self._running.values():
            _signal_group(child.pid, number)

    def _suspend(self, *_: object) -> None:
        """Pass on Ctrl-Z, which the terminal sends only to this process's group."""
        self._signal_all(signal.SIGSTOP)
        signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTSTP)
        signal.signal(signal.SIGTSTP, self._suspend)
        self._signal_all(signal.SIGCONT)


def in_child(
    work: Callable[[Callable[[_News], None]], _T],
    seconds: float,
    listener: Callable[[_News], None] = lambda _: None,
    name: str = "the child process",
    interval: float = _INTERVAL,
) -> _T | None:
    """What `work` returns or raises, or None if time runs out.

    What it gives its argument reaches `listener`, unless that comes within `interval` seconds of the last that did.
    """
    with Children() as children:
        children.start(name, work, interval)
        for _, kind, value in children.events(seconds):
            if kind == "raised":
                raise value
            if kind == "returned":
                result: _T = value
                return result
            listener(value)
    return None


def _signal_group(leader: int, number: int) -> None:
    with suppress(ProcessLookupError, PermissionError):  # some systems refuse a group of zombies
        os.killpg(leader, number)


def _cut(lifeline: int) -> None:
    _lifelines.discard(lifeline)
    os.close(lifeline)


def _serve(
    work: Callable[[Callable[[Any], None]], object], sender: Connection, watched: int, parent: int, interval: float
) -> NoReturn:
    due = 0.0

    def report(news: object) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            due = now + interval
            sender.send(("news", news))

    try:
        _end_with(parent, watched)
        sender.send(("returned", work(report)))
    except Exception as error:
        sender.send(("raised", error))
    finally:
        os._exit(1)  # the stack below belongs to the parent


def _end_with(parent: int, watched: int) -> None:
    """Lead a group, and have Linux kill all of it if the parent is killed outright, as benchmark harnesses do.

    The pipe's signal for input does that when its other end closes. PR_SET_PDEATHSIG would spare grandchildren.
    """
    os.setpgid(0, 0)
    if sys.platform == "linux":
        fcntl.fcntl(watched, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(watched, _F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(watched, fcntl.F_SETFL, os.O_ASYNC)
    if os.getppid() != parent:
        os._exit(1)
