"""Checks that turn what callers pass into the plain values that the kernels trust."""

from collections.abc import Iterable, Mapping

from symbreak.base import validation
from symbreak.errors import InputError
from symbreak.frontend import Permutation
from zapsolver.limits import MAX_DEGREE, MAX_VARIABLES


def literals(name: str, given: Iterable[int]) -> list[int]:
    """Nonzero integers within the limit, in order and without repeats."""
    return list(dict.fromkeys(validation.literals(name, given, MAX_VARIABLES)))


def distinct_literals(name: str, given: Iterable[int]) -> list[int]:
    """The literals of a constraint that counts them, so that no variable may stand twice."""
    checked = validation.literals(name, given, MAX_VARIABLES)
    if len(checked) > MAX_DEGREE:
        raise InputError(f"{name} has {len(checked):,} literals; the limit is {MAX_DEGREE:,}")
    seen: set[int] = set()
    for variable in map(abs, checked):
        if variable in seen:
            raise InputError(f"variable {variable} stands twice in {name}")
        seen.add(variable)
    return checked


def variables(name: str, given: Iterable[int]) -> list[int]:
    """The variables of some literals, ascending."""
    return sorted({abs(literal) for literal in validation.literals(name, given, MAX_VARIABLES)})


def consistent_literals(name: str, given: Iterable[int]) -> list[int]:
    """Literals of which none is the negation of another."""
    checked = literals(name, given)
    if both := set(checked) & {-literal for literal in checked}:
        raise InputError(f"{name} has both {max(both)} and {-max(both)}")
    return checked


def permutation(name: str, mapping: Mapping[int, int]) -> Permutation:
    """A permutation of literals that commutes with negation."""
    return validation.permutation(name, mapping, MAX_VARIABLES)


def callback(name: str, given: object) -> None:
    """Require None or something that can be called."""
    if given is not None and not callable(given):
        raise TypeError(f"{name} must be a function or None, not {type(given).__name__}")
