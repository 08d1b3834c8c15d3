"""One run of the native search: its limits, its progress and its end."""

import time
from collections.abc import Callable, Sequence

from zapsolver.native import zap as native

Statistics = dict[str, int]
#: Hears the statistics about every few hundredths of a second. A true result stops the search.
Listener = Callable[[Statistics], object]


def search(
    solver: native.Solver,
    assumptions: Sequence[int],
    seconds: float,
    listener: Listener | None = None,
    on_learning: Callable[[list[int], native.GroupHandle], object] | None = None,
) -> bool | None:
    """Whether there is a model with the assumptions, or None if the time ran out or the listener stopped it."""
    deadline = time.monotonic() + seconds

    def should_stop() -> bool:
        return bool(listener and listener(solver.statistics())) or time.monotonic() >= deadline

    return solver.solve(assumptions, should_stop, on_learning)
