"""Groups of permutations that commute with negation (ZAP III, section 3)."""

import math
from collections.abc import Iterable, Mapping
from typing import Literal

from symbreak.base.digits import printable
from symbreak.errors import InputError
from symbreak.frontend import Permutation
from zapsolver import validation
from zapsolver.native import zap as native


class Group:
    """An immutable group. A permutation is a dict from the variables that it moves to the literals they go to.

    >>> group = Group([{1: 2, 2: 3, 3: 1}, {1: -1}])
    >>> group.order(), group.orbit(1)
    (24, [1, -1, 2, -2, 3, -3])
    """

    __slots__ = ("_native",)

    def __init__(self, generators: Iterable[Mapping[int, int]] = ()) -> None:
        self._native = native.GroupHandle(
            [validation.permutation(f"generators[{i}]", g) for i, g in enumerate(generators)]
        )

    @staticmethod
    def symmetric(literals: Iterable[int]) -> "Group":
        """All permutations of the literals: the group of a cardinality constraint."""
        return wrap(native.GroupHandle.symmetric(validation.distinct_literals("a symmetric group", literals)))

    @staticmethod
    def even_flips(variables: Iterable[int]) -> "Group":
        """All ways to negate an even number of the variables: the group of a parity constraint."""
        checked = validation.distinct_literals("a group of flips", variables)
        return wrap(native.GroupHandle.even_flips(sorted(map(abs, checked))))

    @property
    def generators(self) -> list[Permutation]:
        """Permutations that generate the group."""
        return self._native.generators()

    @property
    def kind(self) -> Literal["trivial", "flips", "symmetric", "product", "general"]:
        """The fast path that was recognised, or "general" if the group needs its stabiliser chain."""
        return self._native.kind

    def order(self) -> int:
        """The number of elements."""
        return printable(math.prod(self._native.order_factors()))

    def orbit(self, literal: int) -> list[int]:
        """The images of a literal."""
        return self.closure([literal])

    def closure(self, literals: Iterable[int]) -> list[int]:
        """The union of the literals' orbits, by variable and with the positive literal first."""
        return self._native.closure(validation.literals("literals", literals))

    def orbits(self) -> list[list[int]]:
        """The orbits of the literals that the group moves."""
        found: list[list[int]] = []
        seen: set[int] = set()
        for literal in (sign * v for v in sorted({v for g in self.generators for v in g}) for sign in (1, -1)):
            if literal not in seen:
                found.append(self.orbit(literal))
                seen.update(found[-1])
        return found

    def minimal_blocks(self, seed: Iterable[int]) -> list[list[int]]:
        """The finest block system of an orbit that has all of `seed` in one block."""
        checked = validation.literals("seed", seed)
        if not checked or not set(checked) <= set(self.orbit(checked[0])):
            raise InputError("the seed must be one or more literals of one orbit")
        return self._native.minimal_blocks(checked)

    def point_stabiliser(self, literals: Iterable[int]) -> "Group":
        """The subgroup that fixes each of the literals."""
        return wrap(self._native.point_stabiliser(validation.literals("literals", literals)))

    def set_stabiliser(self, *sets: Iterable[int]) -> "Group":
        """The subgroup that takes each of the sets of literals to itself."""
        return wrap(self._native.set_stabiliser([validation.literals("a set", each) for each in sets]))

    def intersection(self, other: "Group") -> "Group":
        """The elements of both groups."""
        return wrap(self._native.intersection(unwrap(other)))

    def restriction(self, variables: Iterable[int]) -> "Group":
        """What the group does to these variables, which it must keep among themselves."""
        return wrap(self._native.restriction(self._closed(variables)))

    def lift(self, permutation: Mapping[int, int], variables: Iterable[int]) -> Permutation | None:
        """An element whose restriction to the variables is the permutation, or None if there is none."""
        return self._native.lift(validation.permutation("permutation", permutation), self._closed(variables))

    def __contains__(self, permutation: Mapping[int, int]) -> bool:
        return self._native.contains(validation.permutation("permutation", permutation))

    def __le__(self, other: "Group") -> bool:
        return all(map(unwrap(other).contains, self.generators))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Group) and self <= other <= self)

    def __hash__(self) -> int:
        return hash(frozenset(v for g in self.generators for v in g))

    def __reduce__(self) -> tuple[type["Group"], tuple[list[Permutation]]]:
        return Group, (self.generators,)

    def __repr__(self) -> str:
        return f"Group({self.generators})"

    def _closed(self, variables: Iterable[int]) -> list[int]:
        checked = validation.variables("variables", variables)
        if outside := set(map(abs, self.closure(checked))).difference(checked):
            raise InputError(f"the group takes one of the variables to {min(outside)}, which is not among them")
        return checked


def wrap(group: native.GroupHandle) -> Group:
    """The public form of a kernel's group."""
    result = Group.__new__(Group)
    result._native = group
    return result


def unwrap(group: Group) -> native.GroupHandle:
    """The kernels' form of a group."""
    if not isinstance(group, Group):
        raise TypeError(f"a Group is needed, not {type(group).__name__}")
    return group._native


TRIVIAL = Group()
