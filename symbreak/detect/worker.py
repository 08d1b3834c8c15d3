"""Runs the engines in a child process, since neither can be interrupted, and a faulty build takes its process along."""

import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import takewhile

from symbreak.base.clock import Clock
from symbreak.base.failures import warn_of
from symbreak.detect.engines import Automorphisms, ColouredGraph, automorphisms, engines_for
from symbreak.options import Engine

#: No graph of this many vertices keeps an engine for as long as a process takes to start.
TINY = 120
_PROBE = ColouredGraph(2, [0, 0], b"")
_PROBE_SECONDS = 10.0
_LONGEST_TIMER = 1e8  # seconds; timers overflow far above it
#: The engines that have answered in a child. Only they are trusted with tiny graphs in this process.
_proven: set[Engine] = set()


def search_all(
    graphs: Sequence[ColouredGraph], engine: Engine, count: bool, clock: Clock
) -> list[Automorphisms | None]:
    """The automorphisms of each graph, or None where the time limit stopped the search.

    If an engine fails, the other stands in, with a warning. Raises ChildProcessError if none is left for a graph.
    """
    results: list[Automorphisms | None] = [None] * len(graphs)
    waiting = sorted(range(len(graphs)), key=lambda i: len(graphs[i].colours), reverse=True)
    failures: dict[Engine, Exception] = {}
    told: set[Engine] = set()

    def choice(i: int) -> Engine | None:
        return next((each for each in engines_for(graphs[i], engine) if each not in failures), None)

    def hear(result: Automorphisms) -> None:
        results[waiting.pop()] = result

    while waiting and (failures.keys() - told or not clock.expired()):
        graph, chosen = graphs[waiting[-1]], choice(waiting[-1])
        if chosen is None:
            causes = [*map(str, failures.values()), *["the graph is too large for nauty"] * ("nauty" not in failures)]
            raise ChildProcessError(f"no graph engine works: {'; '.join(causes)}")
        if chosen in _proven and told == failures.keys() and len(graph.colours) <= TINY:
            with suppress(Exception):  # the child meets it again, and names it
                hear(automorphisms(graph, chosen, count))
                continue
        share = [graphs[i] for i in takewhile(lambda i: choice(i) == chosen, reversed(waiting))]  # noqa: B023
        try:
            # The warning comes once the stand-in has shown that it works, and before a search that may be cut off.
            for failed in failures.keys() - told:
                _in_child([_PROBE], chosen, count, _PROBE_SECONDS, lambda _: None)
                warn_of(stand_in(failed, failures[failed]))
                told.add(failed)
            _in_child(share, chosen, count, clock.remaining(), hear)
        except ChildProcessError as error:
            failures[chosen] = error
    return results


def _in_child(
    graphs: Sequence[ColouredGraph], engine: Engine, count: bool, seconds: float, hear: Callable[[Automorphisms], None]
) -> None:
    from symbreak.base.child import in_child

    def search(report: Callable[[Automorphisms], None]) -> bool:
        prepare_child()
        # The timer's signal ends this process even inside an engine, on systems where it outlives a killed parent.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, min(seconds + 1, _LONGEST_TIMER))
        for graph in graphs:
            report(automorphisms(graph, engine, count))
        return True

    if in_child(search, seconds, hear, engine, interval=0):
        _proven.add(engine)


def stand_in(failed: Engine, cause: Exception) -> str:
    """The warning that an engine has failed."""
    return f"{cause}; {'bliss' if failed == 'nauty' else 'nauty'} stands in"


def prepare_child() -> None:
    """Set up a process that is there only to run an engine."""
    from symbreak.base.child import silence

    silence()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # igraph reads the order from a string
    for slow in ("matplotlib", "plotly", "numpy"):
        sys.modules.setdefault(slow, None)  # type: ignore[arg-type]  # igraph loads these if it can
