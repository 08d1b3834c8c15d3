"""Formulas as Python callers hold them: lists of clauses, or PySAT's CNF."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from typing import Any

from symbreak.base.validation import NO_LISTS
from symbreak.errors import InputError


def is_pysat(formula: object, class_name: str) -> bool:
    """Whether this is an instance of a class in `pysat.formula`."""
    # A caller who holds one of PySAT's formulas has imported it already; the others need not wait for it.
    return isinstance(formula, getattr(sys.modules.get("pysat.formula"), class_name, ()))


def is_clauses(formula: object) -> bool:
    """Whether iterating over this is meant to give clauses. PySAT's Boolean formulas give those of their encoding."""
    return isinstance(formula, Iterable) and not isinstance(formula, NO_LISTS)


def nested_lists(given: Any, depth: int) -> Any:
    """Lists within lists, for a kernel to read. The kernel checks their shape, but would take a mapping for its keys.

    Reading the result raises ValueError at a mapping in the first `depth` levels.
    """
    if isinstance(given, Mapping):
        raise ValueError(f"expected a list, found {type(given).__name__}")
    if depth == 1 or not is_clauses(given):
        return given
    return (each if depth == 2 and type(each) in (list, tuple) else nested_lists(each, depth - 1) for each in given)


def weight_list(weights: Any) -> list[Any]:
    """Weights that go with other items by position. Raises ValueError for a mapping or a set."""
    if not is_clauses(weights) or isinstance(weights, Set):
        raise ValueError(f"expected a list of weights, found {type(weights).__name__}")
    return list(weights)


def at_most_terms(given: Any, weights: Any = ()) -> list[tuple[int, int]]:
    """The terms of PySAT's at-most constraint. Its weights are a list, a dict from its literals, or empty for ones."""
    literals = list(nested_lists(given, 1))
    if isinstance(weights, Mapping):
        if weights and (missing := [each for each in literals if each not in weights]):
            raise ValueError(f"the literal {missing[0]} has no weight")
        weights = [weights.get(each, 1) for each in literals]
    weights = weight_list(weights) or [1] * len(literals)
    if len(weights) != len(literals):
        raise ValueError("there must be one weight for each literal")
    return list(zip(weights, literals, strict=True))


@contextmanager
def checking(part: str = "") -> Iterator[None]:
    """Turn a kernel's complaint about a list into an InputError, which names the part of the formula if given one."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"{part}: {error}" if part else str(error)) from error
