"""Augmented clauses, and the procedures of ZAP III on one or two of them."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from symbreak.base.digits import printable
from symbreak.base.validation import integer
from symbreak.errors import InputError
from zapsolver import validation
from zapsolver.groups.group import TRIVIAL, Group, unwrap, wrap
from zapsolver.native import zap as native
from zapsolver.solver.settings import DEFAULTS, Settings, switches

#: More instances than these are counted before they are listed.
_FEW = 1000


class UnitConsequences(NamedTuple):
    """What an augmented clause says under a partial assignment (Definitions 6.1 and 6.2)."""

    #: A falsified instance, if there is one. Then there are no units.
    conflict: list[int] | None
    #: Each implied literal, with an instance that implies it.
    units: dict[int, list[int]]
    #: The size of the search.
    nodes: int


class AugmentedClause:
    """A clause with a group. It stands for all its images, which are its instances (Definition 2.6).

    >>> AugmentedClause([1, 2], Group.symmetric([1, 2, 3])).instances()
    [[1, 2], [1, 3], [2, 3]]
    """

    __slots__ = ("group", "literals")

    def __init__(self, literals: Iterable[int], group: Group = TRIVIAL) -> None:
        #: The base instance.
        self.literals = tuple(validation.consistent_literals("a clause", literals))
        self.group = group
        unwrap(group)

    def count_instances(self) -> int:
        """The number of instances, found without listing them."""
        above, below = native.count_factors(self.literals, unwrap(self.group))
        return printable(math.prod(above) // math.prod(below))

    def instances(self, limit: int = 1_000_000) -> list[list[int]]:
        """All instances, each sorted by variable. Raises InputError if there are more than `limit`."""
        most, group = integer("limit", limit, 0), unwrap(self.group)
        found = native.instances(self.literals, group, min(most, _FEW))
        if found is None and most > _FEW and (count := self.count_instances()) <= most:
            found = native.instances(self.literals, group, count)
        if found is None:
            raise InputError(f"the clause has more than {limit:,} instances")
        return sorted(found)

    def transport(
        self,
        satisfied: Iterable[int],
        unvalued: Iterable[int] = (),
        bound: int = 0,
        *,
        containing: int | None = None,
        settings: Settings = DEFAULTS,
    ) -> list[int] | None:
        """Procedure 5.27, the k-transporter: an instance with no `satisfied` literal and at most `bound` `unvalued`."""
        sets = validation.literals("satisfied", satisfied), validation.literals("unvalued", unvalued)
        wanted = 0 if containing is None else validation.literals("containing", [containing])[0]
        bound = min(integer("bound", bound, 0), len(self.literals))
        return native.transport(self.literals, unwrap(self.group), *sets, bound, wanted, switches(settings))[0]

    def unit_consequences(self, assignment: Iterable[int], *, settings: Settings = DEFAULTS) -> UnitConsequences:
        """A falsified instance, or all literals that instances imply (Procedures 6.7 and 6.5)."""
        true = validation.consistent_literals("the assignment", assignment)
        found, nodes = native.unit_instances(self.literals, unwrap(self.group), true, switches(settings))
        if found and {-literal for literal in found[-1]} <= set(true):
            return UnitConsequences(found[-1], {}, nodes)
        return UnitConsequences(None, {instance[0]: instance for instance in found}, nodes)

    def resolve(
        self, other: "AugmentedClause", assignment: Iterable[int] | None = None, *, settings: Settings = DEFAULTS
    ) -> "AugmentedClause":
        """The resolvent of the base instances, with the stable extensions as its group (Procedure 4.1).

        With an assignment that falsifies all their other literals, the instances that it falsifies earliest are
        resolved instead (Procedure 8.4).
        """
        if not isinstance(other, AugmentedClause):
            raise TypeError(f"an AugmentedClause is needed, not {type(other).__name__}")
        pivots = {-literal for literal in other.literals}.intersection(self.literals)
        if len(pivots) != 1:
            raise InputError(f"the clauses must clash in one variable, but do in {len(pivots)}")
        (pivot,) = pivots
        premises = [(self.literals, unwrap(self.group)), (other.literals, unwrap(other.group))]
        rest = {*self.literals, *other.literals} - {pivot, -pivot}
        if assignment is not None:
            true = validation.consistent_literals("the assignment", assignment)
            if open_literals := rest.difference(-literal for literal in true):
                raise InputError(f"the assignment does not falsify {min(open_literals, key=abs)}")
            sides = [(*premises[0], pivot), (*premises[1], -pivot)]
            rest = set().union(*native.minimal_instances(sides, true, switches(settings))) - {pivot, -pivot}
        return AugmentedClause(sorted(rest, key=abs), wrap(native.stable_extensions(premises, switches(settings))))

    def __reduce__(self) -> tuple[type["AugmentedClause"], tuple[tuple[int, ...], Group]]:
        return AugmentedClause, (self.literals, self.group)

    def __repr__(self) -> str:
        return f"AugmentedClause({list(self.literals)}, {self.group})"
