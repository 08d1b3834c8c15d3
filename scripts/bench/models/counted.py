"""Formulas whose classes and models have been counted in the literature."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import combinations, product
from typing import NamedTuple

from models import graphs
from models.encoders import Clauses, with_pysat
from models.model import Model


class Counted(NamedTuple):
    """A formula and its published counts."""

    build: Callable[[], Clauses]
    classes: int
    #: None if only the classes are published.
    models: int | None = None
    #: For a property of graphs. The first variables are then the edges, row by row.
    vertices: int | None = None

    def option(self) -> str:
        """What to ask symbreak for. A formula without a model is only refuted."""
        return "--count" if self.classes else "--solve"


def ramsey(vertices: int, clique: int, independent: int | None = None) -> Clauses:
    """Graphs without a clique of one size, and without an independent set of the other."""
    edge = _numbered(combinations(range(vertices), 2))

    def subsets(size: int, sign: int) -> Clauses:
        return [[sign * edge[pair] for pair in combinations(each, 2)] for each in combinations(range(vertices), size)]

    return subsets(clique, -1) + (subsets(independent, 1) if independent else [])


def queens(size: int) -> Clauses:
    """A queen in each row and column, and no two on a diagonal."""
    square = _numbered(product(range(size), repeat=2))
    diagonal = [[-square[a], -square[b]] for a, b in combinations(square, 2) if abs(a[0] - b[0]) == abs(a[1] - b[1])]
    return [*_exactly_one(square, lambda row, column: [("row", row), ("column", column)]), *diagonal]


def latin_squares(order: int) -> Clauses:
    """Any two of row, column and symbol settle the third."""
    cells = _numbered(product(range(order), repeat=3))
    return list(_exactly_one(cells, lambda *cell: combinations(enumerate(cell), 2)))


def semigroups(order: int) -> Clauses:
    """Associative tables, with a variable for each entry and value."""
    entry = _numbered(product(range(order), repeat=3))
    clauses = list(_exactly_one(entry, lambda a, b, _: [(a, b)]))
    for a, b, c, ab, bc, abc in product(range(order), repeat=6):
        left, right = entry[ab, c, abc], entry[a, bc, abc]
        clauses.append([-entry[a, b, ab], -entry[b, c, bc], -left, right])
    return clauses


def steiner_triples(points: int) -> Clauses:
    """Each pair of points is in one triple."""
    return list(_exactly_one(_numbered(combinations(range(points), 3)), lambda *triple: combinations(triple, 2)))


def _encoded(model: Model) -> Clauses:
    return with_pysat("seqcounter", model)


def _numbered(keys: Iterable[tuple[int, ...]]) -> dict[tuple[int, ...], int]:
    return {key: number for number, key in enumerate(keys, start=1)}


def _exactly_one(
    variables: dict[tuple[int, ...], int], lines: Callable[..., Iterable[Hashable]]
) -> Iterator[list[int]]:
    members: dict[Hashable, list[int]] = {}
    for key, variable in variables.items():
        for line in lines(*key):
            members.setdefault(line, []).append(variable)
    for each in members.values():
        yield each
        yield from ([-a, -b] for a, b in combinations(each, 2))


COUNTED = {
    "triangle-free-8": Counted(lambda: ramsey(8, 3), 410, 4_682_270, 8),
    "triangle-free-10": Counted(lambda: ramsey(10, 3), 12_172, 19_213_627_145, 10),
    "ramsey-3-5-10": Counted(lambda: ramsey(10, 3, 5), 313, vertices=10),
    "ramsey-3-5-12": Counted(lambda: ramsey(12, 3, 5), 12, vertices=12),
    "triangle-free-11": Counted(lambda: ramsey(11, 3), 105_071, vertices=11),
    "ramsey-3-6-15": Counted(lambda: ramsey(15, 3, 6), 64_732, vertices=15),
    "ramsey-3-6-16": Counted(lambda: ramsey(16, 3, 6), 2_576, vertices=16),
    "ramsey-3-6-17": Counted(lambda: ramsey(17, 3, 6), 7, vertices=17),
    "ramsey-4-4-17": Counted(lambda: ramsey(17, 4, 4), 1, vertices=17),
    "ramsey-3-7-23": Counted(lambda: ramsey(23, 3, 7), 0, vertices=23),
    "square-free-15-31": Counted(lambda: _encoded(graphs.without_cycles(15, [4], 31)), 0, vertices=15),
    "girth-five-16-29": Counted(lambda: _encoded(graphs.without_cycles(16, [3, 4], 29)), 0, vertices=16),
    "girth-five-17-32": Counted(lambda: _encoded(graphs.without_cycles(17, [3, 4], 32)), 0, vertices=17),
    "diameter-two-5-25": Counted(lambda: _encoded(graphs.diameter_two(25, 5)), 0, vertices=25),
    "cage-5-5-28": Counted(lambda: _encoded(graphs.regular_with_girth_five(28, 5)), 0, vertices=28),
    "queens-8": Counted(lambda: queens(8), 12, 92),
    "queens-10": Counted(lambda: queens(10), 92, 724),
    "latin-6": Counted(lambda: latin_squares(6), 12, 812_851_200),
    "steiner-13": Counted(lambda: steiner_triples(13), 2, 1_197_504_000),
}
#: These take minutes or more.
LONG = {
    "triangle-free-12": Counted(lambda: ramsey(12, 3), 1_262_180),
    "ramsey-3-6-14": Counted(lambda: ramsey(14, 3, 6), 263_520),
    "ramsey-3-7-22": Counted(lambda: ramsey(22, 3, 7), 191, vertices=22),
    "semigroups-6": Counted(lambda: semigroups(6), 28_634),
    "girth-five-19-39": Counted(lambda: _encoded(graphs.without_cycles(19, [3, 4], 39)), 0),
    "ramsey-3-8-28-degrees": Counted(lambda: _encoded(graphs.ramsey(3, 8, 28, (5, 7))), 0),
    "latin-8": Counted(lambda: latin_squares(8), 283_657),
}
