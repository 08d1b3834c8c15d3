"""A time limit for work that does not watch the clock, such as reading and parsing."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

#: Seconds past a time limit in which work may end by itself before it is interrupted.
GRACE = 0.25
_LONGEST = 1e8


class TimeIsUp(BaseException):
    """Raised wherever the program is. Like KeyboardInterrupt, it passes handlers of ordinary errors."""


@contextmanager
def alarm(seconds: float) -> Iterator[None]:
    """Raise TimeIsUp in the block after a positive time. Only the main thread gets signals, so others run on."""
    if seconds > _LONGEST or threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(_number: int, _frame: object) -> None:
        raise TimeIsUp

    before = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
