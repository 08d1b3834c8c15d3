"""Cardinality and parity constraints as augmented clauses (ZAP II, section 6)."""

from collections.abc import Sequence

from zapsolver.groups.group import Group
from zapsolver.solver.clause import AugmentedClause


def at_least(literals: Sequence[int], bound: int) -> list[AugmentedClause]:
    """Of n literals on distinct variables, at least k are true just if any n - k + 1 of them have a true one."""
    if bound <= 0:
        return []
    if bound > len(literals):
        return [AugmentedClause([])]
    return [AugmentedClause(literals[: len(literals) - bound + 1], Group.symmetric(literals))]


def at_most(literals: Sequence[int], bound: int) -> list[AugmentedClause]:
    """At most `bound` of the literals are true."""
    return at_least([-literal for literal in literals], len(literals) - bound)


def parity(literals: Sequence[int], odd: bool) -> list[AugmentedClause]:
    """Each instance forbids one assignment of the wrong parity, and even flips lead from one to all the others."""
    if not literals:
        return [AugmentedClause([])] if odd else []
    return [AugmentedClause([literals[0] if odd else -literals[0], *literals[1:]], Group.even_flips(literals))]
