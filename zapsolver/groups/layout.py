"""The groups of quantifiers: products of symmetric groups that permute the arguments of predicates."""

from collections.abc import Iterable, Sequence

from zapsolver.groups.group import Group, wrap
from zapsolver.native import zap as native


class Layout:
    """Variables that are numbered by the arguments of predicates. The caller keeps within `zapsolver.limits`.

    `sorts` has the size of each sort. A predicate is its first variable and the sort of each argument; its atoms
    follow one another with the last argument changing fastest.
    """

    def __init__(self, sorts: Sequence[int], predicates: Sequence[tuple[int, Sequence[int]]]) -> None:
        self._native = native.Layout(sorts, predicates)
        self._groups: dict[frozenset[tuple[int, int]], Group] = {}

    def group(self, fixed: Iterable[tuple[int, int]] = ()) -> Group:
        """All permutations of the sorts that fix these members, each a sort and an index from 0."""
        key = frozenset(fixed)
        if key not in self._groups:
            self._groups[key] = wrap(self._native.group(sorted(key)))
        return self._groups[key]
