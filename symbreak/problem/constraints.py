"""The public way to state more than clauses."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal


# Not a tuple, so that nothing which takes an iterable of clauses can mistake it for one.
@dataclass(frozen=True, kw_only=True, eq=False)
class Constraints:
    """Clauses, linear constraints, parity constraints and an objective, over DIMACS literals.

    A *term* is a pair (weight, literal), which counts its weight if the literal is true. Weights are ints of any sign.
    The values are checked by the function that they are passed to.

    >>> from symbreak import detect_symmetries
    >>> knapsack = Constraints(linear=[([(2, 1), (2, 2), (3, 3)], "<=", 4)], minimise=[(-1, 1), (-1, 2), (-3, 3)])
    >>> detect_symmetries(knapsack).generators
    [{1: 2, 2: 1}]
    """

    clauses: Sequence[Sequence[int]] = ()
    #: Each has terms, a relation and a bound.
    linear: Sequence[tuple[Sequence[tuple[int, int]], Literal[">=", "<=", "="], int]] = ()
    #: Each is a list of literals, of which an odd number is true.
    parities: Sequence[Sequence[int]] = ()
    #: The terms of the cost. To maximise, negate the weights.
    minimise: Sequence[tuple[int, int]] = ()
    #: Pairs (weight, clause). Each adds its weight to the cost if its clause is false.
    soft: Sequence[tuple[int, Sequence[int]]] = ()
    #: The count of variables, if that is more than the highest in use.
    variables: int = 0

    def __eq__(self, other: object) -> bool:
        """Lists and tuples are alike, and a count of variables matters only above the highest in use."""
        return self._key() == other._key() if isinstance(other, Constraints) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        terms = chain(self.minimise, *(terms for terms, _, _ in self.linear))
        literals = chain(*self.clauses, *self.parities, *(clause for _, clause in self.soft), (x for _, x in terms))
        variables = max(self.variables, max(map(abs, literals), default=0))
        return *map(_tuples, (self.clauses, self.linear, self.parities, self.minimise, self.soft)), variables


def _tuples(value: object) -> object:
    return tuple(map(_tuples, value)) if isinstance(value, Iterable) and not isinstance(value, str) else value
