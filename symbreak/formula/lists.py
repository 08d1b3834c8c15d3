"""Formulas as Python callers hold them: lists of clauses, or PySAT's CNF."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from symbreak.errors import InputError


def is_pysat(formula: object, class_name: str) -> bool:
    """Whether this is an instance of a class in `pysat.formula`."""
    # A caller who holds one of PySAT's formulas has imported it already; the others need not wait for it.
    return isinstance(formula, getattr(sys.modules.get("pysat.formula"), class_name, ()))


def is_clauses(formula: object) -> bool:
    """Whether iterating over this is meant to give clauses. PySAT's Boolean formulas give those of their encoding."""
    return isinstance(formula, Iterable) and not isinstance(formula, str | bytes)


@contextmanager
def checking(part: str = "") -> Iterator[None]:
    """Turn a kernel's complaint about a list into an InputError, which names the part of the formula if given one."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"{part}: {error}" if part else str(error)) from error
