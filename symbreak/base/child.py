"""Work in a child process, which can be stopped even inside nauty or a SAT solver."""

import os
import signal
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe
from typing import NoReturn, TypeVar

from symbreak.base.clock import Clock

_T = TypeVar("_T")
_News = TypeVar("_News")
#: Seconds between two pieces of news that are passed on, and the longest single wait.
_INTERVAL = 0.05
_LONGEST_WAIT = 3600.0
_PR_SET_PDEATHSIG = 1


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
    clock = Clock()
    clock.limit(seconds)
    parent = os.getpid()
    receiver, sender = Pipe(duplex=False)
    with receiver:
        with sender:
            child = os.fork()
            if not child:
                _serve(work, sender, parent, interval)
        try:
            while not clock.expired():
                if receiver.poll(min(clock.remaining(), _LONGEST_WAIT)):
                    kind, value = receiver.recv()
                    if kind == "raised":
                        raise value
                    if kind == "returned":
                        result: _T = value
                        return result
                    listener(value)
            return None
        except EOFError:
            pass
        finally:
            os.kill(child, signal.SIGKILL)
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    raise ChildProcessError(f"{name} ended without an answer: {cause}")


def _serve(
    work: Callable[[Callable[[_News], None]], object], sender: Connection, parent: int, interval: float
) -> NoReturn:
    due = 0.0

    def report(news: _News) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            due = now + interval
            sender.send(("news", news))

    try:
        _end_with(parent)
        sender.send(("returned", work(report)))
    except Exception as error:
        sender.send(("raised", error))
    finally:
        os._exit(1)  # the stack below belongs to the parent


def _end_with(parent: int) -> None:
    """Have Linux kill this process if its parent is killed outright, as benchmark harnesses do."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(1)
