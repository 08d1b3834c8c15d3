"""The `--stats` files of the commands that decide a problem."""

from collections.abc import Mapping

from symbreak import __version__
from symbreak.base.clock import Clock
from zapsolver.problem import Input

#: Goes up when a key is removed or changes its meaning, but not when one is added.
FORMAT_VERSION = 1


def stats_json(problem: Input | None, clock: Clock, own: Mapping[str, object]) -> bytes:
    """The keys that all commands have, around a command's own. There is no problem if time ran out in reading it."""
    import json

    formula = problem.formula if problem else None
    stats = {
        "format_version": FORMAT_VERSION,
        "zap_version": __version__,
        "input": None if problem is None else problem.layout.format.lower() if problem.layout else "zap",
        "variables": None if formula is None else formula.variables,
        **own,
        "seconds": {name: round(seconds, 6) for name, seconds in clock.seconds.items()},
    }
    return f"{json.dumps(stats, indent=2)}\n".encode()
