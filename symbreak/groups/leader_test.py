"""The test for being the leader of a class, for a group on an order."""

import math

from symbreak.native import symmetry as native
from symbreak.native.symmetry import Leaders
from symbreak.problem.literals import positive, variable
from symbreak.problem.options import Permutation
from symbreak.problem.steps import OrderedGroup


class LeaderTest:
    """The stabiliser chain of an ordered group. Its *codes* are the kernels' literals, numbered along the order."""

    def __init__(self, group: OrderedGroup, *, exact: bool = True) -> None:
        """Unless `exact`, the chain is quicker to build, but the test may let some non-leaders pass."""
        #: The user's literal for each code.
        self.literals = [each for literal in group.order for each in (literal, -literal)]
        self.codes = {literal: code for code, literal in enumerate(self.literals)}
        moved = {v for g in group.generators for v in g}
        #: The codes from this one on are of variables that no symmetry moves.
        self.moved = max((positive(variable(self.codes[v]) + 1) for v in moved), default=0)
        log2_size = math.inf if not exact else None if group.size is None else math.log2(group.size)
        self.leaders = Leaders(self.moved // 2, list(map(self.coded, group.generators)), log2_size)
        #: The group order.
        self.size = math.prod(self.leaders.orbit_sizes())
        if exact and group.size not in (None, self.size):
            raise RuntimeError("two ways to find the group's order disagree")

    def contains(self, permutation: Permutation) -> bool:
        """Whether a permutation of the order's literals is in the group."""
        return all(self.codes[v] < self.moved for v in permutation) and self.leaders.contains(self.coded(permutation))

    def coded(self, permutation: Permutation) -> native.Permutation:
        """A permutation of the order's literals, on their codes."""
        return native.Permutation([(self.codes[v], self.codes[image]) for v, image in permutation.items()])
