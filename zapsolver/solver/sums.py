"""Linear constraints as clauses, up to the permutations of literals that have the same weight."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, islice, pairwise
from typing import NamedTuple

from symbreak.errors import InputError
from symbreak.frontend import Permutation
from symbreak.native.problems import Cnf, Sums
from symbreak.problem.problem import Problem
from zapsolver.native import zap as native

#: A sum that takes more augmented clauses than this is heavy, and is encoded with auxiliary variables.
MOST_COVERS = 256
#: A refutation has no rule for auxiliaries. So under a proof, the heavy sums are taken as up to so many clauses in all.
MOST_CERTIFIED_COVERS = 100_000


class Sum(NamedTuple):
    """The positive weights of the true literals reach the bound. No variable stands twice."""

    #: Each weight with its literals, the heaviest first.
    classes: tuple[tuple[int, frozenset[int]], ...]
    bound: int

    @staticmethod
    def of(terms: Iterable[tuple[int, int]], bound: int) -> "Sum":
        """From pairs (weight, literal)."""
        classes: dict[int, list[int]] = {}
        for weight, literal in terms:
            classes.setdefault(min(weight, bound), []).append(literal)
        return Sum(tuple((weight, frozenset(classes[weight])) for weight in sorted(classes, reverse=True)), bound)

    def literals(self) -> Iterator[int]:
        """Those of all classes."""
        return (literal for _, literals in self.classes for literal in literals)

    def is_heavy(self) -> bool:
        """Whether it has too many covers to be taken as it is."""
        return self.count_covers(MOST_COVERS + 1) > MOST_COVERS

    def count_covers(self, most: int) -> int:
        """How many clauses it takes, or `most` if that is less."""
        return _count_covers(self._shape(), self.bound, most)

    def clauses(self) -> Iterator[list[int]]:
        """Clauses whose instances under `group` say the same."""
        classes = [sorted(literals, key=abs) for _, literals in self.classes]
        for counts in _covers(self._shape(), self.bound):
            yield [literal for literals, count in zip(classes, counts, strict=False) for literal in literals[:count]]

    def group(self) -> native.GroupHandle:
        """All permutations within each class."""
        blocks = [sorted(literals, key=abs) for _, literals in self.classes if len(literals) > 1]
        if len(blocks) == 1:
            return native.GroupHandle.symmetric(blocks[0])
        return native.GroupHandle([_exchange(*pair) for block in blocks for pair in pairwise(block)])

    def _shape(self) -> tuple[tuple[int, int], ...]:
        return tuple((weight, len(literals)) for weight, literals in self.classes)


def covering_sums(sums: Sequence[Sum], generators: Iterable[Permutation]) -> tuple[list[Sum], list[Sum]]:
    """One sum of each orbit in which the symmetries permute a sum's literals as its own group does, and all others.

    The clauses of the first, under the symmetries, stand for their whole orbits. A quantified count has that form.
    """
    numbers = {each: i for i, each in enumerate(sums)}
    places: dict[int, list[tuple[int, int]]] = {}
    for i, each in enumerate(sums):
        for literal in each.literals():
            places.setdefault(abs(literal), []).append((i, literal))
    orbits = _Components()
    exchanges = [_Components() for _ in sums]
    for generator in generators:
        moves: dict[int, dict[int, int]] = {}
        for v, image in generator.items():
            for i, literal in places.get(v, ()):
                moves.setdefault(i, {})[literal] = image if literal > 0 else -image
        for i, moved in moves.items():
            image = numbers[_image(sums[i], moved)]
            orbits.join(i, image)
            if image == i and len(moved) == 2:
                exchanges[i].join(*moved)
    covering = {
        orbits.find(i): each
        for i, each in enumerate(sums)
        if exchanges[i].joins == sum(len(literals) - 1 for _, literals in each.classes)
    }
    return list(covering.values()), [each for i, each in enumerate(sums) if orbits.find(i) not in covering]


def check_certifiable(sums: Iterable[Sum]) -> None:
    """Raise InputError if the heavy sums take too many clauses."""
    left = MOST_CERTIFIED_COVERS
    for each in filter(Sum.is_heavy, sums):
        if (left := left - each.count_covers(left + 1)) < 0:
            raise InputError(
                f"--proof takes sums of many weights as at most {MOST_CERTIFIED_COVERS:,} clauses, and these need more;"
                " 'symbreak --solve --proof' certifies such problems"
            )


def without_heavy_sums(problem: Problem) -> Problem:
    """The problem with an encoding for each heavy sum. Its auxiliaries lie above the problem's variables."""
    from symbreak.frontend import Encoder, linear

    clauses = problem.cnf.clauses()
    encoder = Encoder(problem.variables, clauses.append)
    light = []
    for row, relation, bound in problem.sums.rows():
        signs = [sign for sign, other in ((1, "<="), (-1, ">=")) if relation != other]
        sides = [(linear.positive((sign * weight, literal) for weight, literal in row), sign * bound) for sign in signs]
        if any(least > constant and Sum.of(terms, least - constant).is_heavy() for (terms, constant), least in sides):
            encoder.linear(sorted(row), relation, bound)
        else:
            light.append((row, relation, bound))
    return Problem(Cnf(clauses, encoder.top), Sums(light), problem.parities)


@lru_cache(maxsize=256)
def _count_covers(classes: tuple[tuple[int, int], ...], bound: int, most: int) -> int:
    return sum(1 for _ in islice(_covers(classes, bound), most))


def _covers(classes: Sequence[tuple[int, int]], bound: int) -> Iterator[tuple[int, ...]]:
    """The least sets of literals that cannot all be false, as their counts in the first classes (weight, size)."""
    totals = list(accumulate((weight * size for weight, size in reversed(classes)), initial=0))[::-1]
    stack: list[tuple[tuple[int, ...], int]] = [((), totals[0] - bound + 1)]
    while stack:
        counts, missing = stack.pop()
        if missing <= 0:
            yield counts
            continue
        weight, size = classes[len(counts)]
        least, most = -((totals[len(counts) + 1] - missing) // weight), -(-missing // weight)
        stack += [((*counts, count), missing - count * weight) for count in range(max(least, 0), min(most, size) + 1)]


def _exchange(a: int, b: int) -> Permutation:
    return {abs(a): b if a > 0 else -b, abs(b): a if b > 0 else -a}


def _image(source: Sum, moves: dict[int, int]) -> Sum:
    def mapped(literals: frozenset[int]) -> frozenset[int]:
        return literals.difference(moves).union(image for literal, image in moves.items() if literal in literals)

    return Sum(tuple((weight, mapped(literals)) for weight, literals in source.classes), source.bound)


class _Components:
    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    @property
    def joins(self) -> int:
        return len(self._parents)

    def find(self, member: int) -> int:
        root = member
        while root in self._parents:
            root = self._parents[root]
        while member != root:
            self._parents[member], member = root, self._parents[member]
        return root

    def join(self, one: int, other: int) -> None:
        if (one := self.find(one)) != (other := self.find(other)):
            self._parents[one] = other
