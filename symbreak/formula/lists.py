"""Formulas as Python callers hold them: lists of clauses, or PySAT's CNF."""

import sys
from collections.abc import Iterable
from typing import Any

from symbreak.errors import InputError
from symbreak.native.problems import Cnf


def is_pysat(formula: object, class_name: str) -> bool:
    """Whether this is an instance of a class in `pysat.formula`."""
    # A caller who holds one of PySAT's formulas has imported it already; the others need not wait for it.
    return isinstance(formula, getattr(sys.modules.get("pysat.formula"), class_name, ()))


def to_cnf(formula: Any, variables: int = 0) -> Cnf:
    """A checked copy, with at least so many variables."""
    if is_pysat(formula, "CNF"):
        if getattr(formula, "atmosts", None):
            raise InputError("cardinality constraints are not supported; encode them as clauses with pysat.card")
        formula, variables = formula.clauses, max(variables, formula.nv)
    elif isinstance(formula, str | bytes) or not isinstance(formula, Iterable) or is_pysat(formula, "Formula"):
        raise TypeError(f"formula must be an iterable of clauses or a pysat.formula.CNF, not {type(formula).__name__}")
    try:
        return Cnf(formula, variables)
    except ValueError as error:
        raise InputError(str(error)) from error
