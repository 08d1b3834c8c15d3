"""How a command ends when something goes wrong: one line or none, and never a traceback."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterable

from symbreak.errors import InputError

#: `timeout` sends its signal twice. One that comes within so many seconds must not cut off the answer to the first.
_ECHO = 0.5


def tell(text: str) -> None:
    """Print to standard error. If nobody can hear it, that is no reason for the run to fail."""
    if sys.stderr is None:
        return
    try:
        print(text, file=sys.stderr, flush=True)
    except OSError:
        # Python flushes the stream again at exit, and would make that failure the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)


def warn(warnings: Iterable[str], strict: bool) -> None:
    """Print the warnings, or with `strict`, raise the first as an InputError."""
    for warning in warnings:
        if strict:
            raise InputError(f"{warning} (--strict)")
        tell(f"warning: {warning}")


def warn_midway(warning: str) -> None:
    """Print a warning while the progress may be on the line."""
    erase = "\r\x1b[K" if os.isatty(2) and os.environ.get("TERM") != "dumb" else ""
    tell(f"{erase}warning: {warning}")


def exit_on_signals() -> None:
    """Turn Ctrl-C, SIGTERM and SIGHUP into `SystemExit`, so that temporary files and child processes are removed."""
    owner, deaf_until = os.getpid(), 0.0

    def stop(number: int, _frame: object) -> None:
        nonlocal deaf_until
        # A forked child inherits this handler, and must not unwind the stack that it copied from its parent.
        if os.getpid() != owner:
            os._exit(128 + number)
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + _ECHO
            raise SystemExit(128 + number)

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, stop)


def exit_status(work: Callable[[], int]) -> int:
    """The status that `work` returns, or that of the failure which ended it."""
    try:
        return work()
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except InputError as error:
        message = str(error)
    except OSError as error:
        message = error.strerror or str(error)
    except ImportError as error:
        message = f"cannot load {error.name or 'a library'}: {' '.join(str(error).split())}"
    except MemoryError:
        message = "out of memory"
    tell(f"error: {message}")
    return 1
