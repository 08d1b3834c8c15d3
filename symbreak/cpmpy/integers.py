"""Integers as literals, and linear forms over them.

A small integer has a literal for each value, and gets the order encoding on top once an inequality or a sum needs it. A
wide one has bits. Both directions of the order are treated alike, so that a reflection of the values stays a symmetry.
"""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from symbreak.cpmpy.gates import FALSE, TRUE, Gates

#: A variable with more values is written in binary.
MOST_VALUES = 100
#: A threshold with so few values on one side needs no order encoding, which would tell all values apart.
_FEW_VALUES = 2


class Integer:
    """Either `values` or `bits` is empty."""

    def __init__(self, gates: Gates, low: int, high: int, values: Mapping[int, int], bits: list[int]) -> None:
        self._gates, self.low, self.high, self.bits = gates, low, high, bits
        #: The literal of each value, ascending. Exactly one of them holds.
        self.values = dict(sorted(values.items()))
        self._ascending = list(self.values)

    @classmethod
    def of_literals(cls, gates: Gates, values: Mapping[int, int]) -> "Integer":
        """An integer whose literals are there already."""
        return cls(gates, min(values), max(values), values, [])

    @classmethod
    def among(cls, gates: Gates, values: Iterable[int]) -> "Integer":
        """A new integer that takes one of these values, of which there is at least one."""
        literals = {value: gates.fresh() for value in sorted(values)}
        gates.clause(list(literals.values()))
        gates.at_most_one(list(literals.values()))
        return cls.of_literals(gates, literals)

    @classmethod
    def between(cls, gates: Gates, low: int, high: int) -> "Integer":
        """A new integer, in the encoding that suits its width."""
        if high - low < MOST_VALUES:
            return cls.among(gates, range(low, high + 1))
        bits = [gates.fresh() for _ in range((high - low).bit_length())]
        gates.at_least([(-(1 << place), bit) for place, bit in enumerate(bits)], low - high)
        return cls(gates, low, high, {}, bits)

    def terms(self) -> list[tuple[int, int]]:
        """Those that add up to the integer less its lowest value."""
        if self.bits:
            return [(1 << place, bit) for place, bit in enumerate(self.bits)]
        return [(high - low, self._order[i]) for i, (low, high) in enumerate(pairwise(self._ascending), start=1)]

    def literals_for(self, value: int) -> list[int]:
        """Literals that all hold exactly if the integer has the value."""
        if not self.bits or not self.low <= value <= self.high:
            return [self.values.get(value, FALSE)]
        return [bit if (value - self.low) >> place & 1 else -bit for place, bit in enumerate(self.bits)]

    def value_in(self, true: set[int]) -> int:
        """Its value in a model."""
        if self.bits:
            return self.low + sum(1 << place for place, bit in enumerate(self.bits) if bit in true)
        return next(value for value, literal in self.values.items() if literal in true)

    def reaches(self, bound: int) -> int:
        """The literal that holds if the integer is at least the bound. It needs the order encoding."""
        return self._order[bisect_left(self._ascending, bound)]

    def is_at_least(self, bound: int) -> int:
        """The same for a lone threshold on a small integer."""
        literals, below = list(self.values.values()), bisect_left(self._ascending, bound)
        if min(below, len(literals) - below) > _FEW_VALUES:
            return self._order[below]
        if 2 * below < len(literals):
            return -self._gates.any_of(literals[:below])
        return self._gates.any_of(literals[below:])

    @cached_property
    def _order(self) -> list[int]:
        """For each place among the values, and the one after them, the literal of being there or higher."""
        gates, literals = self._gates, list(self.values.values())
        if len(literals) <= 2:
            return [TRUE, *literals[1:], FALSE]
        order = [TRUE, -literals[0], *(gates.fresh() for _ in literals[3:]), literals[-1], FALSE]
        for literal, (here, above) in zip(literals[1:-1], pairwise(order[1:-1]), strict=True):
            for clause in [-literal, here], [-literal, -above], [-above, here], [literal, -here, above]:
                gates.clause(clause)
        return order


class Linear(NamedTuple):
    """A sum of multiples of integers, and a constant. No factor is zero."""

    factors: Mapping[Integer, int]
    constant: int = 0

    @classmethod
    def total(cls, parts: "Iterable[tuple[int, Linear]]") -> "Linear":
        """The sum of multiples of forms."""
        factors: dict[Integer, int] = {}
        constant = 0
        for weight, part in parts:
            constant += weight * part.constant
            for integer, factor in part.factors.items():
                factors[integer] = factors.get(integer, 0) + weight * factor
        return cls({integer: factor for integer, factor in factors.items() if factor}, constant)

    def times(self, weight: int, shift: int = 0) -> "Linear":
        """A multiple, to which `shift` is added."""
        factors = {integer: weight * factor for integer, factor in self.factors.items()} if weight else {}
        return Linear(factors, weight * self.constant + shift)

    def minus(self, other: "Linear") -> "Linear":
        """The difference."""
        return Linear.total([(1, self), (-1, other)])

    def bounds(self) -> tuple[int, int]:
        """Its least and its greatest value, if its integers are independent."""
        ends = [sorted((factor * each.low, factor * each.high)) for each, factor in self.factors.items()]
        return self.constant + sum(low for low, _ in ends), self.constant + sum(high for _, high in ends)

    def terms(self) -> tuple[list[tuple[int, int]], int]:
        """The same form as weighted literals and a constant."""
        terms = [(factor * weight, x) for each, factor in self.factors.items() for weight, x in each.terms()]
        return terms, self.constant + sum(factor * each.low for each, factor in self.factors.items())

    def key(self) -> object:
        """What equal forms have in common."""
        return frozenset(self.factors.items()), self.constant
