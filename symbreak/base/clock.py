"""The time limit of a run, and where its time and its work went."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from symbreak.native.symmetry import Ledger


class Clock:
    """Adds up seconds and work per phase, and tells a listener of each phase that starts."""

    def __init__(self, listener: Callable[[str], None] | None = None) -> None:
        self.seconds: dict[str, float] = {}
        #: The counted work of each phase that has any, which is equal in each run.
        self.work: dict[str, int] = {}
        #: Every budget of the run adds its work here.
        self.ledger = Ledger()
        #: Whether the time limit has cut any work short.
        self.cut_short = False
        #: The stages that a budget or a short cut may have kept from finding everything.
        self.shortened: set[str] = set()
        self._listener = listener
        self._deadline = float("inf")

    def __getstate__(self) -> dict[str, object]:
        """The listener and the ledger stay in their process."""
        return vars(self) | {"_listener": None, "ledger": None}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state, ledger=Ledger())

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

    def charge(self, work: int) -> None:
        """Count work that no budget has counted."""
        self.ledger.work += work
        self.ledger.settle()

    def take_over(self, other: "Clock") -> None:
        """Note the work on a child's clock, and what the time limit or a budget has cut short there."""
        self.cut_short |= other.cut_short
        self.shortened |= other.shortened
        for name, work in other.work.items():
            self.work[name] = self.work.get(name, 0) + work

    @contextmanager
    def trial(self) -> Iterator[None]:
        """A block that only tries for a refutation. The run's symmetries are no fewer if a budget ends it."""
        shortened = set(self.shortened)
        yield
        self.shortened = shortened

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Count the time and the work of the block towards a phase. Phases do not nest."""
        if self._listener:
            self._listener(name)
        start, before = time.perf_counter(), self.ledger.work
        try:
            yield
        finally:
            self.seconds[name] = self.seconds.get(name, 0.0) + time.perf_counter() - start
            if work := self.ledger.work - before:
                self.work[name] = self.work.get(name, 0) + work
