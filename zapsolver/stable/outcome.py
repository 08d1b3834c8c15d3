"""What a search ends with."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from symbreak.frontend import Permutation
from zapsolver.stable.formula import Clause
from zapsolver.stable.index import Cube

#: Bit v - 1 is the value of variable v.
Point = int
#: Permutations by their numbers, to be applied from left to right.
Word = tuple[int, ...]
#: Hears the number of clusters whenever it has changed, and may end the search by raising.
Tally = Callable[[int], None]


class Model(NamedTuple):
    """Literals that satisfy every clause."""

    literals: Cube


class StablePoints(NamedTuple):
    """A set of points that is stable, perhaps only modulo symmetry."""

    #: The clause that each point falsifies.
    transport: Mapping[Point, Clause]
    #: For a point and a literal of its clause, what takes that neighbour into the set if it is not there.
    moves: Mapping[Point, Mapping[int, Word]]
    permutations: Sequence[Permutation]


class StableCubes(NamedTuple):
    """A stable set of cubes."""

    transport: Mapping[Cube, Clause]
    generated: Sequence[Clause]


def digits(point: Point, variables: int) -> str:
    """The values of the variables in order, as in 0110."""
    return bin(point | 1 << variables)[:2:-1]


def literals_of(point: Point, variables: int) -> list[int]:
    """The true literal of each variable."""
    return [v if digit == "1" else -v for v, digit in enumerate(digits(point, variables), start=1)]


def flipped(point: Point, literal: int) -> Point:
    """The neighbour in the direction of the literal's variable (Goldberg, Definition 12)."""
    return point ^ 1 << abs(literal) - 1
