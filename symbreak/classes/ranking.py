"""The order of literals that picks each class's leader, and the test for being that leader."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from symbreak.formula.literals import negation, positive, variable
from symbreak.groups.subgroup import Subgroup
from symbreak.native import symmetry as native
from symbreak.native.symmetry import Formula, Leaders
from symbreak.options import Permutation

if TYPE_CHECKING:
    from symbreak.classes.group import Action

#: After so many looks at an orbit, the remaining literals stay in the order that breaking would give them.
MOST_LOOKS = 1_000_000
MOSTLY = 0.6


def choose_order(formula: Formula, group: Subgroup, turned: Collection[int]) -> list[int]:
    """The moved literals, such that fixing a few of the first settles as many as can be.

    A graph grows by a vertex at a time, and a matrix by a row or a column in turn. Row by row, nothing would prune
    the permutations of the first row. An orbit with many others of its size stands for an index that they share.
    The `turned` variables get the other sign than breaking would give them.
    """
    waiting = native.choose_order(formula, group.factors, [*group.others, *group.flips], [])
    waiting = [negation(literal) if variable(literal) in turned else literal for literal in waiting]
    stabiliser = group.stabiliser(formula)
    order: list[int] = []
    looks = 0
    while waiting and (looks := looks + len(waiting)) <= MOST_LOOKS:
        firsts: defaultdict[int, list[int]] = defaultdict(list)
        seen: set[int] = set()
        for literal in waiting:
            if variable(literal) not in seen:
                orbit = stabiliser.orbit(literal)
                seen.update(map(variable, orbit))
                firsts[len(orbit)].append(literal)
        settled = firsts.pop(1, [])
        if firsts:
            settled.append(firsts[max(firsts, key=lambda size: (len(firsts[size]), -size))][0])
            stabiliser.fix(settled[-1])
        order += settled
        done = set(settled)
        waiting = [literal for literal in waiting if literal not in done]
    return order + waiting


def mostly_true(formula: Formula, group: Subgroup, order: Sequence[int], model: Collection[int]) -> set[int]:
    """The variables of those orbits in which the model has most of the order's literals.

    Putting the rare value first leaves far fewer images that begin like the leader.
    """
    stabiliser = group.stabiliser(formula)
    waiting = {variable(literal): literal for literal in order}
    found: set[int] = set()
    while waiting:
        orbit = {variable(literal) for literal in stabiliser.orbit(next(iter(waiting.values())))}
        if sum(waiting.pop(v) in model for v in orbit) > MOSTLY * len(orbit):
            found |= orbit
    return found


class Ranking:
    """The group on an order of the open literals. Its codes are the kernels' literals, numbered along that order."""

    def __init__(self, action: "Action", order: Sequence[int]) -> None:
        #: The user's literal for each code.
        self.literals = [each for literal in order for each in (literal, -literal)]
        self.codes = {literal: code for code, literal in enumerate(self.literals)}
        moved = {v for g in action.generators for v in g}
        #: The codes from this one on are of variables that no symmetry moves.
        self.moved = max((positive(variable(self.codes[v]) + 1) for v in moved), default=0)
        log2_order = None if action.order is None else math.log2(action.order)
        self.leaders = Leaders(self.moved // 2, [self._coded(g) for g in action.generators], log2_order)
        self.order = math.prod(self.leaders.orbit_sizes())
        if action.order not in (None, self.order):
            raise RuntimeError("two ways to find the group's order disagree")

    def contains(self, permutation: Permutation) -> bool:
        """Whether a permutation of the open literals is in the group."""
        return all(self.codes[v] < self.moved for v in permutation) and self.leaders.contains(self._coded(permutation))

    def _coded(self, permutation: Permutation) -> native.Permutation:
        return native.Permutation([(self.codes[v], self.codes[image]) for v, image in permutation.items()])
