"""Runs the engines in a child process, since neither can be interrupted."""

import marshal
import sys
from collections.abc import Sequence

from symbreak.base.clock import Clock
from symbreak.detect.engines import Automorphisms, ColouredGraph, automorphisms
from symbreak.options import Engine

#: No graph of this many vertices keeps an engine for as long as a process takes to start.
TINY = 120
_LONGEST_WAIT = 1e6  # seconds; timers overflow far above it

_CHILD = """
import marshal, sys
sys.path[:] = marshal.load(sys.stdin.buffer)
from symbreak.detect.worker import serve
serve()
"""


def search_all(
    graphs: Sequence[ColouredGraph], engine: Engine, count: bool, clock: Clock
) -> list[Automorphisms | None]:
    """The automorphisms of each graph, or None where the time limit or the memory stopped the search."""
    results: list[Automorphisms | None] = [None] * len(graphs)
    large = []
    for i in sorted(range(len(graphs)), key=lambda i: len(graphs[i].colours)):
        if len(graphs[i].colours) > TINY:
            large.append(i)
        elif not clock.expired():
            results[i] = automorphisms(graphs[i], engine, count)
    if large and not clock.expired():
        found = _in_child([graphs[i] for i in large], engine, count, min(clock.remaining(), _LONGEST_WAIT))
        for i, result in zip(large, found, strict=False):
            results[i] = result
        if len(found) < len(large):
            clock.cut_short = True
    return results


def _in_child(graphs: Sequence[ColouredGraph], engine: Engine, count: bool, seconds: float) -> list[Automorphisms]:
    import io
    import subprocess

    request = marshal.dumps([str(entry) for entry in sys.path])
    request += marshal.dumps(([tuple(graph) for graph in graphs], engine, count, seconds))
    with subprocess.Popen(
        [sys.executable, "-c", _CHILD], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as child:
        try:
            replies = child.communicate(request, timeout=seconds)[0]
        except subprocess.TimeoutExpired:
            child.kill()
            replies = child.communicate()[0]
        finally:
            child.kill()
    stream = io.BytesIO(replies)
    found = []
    try:
        while True:
            found.append(Automorphisms(*marshal.load(stream)))
    except EOFError:
        return found


def serve() -> None:
    """The child's side: answer for one graph after another."""
    import signal

    graphs, engine, count, seconds = marshal.loads(sys.stdin.buffer.read())
    # The timer's signal ends this process even inside an engine, and even if the parent is gone.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, seconds + 1)
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # igraph reads the order from a string
    for slow in ("matplotlib", "plotly", "numpy"):
        sys.modules[slow] = None  # type: ignore[assignment]  # igraph loads these if it can
    for graph in graphs:
        sys.stdout.buffer.write(marshal.dumps(tuple(automorphisms(ColouredGraph(*graph), engine, count))))
        sys.stdout.buffer.flush()
