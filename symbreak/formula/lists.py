"""Formulas as Python callers hold them: lists of clauses, or PySAT's CNF."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from symbreak.errors import InputError
from symbreak.native.problems import Cnf


def is_pysat(formula: object, class_name: str) -> bool:
    """Whether this is an instance of a class in `pysat.formula`."""
    # A caller who holds one of PySAT's formulas has imported it already; the others need not wait for it.
    return isinstance(formula, getattr(sys.modules.get("pysat.formula"), class_name, ()))


def is_clauses(formula: object) -> bool:
    """Whether iterating over this is meant to give clauses."""
    return isinstance(formula, Iterable) and not isinstance(formula, str | bytes) and not is_pysat(formula, "Formula")


def to_cnf(formula: Any) -> Cnf:
    """A checked copy, for callers that can take nothing but clauses."""
    variables = 0
    if is_pysat(formula, "CNF"):
        if getattr(formula, "atmosts", None):
            raise InputError("cardinality constraints are not supported; encode them as clauses with pysat.card")
        formula, variables = formula.clauses, formula.nv
    elif not is_clauses(formula):
        raise TypeError(f"formula must be an iterable of clauses or a pysat.formula.CNF, not {type(formula).__name__}")
    with checking():
        return Cnf(formula, variables)


@contextmanager
def checking(part: str = "") -> Iterator[None]:
    """Turn a kernel's complaint about a list into an InputError, which names the part of the formula if given one."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"{part}: {error}" if part else str(error)) from error
