"""Small integer programmes, by the dual simplex method in integers, with Gomory's cuts and branching."""

import math
from collections.abc import Iterable
from copy import copy

from symbreak.native.symmetry import Budget
from symbreak.prepare.bounds.branching import branch
from symbreak.problem.programme import Argument, Cut, Leaf, Programme, Row, cut_row

#: Parity takes one cut, which no branching could replace. Later ones grow large and do little.
MOST_CUTS = 6
#: An entry of a tableau costs so many units of a budget.
_ENTRY_WORK = 30


class _Tableau:
    """A row's slack, times `scale`, is its line's first entry plus the others times the active rows' slacks."""

    def __init__(self, programme: Programme, budget: Budget) -> None:
        self._costs, self._budget = programme.costs, budget
        self._first_bound = len(programme.rows)
        self._size = size = len(programme.sizes)
        self.scale = 1
        #: The rows that hold with equality: at first, the cheaper bound of each unknown.
        self.active = [self._first_bound + 2 * i + (cost < 0) for i, cost in enumerate(programme.costs)]
        unknowns = [[0] * (size + 1) for _ in range(size)]
        for i, (line, cost) in enumerate(zip(unknowns, programme.costs, strict=True)):
            line[0], line[i + 1] = (programme.sizes[i], -1) if cost < 0 else (0, 1)
        self.lines = [self._line(row, unknowns) for row in programme.with_bounds()]
        self.objective = self._line((list(enumerate(programme.costs)), 0), unknowns)
        #: The rows from this one on are the cases of splits.
        self.lasting = len(self.lines)
        #: The row that cannot be satisfied, once there is one.
        self.failed: int | None = None

    def unknowns(self) -> list[list[int]]:
        """Their lines, which are those of their lower bounds."""
        return self.lines[self._first_bound : self._first_bound + 2 * self._size : 2]

    def with_row(self, row: Row) -> "_Tableau":
        """A solved copy with one more row."""
        other = copy(self)
        other.lines, other.active = [*self.lines, self._line(row, self.unknowns())], list(self.active)
        other.solve()
        return other

    def solve(self) -> None:
        """Pivot by Bland's rule until no row is violated, one cannot be satisfied, or the budget is spent."""
        while not self._budget.exhausted():
            if (row := next((i for i, line in enumerate(self.lines) if line[0] < 0), None)) is None:
                return
            line, best = self.lines[row], None
            for j in sorted(range(1, self._size + 1), key=lambda j: self.active[j - 1]):
                if line[j] > 0 and (best is None or self.objective[j] * line[best] < self.objective[best] * line[j]):
                    best = j
            if best is None:
                self.failed = row
                return
            self._pivot(row, best)
            self._budget.spend(_ENTRY_WORK * len(self.lines) * (self._size + 1))

    def under(self, unknown: int, most: int, is_high: bool) -> "_Tableau":
        return self.with_row(([(unknown, 1)], most + 1) if is_high else ([(unknown, -1)], -most))

    def bound(self) -> float:
        return -(-self.objective[0] // self.scale) if self.failed is None else math.inf

    def fraction(self) -> tuple[int, int] | None:
        """The dearest unknown whose value is not whole."""
        found = [(i, line[0] // self.scale) for i, line in enumerate(self.unknowns()) if line[0] % self.scale]
        return max(found, key=lambda each: abs(self._costs[each[0]]), default=None)

    def leaf(self) -> Leaf:
        if self.failed is None:
            multipliers, scale = self.on_active(self.objective[1:]), self.scale
        else:
            multipliers = self.on_active(-entry for entry in self.lines[self.failed][1:]) | {self.failed: self.scale}
            scale = 0
        return Leaf({row: each for row, each in multipliers.items() if row < self.lasting}, scale)

    def on_active(self, multipliers: Iterable[int]) -> dict[int, int]:
        """The multipliers by the rows that they are for."""
        return {row: each for row, each in zip(self.active, multipliers, strict=True) if each}

    def _line(self, row: Row, unknowns: list[list[int]]) -> list[int]:
        line = [-row[1] * self.scale] + [0] * self._size
        for i, coefficient in row[0]:
            line = [entry + coefficient * other for entry, other in zip(line, unknowns[i], strict=True)]
        return line

    def _pivot(self, row: int, column: int) -> None:
        """By Bareiss's identity, each division is exact."""
        entering, scale = self.lines[row], self.scale
        pivot = entering[column]

        def updated(line: list[int]) -> list[int]:
            factor = line[column]
            result = [(pivot * entry - factor * other) // scale for entry, other in zip(line, entering, strict=True)]
            result[column] = factor
            return result

        self.lines = [line if pivot == scale and not line[column] else updated(line) for line in self.lines]
        self.objective, self.scale, self.active[column - 1] = updated(self.objective), pivot, row


def argue(programme: Programme, budget: Budget) -> Argument:
    """The argument for the least cost, or for a lower bound of it if the budget runs out."""
    root, rows = _Tableau(programme, budget), programme.with_bounds()
    root.solve()
    cuts: list[Cut] = []
    while len(cuts) < MOST_CUTS and root.failed is None and (fraction := root.fraction()):
        cuts.append(Cut(root.on_active(-entry % root.scale for entry in root.unknowns()[fraction[0]][1:]), root.scale))
        rows.append(cut_row(rows, cuts[-1]))
        root = root.with_row(rows[-1])
        root.lasting = len(rows)
    return Argument(cuts, branch(root, budget))
