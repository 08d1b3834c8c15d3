"""A group on an order of literals, and the test for being the leader of a class."""

import math
from collections.abc import Sequence

from symbreak.native import symmetry as native
from symbreak.native.symmetry import Leaders
from symbreak.problem.literals import positive, variable
from symbreak.problem.options import Permutation


class Ranking:
    """Its codes are the kernels' literals, numbered along the order."""

    def __init__(
        self, order: Sequence[int], generators: Sequence[Permutation], size: int | None = None, *, exact: bool = True
    ) -> None:
        """`size` is the group's order, if known. Unless `exact`, the test may let some non-leaders pass."""
        #: The user's literal for each code.
        self.literals = [each for literal in order for each in (literal, -literal)]
        self.codes = {literal: code for code, literal in enumerate(self.literals)}
        moved = {v for g in generators for v in g}
        #: The codes from this one on are of variables that no symmetry moves.
        self.moved = max((positive(variable(self.codes[v]) + 1) for v in moved), default=0)
        log2_size = math.inf if not exact else None if size is None else math.log2(size)
        #: On the codes.
        self.generators = [self._coded(g) for g in generators]
        self.leaders = Leaders(self.moved // 2, self.generators, log2_size)
        self.order = math.prod(self.leaders.orbit_sizes())
        if size not in (None, self.order):
            raise RuntimeError("two ways to find the group's order disagree")

    def contains(self, permutation: Permutation) -> bool:
        """Whether a permutation of the order's literals is in the group."""
        return all(self.codes[v] < self.moved for v in permutation) and self.leaders.contains(self._coded(permutation))

    def _coded(self, permutation: Permutation) -> native.Permutation:
        return native.Permutation([(self.codes[v], self.codes[image]) for v, image in permutation.items()])
