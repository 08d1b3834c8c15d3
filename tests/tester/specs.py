"""A problem as its author means it, before any encoding, and the truth about it by enumeration."""

import operator
from functools import cache, reduce
from math import prod
from typing import NamedTuple

from support.problems import RELATIONS, Row

COMPARISONS = {"!=": operator.ne, "<": operator.lt, "<=": operator.le}


class Spec(NamedTuple):
    """The problem's own variables are the bits of each integer in turn, and then the Booleans."""

    booleans: int = 0
    rows: tuple[Row, ...] = ()
    maximise: bool = False
    integers: int = 0
    values: int = 3
    #: How an integer's bits give its value: "order", "binary" or "direct".
    code: str = "order"
    #: Each compares two integers, as (first, relation, second).
    comparisons: tuple[tuple[int, str, int], ...] = ()
    #: The encoding for each kind of row, and for comparisons. A kind that is left out is written as it is.
    encodings: tuple[tuple[str, str], ...] = ()

    @property
    def width(self):
        return {"order": self.values - 1, "binary": (self.values - 1).bit_length(), "direct": self.values}[self.code]

    @property
    def variables(self):
        return self.integers * self.width + self.booleans

    @property
    def has_costs(self):
        return any(row.kind in ("soft", "cost") for row in self.rows)

    def bits(self, integer):
        return list(range(integer * self.width + 1, (integer + 1) * self.width + 1))

    def literals(self, integer, value):
        """The literals of an integer's bits that give it this value."""
        pattern = {"order": (1 << value) - 1, "binary": value, "direct": 1 << value}[self.code]
        return [bit if pattern >> place & 1 else -bit for place, bit in enumerate(self.bits(integer))]


class Truth:
    """Every assignment to the own variables is a bit of an int, so that a set of assignments is one number."""

    def __init__(self, spec):
        self._spec = spec
        self._sizes = (spec.values,) * spec.integers + (2,) * spec.booleans
        self._all = (1 << prod(self._sizes)) - 1
        axes = _axes(self._sizes)
        self._columns = dict.fromkeys(range(1, spec.variables + 1), 0)
        for axis, masks in enumerate(axes):
            for value, mask in enumerate(masks):
                for literal in self._literals(axis, value):
                    self._columns[abs(literal)] |= mask if literal > 0 else 0
        self._columns |= {-v: self._all ^ mask for v, mask in self._columns.items()}
        #: The set of all models.
        self.models = self._all
        for one, relation, other in spec.comparisons:
            cases = [(a, b) for a in range(spec.values) for b in range(spec.values) if COMPARISONS[relation](a, b)]
            self.models &= _union(axes[one][a] & axes[other][b] for a, b in cases)
        for row in spec.rows:
            if row.kind not in ("soft", "cost"):
                self.models &= self._holding(row)
        paid = [(row.value, ~self._holding(row)) for row in spec.rows if row.kind in ("soft", "cost")]
        #: The set of the models of each cost.
        self.costs = _by_total(paid, self.models)

    def having(self, literals):
        """The set of the models with these literals."""
        return reduce(operator.and_, map(self._columns.__getitem__, literals), self.models)

    def best(self, models):
        """The best cost among some models, and the set of those that have it."""
        costs = [cost for cost, each in self.costs.items() if each & models]
        cost = max(costs) if self._spec.maximise else min(costs)
        return cost, self.costs[cost] & models

    def members(self, assignments):
        """Each assignment of a set, as a literal of every own variable."""
        digits, index = bin(assignments)[:1:-1], -1
        while (index := digits.find("1", index + 1)) >= 0:
            literals, rest = [], index
            for axis, size in enumerate(self._sizes):
                rest, value = divmod(rest, size)
                literals += self._literals(axis, value)
            yield literals

    def non_models(self):
        return self.members(self._all ^ self.models)

    def _literals(self, axis, value):
        spec = self._spec
        if axis < spec.integers:
            return spec.literals(axis, value)
        variable = spec.integers * spec.width + axis - spec.integers + 1
        return [variable if value else -variable]

    def _holding(self, row):
        columns = [self._columns[literal] for literal in row.literals]
        if row.kind == "parity":
            return reduce(operator.xor, columns, 0)
        if row.kind not in ("count", "sum"):
            return _union(columns)
        totals = _by_total([(weight, self._columns[literal]) for weight, literal in row.terms], self.models)
        return _union(each for total, each in totals.items() if RELATIONS[row.relation](total, row.value))


def _union(sets):
    return reduce(operator.or_, sets, 0)


def _by_total(weighted_sets, assignments):
    """Split the assignments by the total weight of the sets that they are in."""
    totals = {0: assignments} if assignments else {}
    for weight, members in weighted_sets:
        before, totals = totals, {}
        for total, each in before.items():
            for key, part in (total + weight, each & members), (total, each & ~members):
                if part:
                    totals[key] = totals.get(key, 0) | part
    return totals


@cache
def _axes(sizes):
    """For each unknown and each of its values, the set of the assignments that have it."""
    axes, stride = [], 1
    for size in sizes:
        periods = ("0" * stride * (size - 1 - value) + "1" * stride + "0" * stride * value for value in range(size))
        axes.append([int(period * (prod(sizes) // len(period)), 2) for period in periods])
        stride *= size
    return axes
