"""Answers in the formats of the SAT, pseudo-Boolean and MaxSAT competitions."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO

from symbreak.errors import InputError
from symbreak.files.layout import Layout
from symbreak.native.problems import Cnf, format_clauses

#: The exit status for each word of the `s` line.
EXIT_STATUS = {"SATISFIABLE": 10, "UNSATISFIABLE": 20, "OPTIMUM FOUND": 30, "UNKNOWN": 0}
#: The word for each result of a search.
STATUS = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}
_WITH_MODEL = ("SATISFIABLE", "OPTIMUM FOUND")
_WIDTH = 78
#: A model lists every variable that the header declares. So many take a gigabyte.
_MOST_VALUES = 100_000_000


def write_answer(out: IO[bytes], status: str, values: Iterable[str] = ()) -> None:
    """Write the `s` line and, if there is a model, `values` on `v` lines."""
    out.write(f"s {status}\n".encode())
    if status not in _WITH_MODEL:
        return
    line = "v"
    for value in values:
        if len(line) + 1 + len(value) > _WIDTH and line != "v":
            out.write(f"{line}\n".encode(errors="surrogateescape"))
            line = "v"
        line += f" {value}"
    out.write(f"{line}\n".encode(errors="surrogateescape"))


def write_model(out: IO[bytes], model: Cnf, variables: int) -> None:
    """Write a satisfiable answer from one row of literals in order. A kernel formats a row without gaps, for speed."""
    if model.literal_count != variables:
        write_answer(out, STATUS[True], dimacs_values(model.clauses()[0], variables))
    else:
        lines = re.findall(rb"(.{1,%d})\s" % (_WIDTH - len("v ")), format_clauses(model, 0)[0])
        out.write(b"s SATISFIABLE\nv %s\n" % b"\nv ".join(lines))


def write_answer_for(out: IO[bytes], layout: Layout, status: str, model: Iterable[int], variables: int) -> None:
    """Write the answer as the competition for the file's format does. Variables that the model lacks are false."""
    if status in _WITH_MODEL and variables > _MOST_VALUES:
        raise InputError(
            f"the formula is satisfiable, but a model of {variables:,} variables is past the limit of"
            f" {_MOST_VALUES:,}; correct the header, or number the variables without gaps"
        )
    true = {literal for literal in model if literal > 0}
    if layout.format == "OPB":
        names = enumerate(layout.opb_names(variables), start=1)
        write_answer(out, status, (name if v in true else f"-{name}" for v, name in names))
    elif layout.is_wcnf() and status in _WITH_MODEL:
        bits = bytearray(b"0") * variables
        for v in true:
            bits[v - 1] = ord("1")
        out.writelines([f"s {status}\nv ".encode(), bits, b"\n"])
    else:
        write_answer(out, status, dimacs_values(true, variables))


def dimacs_values(model: Iterable[int], variables: int) -> Iterator[str]:
    """A literal for each variable from 1 to `variables`, false unless the model says true, and the closing 0."""
    true = {literal for literal in model if literal > 0}
    return chain((str(v if v in true else -v) for v in range(1, variables + 1)), ["0"])
