"""Variables that nothing constrains, whose classes are known without a search."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from symbreak.problem.options import Kind, Permutation


class Unused(NamedTuple):
    """Each class of the other variables goes with each class of these."""

    #: No symmetry moves these.
    frozen: Sequence[int]
    #: The symmetries of the chosen kind permute or negate these at will.
    alike: Sequence[int]
    kind: Kind

    def order(self) -> int:
        """The order of their group."""
        count = len(self.alike)
        return (1 if self.kind == "value" else math.factorial(count)) << (0 if self.kind == "variable" else count)

    def generators(self) -> list[Permutation]:
        """Generators of their group."""
        alike = self.alike
        if self.kind == "value":
            return [{v: -v} for v in alike]
        flips = [{alike[0]: -alike[0]}] if alike and self.kind == "mixed" else []
        cycles = [alike[:length] for length in sorted({2, len(alike)}) if 2 <= length <= len(alike)]
        return flips + [dict(zip(cycle, [*cycle[1:], cycle[0]], strict=True)) for cycle in cycles]

    def totals(self) -> tuple[int, int]:
        """How many classes and assignments there are."""
        classes = len(self.alike) + 1 if self.kind == "variable" else 1
        return classes << len(self.frozen), 1 << len(self.frozen) + len(self.alike)

    def classes(self) -> Iterator[tuple[list[int], int]]:
        """An assignment of each class, and the size of the class."""
        count = len(self.alike)
        for true in range(count + 1 if self.kind == "variable" else 1):
            size = math.comb(count, true) if self.kind == "variable" else 1 << count
            values = [v if index < true else -v for index, v in enumerate(self.alike)]
            for others in product(*((-v, v) for v in self.frozen)):
                yield [*values, *others], size
