"""Generate_SSP (Goldberg, Figure 1), alone or modulo symmetry (section 6.2)."""

from functools import reduce
from heapq import heappop, heappush
from operator import getitem, or_
from typing import TYPE_CHECKING

from zapsolver.stable.formula import Clause, Formula
from zapsolver.stable.index import lowest
from zapsolver.stable.outcome import Model, Point, StablePoints, Tally, Word, digits, flipped, literals_of

if TYPE_CHECKING:
    from zapsolver.stable.orbits import Orbits


def stable_points(formula: Formula, tally: Tally, orbits: "Orbits | None" = None) -> Model | StablePoints:
    """Explore neighbourhoods until none leads anywhere new. With `orbits`, a symmetric point is not new.

    The order does not matter to a stable set, so points that falsify few clauses go first: models are near them.
    """
    index, variables = formula.falsifying, formula.variables
    satisfied_by = [{"0": index.having[v], "1": index.having[-v]} for v in range(1, variables + 1)]
    total: dict[Point, Clause] = {}
    boundary: list[tuple[int, int, Point]] = []
    moves: dict[Point, dict[int, Word]] = {}

    reached = [sum(1 << literal - 1 for literal in formula.start if literal > 0)]
    while True:
        for point in reached:
            falsified = index.present & ~reduce(or_, map(getitem, satisfied_by, digits(point, variables)), 0)
            if not falsified:
                return Model(frozenset(literals_of(point, variables)))
            total[point] = formula.clauses[lowest(falsified)]
            heappush(boundary, (falsified.bit_count(), -len(total), point))
            tally(len(total))
        if not boundary:
            return StablePoints(total, moves, orbits.permutations if orbits else [])
        *_, point = heappop(boundary)
        reached = [neighbour for literal in total[point] if (neighbour := flipped(point, literal)) not in total]
        if orbits and reached:
            reached, moves[point] = orbits.neighbourhood(point, total[point], total)
