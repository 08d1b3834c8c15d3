"""A large part of a formula that has much more symmetry than the whole, and the stray clauses beside it."""

from symbreak.base.clock import Clock
from symbreak.native.symmetry import Formula, Partition, guess_strays

#: There are at most so many strays, and one for each so much of the formula's size.
MOST_STRAYS = 250
SIZE_PER_STRAY = 20
#: Without the strays, refinement must leave cells of literals that are so many times as large, and this large.
LEAST_GAIN = 1.5
LEAST_MEAN_CELL = 4


def split_strays(formula: Formula, clock: Clock) -> tuple[Formula, Formula] | None:
    """The part, which keeps all constraints, and the strays. Both have the formula's numbering.

    The part's symmetries take its clauses to clauses of the formula, but are no symmetries of the whole.
    """
    with clock.phase("strays"):
        most = min(MOST_STRAYS, formula.size // SIZE_PER_STRAY)
        splits = [split for locally in (False, True) if (split := guess_strays(formula, locally, most))]
        best, needed = None, max(LEAST_MEAN_CELL, LEAST_GAIN * _mean_cell(formula)) if splits else 0
        for split in sorted(splits, key=lambda split: split[1].size):
            if (size := _mean_cell(split[0])) >= needed:
                best, needed = split, LEAST_GAIN * size
        return best


def _mean_cell(formula: Formula) -> float:
    sizes, literals = Partition(formula).open_sizes(), 2 * formula.occurring
    return literals / max(1, len(sizes) + literals - sum(sizes))
