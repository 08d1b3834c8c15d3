"""Symmetry-breaking constraints for a CPMpy model, in the forms that a person would write.

All of them hold in one solution of each class: the least in one lexicographic order of the variables.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import cpmpy as cp

import symbreak
from symbreak.cpmpy.group import ModelGroup, Source, Symmetry, Translated, group_of, options_for, translated
from symbreak.names.description import Description
from symbreak.problem.options import DEFAULT_TIME_LIMIT

#: The most places that one constraint compares, and the most if it also changes values, which takes a table for each.
LONGEST_CHAIN = 200
LONGEST_WITH_VALUES = 12


def breaking_constraints(model: Any, *, frozen: Any = (), time_limit: float = DEFAULT_TIME_LIMIT) -> list[Any]:
    """Constraints that keep a solution of each class of symmetric ones, and so the optimum, for any solver of CPMpy's.

    No symmetry moves the variables in `frozen`. List there those that you will assume or constrain later.

    >>> colour = cp.intvar(0, 2, shape=3, name="colour")
    >>> breaking_constraints(cp.Model(cp.sum(colour) == 4))
    [increasing(colour[0],colour[1],colour[2])]
    """
    return constraints_for(translated(model, frozen), time_limit)


def describe_symmetries(model: Any, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> Description:
    """Say in the names of the model's variables which indices and values are interchangeable."""
    own = translated(model, ())
    if own.frozen:
        raise symbreak.InputError("the model has a constraint that symbreak cannot read, so its group is unknown")
    names = own.names()
    return symbreak.describe_symmetries(own.problem, names, project=list(names), time_limit=time_limit)


def constraints_for(model: Translated, seconds: float) -> list[Any]:
    """The same for a model that has been translated."""
    group = group_of(model, seconds) if options_for(model).projection else ModelGroup([], [])
    writer = _Writer([each for each, _ in model.variables], group.order)
    return [each for factor in group.factors for each in writer.constraints(factor)]


class _Writer:
    def __init__(self, variables: Sequence[Any], order: Sequence[tuple[int, bool]]) -> None:
        self._variables, self._wants_great = variables, dict(order)
        self._ranks = {place: rank for rank, (place, _) in enumerate(order)}

    def constraints(self, swaps: list[Symmetry]) -> Iterator[Any]:
        """For a symmetric group, or for a single generator."""
        if (precedence := self._precedence(swaps)) is not None:
            yield precedence
            return
        sides = [self._sides(each) for each in swaps]
        for chain in sides, sides[::-1]:
            if len(chain) > 1 and all(_same(one[1], other[0]) for one, other in pairwise(chain)):
                rows = [chain[0][0], *(high for _, high in chain)]
                yield cp.Increasing([row[0] for row in rows]) if len(rows[0]) == 1 else cp.LexChainLessEq(rows)
                return
        yield from (low[0] <= high[0] if len(low) == 1 else cp.LexLessEq(low, high) for low, high in sides)

    def _precedence(self, swaps: list[Symmetry]) -> Any:
        """If they only exchange values, and the same ones in all their variables, those must first appear in order."""
        places, pairs = sorted(swaps[0], key=self._ranks.__getitem__), []
        if any(self._variables[place].is_bool() for place in places):
            return None
        for swap in swaps:
            changes = {frozenset((a, b) for a, b in (each.values or {}).items() if a != b) for each in swap.values()}
            is_in_place = swap.keys() == set(places) and all(each.place == place for place, each in swap.items())
            if not is_in_place or len(changes) != 1 or len(pair := changes.pop()) != 2:
                return None
            pairs.append({value for value, _ in pair})
        values = sorted(set().union(*pairs))
        # So many exchanges connect the values only if none of the factor's was dropped.
        return (
            cp.Precedence([self._variables[place] for place in places], values)
            if len(values) == len(swaps) + 1
            else None
        )

    def _sides(self, symmetry: Symmetry) -> tuple[list[Any], list[Any]]:
        """Two rows, of which the first is lexicographically no greater in every leader."""
        compared: list[int] = []
        tables = 0
        for place in sorted(symmetry, key=self._ranks.__getitem__):
            source = symmetry[place]
            # Two variables that are exchanged are equal again where they have been equal before.
            if (
                source.place != place
                and source.place in compared
                and _is_inverse(source, symmetry[source.place], place)
            ):
                continue
            compared.append(place)
            tables += source.values is not None and not self._variables[place].is_bool()
            never_ties = source.place == place and all(a != b for a, b in (source.values or {}).items())
            if never_ties or len(compared) == LONGEST_CHAIN or tables == LONGEST_WITH_VALUES:
                break
        pairs = [(self._variables[place], self._image(symmetry[place])) for place in compared]
        rows = [pair[::-1] if self._wants_great[place] else pair for place, pair in zip(compared, pairs, strict=True)]
        return [low for low, _ in rows], [high for _, high in rows]

    def _image(self, source: Source) -> Any:
        other, values = self._variables[source.place], source.values
        if values is None:
            return other
        if other.is_bool() and values == {0: 1, 1: 0}:
            return ~other
        if len(sums := {a + b for a, b in values.items()}) == 1:
            return sums.pop() - other
        if len(shifts := {b - a for a, b in values.items()}) == 1:
            return other + shifts.pop()
        table = [values.get(value, value) for value in range(other.lb, other.ub + 1)]
        return cp.Element(table, other - other.lb if other.lb else other)


def _is_inverse(source: Source, back: Source, place: int) -> bool:
    return back.place == place and back.values == (source.values and {b: a for a, b in source.values.items()})


def _same(one: Sequence[Any], other: Sequence[Any]) -> bool:
    return len(one) == len(other) and all(a is b for a, b in zip(one, other, strict=True))
