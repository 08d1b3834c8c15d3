"""The time limit of a run, and where its time went."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Clock:
    """Adds up seconds per phase, and tells a listener of each phase that starts."""

    def __init__(self, listener: Callable[[str], None] | None = None) -> None:
        self.seconds: dict[str, float] = {}
        #: Whether the time limit has cut any work short.
        self.cut_short = False
        #: The stages that a budget or a short cut may have kept from finding everything.
        self.shortened: set[str] = set()
        self._listener = listener
        self._deadline = float("inf")

    def __getstate__(self) -> dict[str, object]:
        """A listener stays in its process."""
        return vars(self) | {"_listener": None}

    def limit(self, seconds: float) -> None:
        """Put the deadline this many seconds from now."""
        self._deadline = time.monotonic() + seconds

    def remaining(self) -> float:
        """Seconds until the deadline, or zero after it."""
        return max(0.0, self._deadline - time.monotonic())

    def expired(self) -> bool:
        """Whether the deadline has passed. Ask only before work that a yes would skip."""
        if self.remaining() == 0:
            self.cut_short = True
            return True
        return False

    def take_cuts(self, other: "Clock") -> None:
        """Note the work that the time limit or a budget has cut short on a child's clock."""
        self.cut_short |= other.cut_short
        self.shortened |= other.shortened

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Count the time of the block towards a phase. Phases do not nest."""
        if self._listener:
            self._listener(name)
        start = time.perf_counter()
        try:
            yield
        finally:
            self.seconds[name] = self.seconds.get(name, 0.0) + time.perf_counter() - start
