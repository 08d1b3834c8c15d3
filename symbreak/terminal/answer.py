"""Answers in the format of the SAT competition."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO

#: The exit status for each word of the `s` line.
EXIT_STATUS = {"SATISFIABLE": 10, "UNSATISFIABLE": 20, "UNKNOWN": 0}
#: The word for each result of a search.
STATUS = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}
_WIDTH = 78


def write_answer(out: IO[bytes], status: str, values: Iterable[str] = ()) -> None:
    """Write the `s` line and, for a satisfiable formula, `values` on `v` lines."""
    out.write(f"s {status}\n".encode())
    if status != "SATISFIABLE":
        return
    line = "v"
    for value in values:
        if len(line) + 1 + len(value) > _WIDTH and line != "v":
            out.write(f"{line}\n".encode())
            line = "v"
        line += f" {value}"
    out.write(f"{line}\n".encode())


def dimacs_values(model: Iterable[int], variables: int) -> Iterator[str]:
    """A literal for each variable from 1 to `variables`, false unless the model says true, and the closing 0."""
    true = {literal for literal in model if literal > 0}
    return chain((str(v if v in true else -v) for v in range(1, variables + 1)), ["0"])
