"""Work in child processes, which can be stopped even inside nauty or a SAT solver.

Each child leads a process group, so that stopping it also stops whatever it has started. A child's own
children stay in that group.
"""

import fcntl
import gc
import os
import signal
import sys
import time
from _thread import allocate_lock  # `threading` would add to every start-up
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, Literal, NamedTuple, NoReturn, TypeVar

from symbreak.base import messages
from symbreak.base.clock import Clock
from symbreak.base.failures import cause_of_death, failure, warn_of, warnings_to
from symbreak.base.forking import fork

_T = TypeVar("_T")
_Self = TypeVar("_Self", bound="Children")
_News = TypeVar("_News")
#: Seconds between two pieces of news that are passed on, and the longest single wait.
_INTERVAL = 0.05
_LONGEST_WAIT = 3600.0
_F_SETSIG = 10

#: The writing ends of the pipes to children and to the parent. No other process may hold one: a child's group dies
#: when the first kind closes, and its death shows when the second does.
_lifelines: set[int] = set()
_is_child = False
_starting = allocate_lock()


def _drop_lifelines() -> None:
    global _starting
    _starting = allocate_lock()
    while _lifelines:
        os.close(_lifelines.pop())


os.register_at_fork(after_in_child=_drop_lifelines)


class Event(NamedTuple):
    """What a child's work has reported, returned or raised. Any failure but an InputError is a ChildProcessError."""

    name: str
    kind: Literal["news", "returned", "raised"]
    value: Any


class _Child(NamedTuple):
    pid: int
    receiver: int
    lifeline: int


class Children:
    """Child processes with distinct names. None outlives the `with` block, nor on Linux this process."""

    def __init__(self) -> None:
        self._running: dict[str, _Child] = {}
        self._ignored_sigchld = False

    def __enter__(self: _Self) -> _Self:
        with suppress(ValueError):  # only the main thread handles signals
            if signal.getsignal(signal.SIGTSTP) == signal.SIG_DFL:
                signal.signal(signal.SIGTSTP, self._suspend)
            if signal.getsignal(signal.SIGCHLD) == signal.SIG_IGN:  # the system would discard how a child ended
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                self._ignored_sigchld = True
        return self

    def __exit__(self, *_: object) -> None:
        self._signal_all(signal.SIGKILL)
        for name in self.names():
            self.stop(name)
        with suppress(ValueError, ChildProcessError):
            if signal.getsignal(signal.SIGTSTP) == self._suspend:
                signal.signal(signal.SIGTSTP, signal.SIG_DFL)
            if self._ignored_sigchld:
                signal.signal(signal.SIGCHLD, signal.SIG_IGN)
                while os.waitpid(-1, os.WNOHANG)[0]:  # the caller's children that ended meanwhile, as it expects
                    pass

    def names(self) -> list[str]:
        """The children that have not ended."""
        return list(self._running)

    def start(self, name: str, work: Callable[[Callable[[Any], None]], object], interval: float = 0) -> None:
        """Run `work`. What it gives its argument is news, unless that comes within `interval` seconds of the last."""
        # A child of another thread must not inherit the ends of the pipes that this one is about to close.
        with _starting:
            self._start(name, work, interval)

    def _start(self, name: str, work: Callable[[Callable[[Any], None]], object], interval: float) -> None:
        receiver, sender = os.pipe()
        watched, lifeline = os.pipe()
        _lifelines.add(lifeline)
        try:
            pid = fork()
            if not pid:
                _serve(name, work, sender, watched, interval)
            self._running[name] = _Child(pid, receiver, lifeline)
            if not _is_child:
                with suppress(OSError):  # the child does the same, and either may come first
                    os.setpgid(pid, pid)
        finally:
            os.close(sender)
            os.close(watched)
            if name not in self._running:
                os.close(receiver)
                _cut(lifeline)

    def stop(self, name: str) -> str:
        """End a child and all that it has started, and say how it ended."""
        child = self._running.pop(name)
        _signal(child.pid, signal.SIGKILL)
        os.close(child.receiver)
        _cut(child.lifeline)
        try:
            status = os.waitstatus_to_exitcode(os.waitpid(child.pid, 0)[1])
        except ChildProcessError:
            return "its exit status is lost, since SIGCHLD is ignored or handled elsewhere"
        return cause_of_death(-status) if status < 0 else f"exit status {status}"

    def pause(self, name: str, is_paused: bool) -> None:
        """Halt a child and all that it has started, or let them go on."""
        _signal(self._running[name].pid, signal.SIGSTOP if is_paused else signal.SIGCONT)

    def events(self, seconds: float) -> Iterator[Event]:
        """What happens until no child is left or the time is up. Children may be started and stopped meanwhile."""
        clock = Clock()
        clock.limit(seconds)
        while self._running and not clock.expired():
            running = dict(self._running)
            ready = messages.readable(
                (each.receiver for each in running.values()), min(clock.remaining(), _LONGEST_WAIT)
            )
            for name, child in running.items():
                if child.receiver in ready and self._running.get(name) is child and (event := self._receive(name)):
                    yield event

    def _receive(self, name: str) -> Event | None:
        try:
            kind, value = messages.receive(self._running[name].receiver)
        except EOFError:
            return Event(name, "raised", ChildProcessError(f"{name} ended without an answer: {self.stop(name)}"))
        if kind == "warning":
            warn_of(value)
            return None
        if kind != "news":
            self.stop(name)
        return Event(name, kind, value)

    def _signal_all(self, number: int) -> None:
        for child in self._running.values():
            _signal(child.pid, number)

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
    """What `work` returns, or None if time runs out. Raises its InputError, or ChildProcessError if it fails.

    What it gives its argument reaches `listener`, unless that comes within `interval` seconds of the last that did.
    """
    with Children() as children:
        try:
            children.start(name, work, interval)
        except OSError as error:
            raise failure(name, error) from None
        for _, kind, value in children.events(seconds):
            if kind == "raised":
                raise value
            if kind == "returned":
                result: _T = value
                return result
            listener(value)
    return None


def silence() -> None:
    """Discard what this child and its libraries print."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in {1, 2} - _lifelines:  # a pipe takes the number of a stream that was closed
        os.dup2(nowhere, descriptor)


def _signal(pid: int, number: int) -> None:
    """Send a signal to a child's group, and to the child itself, since a child's own child leads no group."""
    for send in os.killpg, os.kill:
        with suppress(ProcessLookupError, PermissionError):  # some systems refuse a group of zombies
            send(pid, number)


def _cut(lifeline: int) -> None:
    _lifelines.discard(lifeline)
    os.close(lifeline)


def _serve(
    name: str, work: Callable[[Callable[[Any], None]], object], sender: int, watched: int, interval: float
) -> NoReturn:
    global _is_child
    due = 0.0

    def report(news: object) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            due = now + interval
            messages.send(sender, ("news", news))

    try:
        if not _is_child:
            _end_with_parent(watched)
        _is_child = True
        _lifelines.add(sender)
        gc.freeze()  # a collection would copy the parent's pages, and run its finalisers
        _reset_signals()
        with warnings_to(lambda message: messages.send(sender, ("warning", message))):
            messages.send(sender, ("returned", work(report)))
    except Exception as error:
        messages.send(sender, ("raised", failure(name, error)))
    finally:
        os._exit(1)  # the stack below belongs to the parent


def _reset_signals() -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.pthread_sigmask(signal.SIG_BLOCK, [number])  # PySAT handles even an ignored Ctrl-C
        else:
            signal.signal(number, signal.SIG_DFL)


def _end_with_parent(watched: int) -> None:
    """Lead a group, and have Linux kill all of it if the parent is killed outright, as benchmark harnesses do.

    The pipe's signal for input does that when its other end closes. PR_SET_PDEATHSIG would spare grandchildren.
    """
    os.setpgid(0, 0)
    if sys.platform == "linux":
        fcntl.fcntl(watched, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(watched, _F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(watched, fcntl.F_SETFL, os.O_ASYNC)
    # A parent that was killed or interrupted right after the fork has closed the pipe already.
    if messages.readable([watched], 0):
        os._exit(1)
