"""A small integer programme, an argument about it, and the check of that argument in integers."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

#: Pairs of an unknown and its coefficient, and what their sum is at least.
Row: TypeAlias = tuple[Sequence[tuple[int, int]], int]
#: Bounds that splits have put on unknowns, by the unknown and by whether the bound is a lower one.
Box: TypeAlias = Mapping[tuple[int, bool], int]


class Programme(NamedTuple):
    """Minimise the costs. Each unknown is a whole number from 0 to its size."""

    sizes: Sequence[int]
    rows: Sequence[Row]
    costs: Sequence[int]

    def with_bounds(self) -> list[Row]:
        """The rows, and then for each unknown its lower and its upper bound."""
        bounds = [row for i, size in enumerate(self.sizes) for row in (([(i, 1)], 0), ([(i, -1)], -size))]
        return [*self.rows, *bounds]


class Cut(NamedTuple):
    """Multiples of rows, whose sum is divided and rounded. The divisor divides each coefficient."""

    multipliers: Mapping[int, int]
    divisor: int


class Leaf(NamedTuple):
    """Multiples of rows that bound `scale` times the objective, or with a scale of 0 that contradict each other."""

    multipliers: Mapping[int, int]
    scale: int


class Split(NamedTuple):
    """An unknown is at most so much, or it is more."""

    unknown: int
    most: int
    low: "Leaf | Split"
    high: "Leaf | Split"


class Argument(NamedTuple):
    """Rows are numbered as in `Programme.with_bounds`. The cuts follow."""

    cuts: Sequence[Cut]
    tree: Leaf | Split


def cut_row(rows: Sequence[Row], cut: Cut) -> Row:
    """What the cut derives."""
    coefficients, bound = _added_up(rows, cut.multipliers)
    if cut.divisor < 1 or any(each % cut.divisor for each in coefficients.values()):
        raise RuntimeError("a cut's divisor leaves a remainder")
    return [(i, each // cut.divisor) for i, each in coefficients.items() if each], -(-bound // cut.divisor)


def least_cost(programme: Programme, argument: Argument) -> int | float:
    """The lower bound that the argument proves, which is infinite if it shows that there is no solution."""

    rows = all_rows(programme, argument)
    return min(_bound_at(programme, rows, leaf, box) for leaf, box in leaves(argument.tree, {}))


def all_rows(programme: Programme, argument: Argument) -> list[Row]:
    """The rows that a leaf may refer to."""
    rows = programme.with_bounds()
    for cut in argument.cuts:
        rows.append(cut_row(rows, cut))
    return rows


def leaves(node: Leaf | Split, box: Box) -> Iterator[tuple[Leaf, Box]]:
    """Each leaf, with what the splits above it leave."""
    if isinstance(node, Leaf):
        yield node, box
        return
    for side, is_high in (node.low, False), (node.high, True):
        yield from leaves(side, narrowed(box, node.unknown, node.most, is_high))


def narrowed(box: Box, unknown: int, most: int, is_high: bool) -> Box:
    """The box on one side of a split."""
    return {**box, (unknown, is_high): most + is_high}


def rests(programme: Programme, rows: Sequence[Row], leaf: Leaf) -> tuple[list[int], int]:
    """The scaled objective is at least the number, plus these multiples of the unknowns."""
    coefficients, bound = _added_up(rows, leaf.multipliers)
    return [leaf.scale * cost - coefficients[i] for i, cost in enumerate(programme.costs)], bound


def _bound_at(programme: Programme, rows: Sequence[Row], leaf: Leaf, box: Box) -> int | float:
    multiples, bound = rests(programme, rows, leaf)
    for i, (rest, size) in enumerate(zip(multiples, programme.sizes, strict=True)):
        bound += rest * box.get((i, rest > 0), 0 if rest > 0 else size)
    return -(-bound // leaf.scale) if leaf.scale > 0 else math.inf if leaf.scale == 0 < bound else -math.inf


def _added_up(rows: Sequence[Row], multipliers: Mapping[int, int]) -> tuple[Counter[int], int]:
    coefficients: Counter[int] = Counter()
    bound = 0
    for index, multiplier in multipliers.items():
        if multiplier < 0:
            raise RuntimeError("an inequality has a negative multiplier")
        terms, least = rows[index]
        bound += multiplier * least
        for unknown, coefficient in terms:
            coefficients[unknown] += multiplier * coefficient
    return coefficients, bound


class Inequality(NamedTuple):
    """The weights of the true literals add up to the bound or more."""

    terms: list[tuple[int, int]]
    bound: int
    #: Whether it stands for the binary clauses among its literals.
    is_clique: bool = False
    #: The sum that it has been rounded from, and the divisor.
    rounded: "tuple[Inequality, int] | None" = None


class CountingReason(NamedTuple):
    """An argument, and what its programme has to do with the formula."""

    programme: Programme
    argument: Argument
    #: The literals that each unknown counts.
    cells: list[list[int]]
    #: For each row that is used: groups of inequalities, and the divisor of each group's sum.
    origins: dict[int, tuple[list[list[Inequality]], int]]
