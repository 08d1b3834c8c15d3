"""Runs the engines in a child process, since neither can be interrupted, and a faulty build takes its process along."""

import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import TypeVar

from symbreak.base.clock import Clock
from symbreak.base.failures import warn_of
from symbreak.detect.engines import Automorphisms, ColouredGraph, automorphisms, engines_for
from symbreak.problem.options import Engine

#: No graph of this many vertices keeps an engine for as long as a process takes to start.
TINY = 120
_PROBE = ColouredGraph(2, [0, 0], b"")
_PROBE_SECONDS = 10.0
_LONGEST_TIMER = 1e8  # seconds; timers overflow far above it
#: The engines that have answered in a child. Only they are trusted with tiny graphs in this process.
_proven: set[Engine] = set()

_News = TypeVar("_News")
_Result = TypeVar("_Result")


class Engines:
    """Runs work with an engine in a child. If one engine fails, the other stands in from then on, with a warning."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._failures: dict[Engine, Exception] = {}
        self._told: set[Engine] = set()

    def choice(self, candidates: Sequence[Engine]) -> Engine | None:
        """The first that has not failed."""
        return next((engine for engine in candidates if engine not in self._failures), None)

    def run(
        self,
        candidates: Callable[[], Sequence[Engine]],
        work: Callable[[Engine, Callable[[_News], None]], _Result],
        hear: Callable[[_News], None],
        **pace: float,
    ) -> _Result | None:
        """As `in_child`, until the clock's deadline. Raises ChildProcessError if no candidate is left.

        The candidates are asked for again after a failure, since the work may have moved on.
        """
        while chosen := self.choice(candidates()):
            try:
                # The warning comes once the stand-in has shown that it works, and before a search that may be cut off.
                for failed in self._failures.keys() - self._told:
                    _in_child(chosen, lambda engine, _: automorphisms(_PROBE, engine, True), _PROBE_SECONDS, hear)
                    warn_of(f"{self._failures[failed]}; {chosen} stands in")
                    self._told.add(failed)
                return _in_child(chosen, work, self._clock.remaining(), hear, **pace)
            except ChildProcessError as error:
                self._failures[chosen] = error
        causes = list(map(str, self._failures.values()))
        if "nauty" not in self._failures:
            causes.append("the graph is too large for nauty")
        raise ChildProcessError(f"no graph engine works: {'; '.join(causes)}")


def search_all(
    graphs: Sequence[ColouredGraph], engine: Engine, count: bool, clock: Clock
) -> list[Automorphisms | None]:
    """The automorphisms of each graph, or None where the time limit stopped the search."""
    results: list[Automorphisms | None] = [None] * len(graphs)
    waiting = sorted(range(len(graphs)), key=lambda i: len(graphs[i].colours), reverse=True)
    engines = Engines(clock)

    def choice(i: int) -> Engine | None:
        return engines.choice(engines_for(graphs[i], engine))

    def search(chosen: Engine, report: Callable[[Automorphisms], None]) -> bool:
        for i in takewhile(lambda i: choice(i) == chosen, reversed(waiting)):
            report(automorphisms(graphs[i], chosen, count))
        return True

    def hear(result: Automorphisms) -> None:
        results[waiting.pop()] = result

    while waiting and not clock.expired():
        graph, chosen = graphs[waiting[-1]], choice(waiting[-1])
        if chosen in _proven and len(graph.colours) <= TINY:
            with suppress(Exception):  # the child meets it again, and names it
                hear(automorphisms(graph, chosen, count))
                continue
        engines.run(lambda: engines_for(graphs[waiting[-1]] if waiting else _PROBE, engine), search, hear, interval=0)
    return results


def _in_child(
    engine: Engine,
    work: Callable[[Engine, Callable[[_News], None]], _Result],
    seconds: float,
    hear: Callable[[_News], None],
    **pace: float,
) -> _Result | None:
    from symbreak.base.child import in_child, silence

    def prepared(report: Callable[[_News], None]) -> _Result:
        silence()
        if hasattr(sys, "set_int_max_str_digits"):
            sys.set_int_max_str_digits(0)  # igraph reads the order from a string
        for slow in ("matplotlib", "plotly", "numpy"):
            sys.modules.setdefault(slow, None)  # type: ignore[arg-type]  # igraph loads these if it can
        # The timer's signal ends this process even inside an engine, on systems where it outlives a killed parent.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, min(seconds + 1, _LONGEST_TIMER))
        return work(engine, report)

    if (result := in_child(prepared, seconds, hear, engine, **pace)) is not None:
        _proven.add(engine)
    return result
