"""The problems of the set, with what counting or the tables of the field say about each."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from models import assignments as a
from models import designs as d
from models import graphs as g
from models.model import Model


class Entry(NamedTuple):
    """A problem, which is built on demand."""

    #: Its family, a slash and its parameters.
    name: str
    build: Callable[[], Model]
    #: SAT, UNSAT, or None if no theory says.
    answer: str | None
    optimum: int | None = None


def _decide(name: str, answer: str | None, build: Callable[..., Model], *given: Any) -> Entry:
    return Entry(name, partial(build, *given), answer)


def _optimise(name: str, optimum: int | None, build: Callable[..., Model], *given: Any) -> Entry:
    return Entry(name, partial(build, *given), "SAT", optimum)


#: No bin of 100 takes three of these, and none of 60 takes four of the next.
_OVER_A_THIRD = [*range(34, 50), *range(34, 43)]
_OVER_A_QUARTER = [16, 17, 18, 19] * 7
_WARES = [(31, 40)] * 8 + [(23, 29)] * 8 + [(17, 20)] * 8

DECISIONS = [
    _decide("packing/exams-25-in-8x3", "UNSAT", a.bin_packing, [1] * 25, 8, 3),
    _decide("packing/exams-41-in-8x5", "UNSAT", a.bin_packing, [1] * 41, 8, 5),
    _decide("packing/thirds-25-in-12", "UNSAT", a.bin_packing, _OVER_A_THIRD, 12, 100),
    _decide("packing/quarters-28-in-9", "UNSAT", a.bin_packing, _OVER_A_QUARTER, 9, 60),
    _decide("packing/triplets-12", "SAT", a.bin_packing, a.triplets(12, 200), 12, 200),
    _decide("designs/bibd-15-5-2", "UNSAT", d.block_design, 15, 5, 2),
    _decide("designs/bibd-16-6-1", "UNSAT", d.block_design, 16, 6, 1),
    _decide("designs/bibd-19-9-4", "SAT", d.block_design, 19, 9, 4),
    _decide("designs/bibd-25-5-1", "SAT", d.block_design, 25, 5, 1),
    _decide("designs/bibd-31-6-1", "SAT", d.block_design, 31, 6, 1),
    # The largest codes have A(9,5) = 6, A(10,5) = 12, A(6,3) = 8, A(15,7) = 32, A3(5,4) = 6 and A3(7,5) = 10 words.
    _decide("codes/binary-9-5-7", "UNSAT", d.binary_code, 9, 5, 7),
    _decide("codes/binary-10-5-13", "UNSAT", d.binary_code, 10, 5, 13),
    _decide("codes/binary-6-3-9", "UNSAT", d.binary_code, 6, 3, 9),
    _decide("codes/binary-15-7-28", "SAT", d.binary_code, 15, 7, 28),
    _decide("codes/ternary-5-4-7", "UNSAT", d.code, 3, 5, 4, 7),
    _decide("codes/ternary-7-5-11", "UNSAT", d.code, 3, 7, 5, 11),
    # A(12,6,4) = 9, A(11,6,5) = 11 and A(16,8,6) = 16.
    _decide("codes/weight-12-6-4-10", "UNSAT", d.constant_weight_code, 12, 6, 4, 10),
    _decide("codes/weight-11-6-5-12", "UNSAT", d.constant_weight_code, 11, 6, 5, 12),
    _decide("codes/weight-16-8-6-16", "SAT", d.constant_weight_code, 16, 8, 6, 16),
    # C(10,4,2) = 9, C(12,5,2) = 9, C(13,4,2) = 13, CAN(2,16,2) = 8, CAN(2,5,3) = 11 and CAN(2,7,3) = 12.
    _decide("covering/design-10-4-8", "UNSAT", d.covering_design, 10, 4, 8),
    _decide("covering/design-12-5-8", "UNSAT", d.covering_design, 12, 5, 8),
    _decide("covering/design-13-4-13", "SAT", d.covering_design, 13, 4, 13),
    _decide("covering/array-7-2-16-2", "UNSAT", d.covering_array, 7, 2, 16, 2),
    _decide("covering/array-10-2-5-3", "UNSAT", d.covering_array, 10, 2, 5, 3),
    _decide("covering/array-12-2-7-3", "SAT", d.covering_array, 12, 2, 7, 3),
    _decide("rostering/nurses-11-7", "UNSAT", a.roster, 11, 7, (3, 3, 2), 5),
    _decide("rostering/nurses-12-14", "UNSAT", a.roster, 12, 14, (3, 3, 2), 9),
    # At most 13 triples of 10 points, and 6 quadruples of 11, share no pair.
    _decide("rostering/teams-10-14-3", "UNSAT", a.duty_teams, 10, 14, 3, 1),
    _decide("rostering/teams-11-7-4", "UNSAT", a.duty_teams, 11, 7, 4, 1),
    _decide("golfers/4-3-5", "UNSAT", a.golfers, 4, 3, 5),
    _decide("golfers/4-4-6", "UNSAT", a.golfers, 4, 4, 6),
    _decide("golfers/5-3-7", "SAT", a.golfers, 5, 3, 7),
    _decide("golfers/5-4-5", "SAT", a.golfers, 5, 4, 5),
    _decide("colouring/round-robin-11-10", "UNSAT", a.edge_colouring, 11, 10),
    # ex(11, C4) = 18, ex(13, {C3, C4}) = 21, ex(20, {C3, C4}) = 41, z(8; 2) = 24 and z(7; 3) = 33.
    _decide("extremal/triangle-free-13-43", "UNSAT", g.without_cycles, 13, [3], 43),
    _decide("extremal/square-free-11-19", "UNSAT", g.without_cycles, 11, [4], 19),
    _decide("extremal/girth-five-13-22", "UNSAT", g.without_cycles, 13, [3, 4], 22),
    _decide("extremal/girth-five-20-41", "SAT", g.without_cycles, 20, [3, 4], 41),
    _decide("extremal/zarankiewicz-8-2-25", "UNSAT", g.zarankiewicz, 8, 2, 25),
    _decide("extremal/zarankiewicz-7-3-34", "UNSAT", g.zarankiewicz, 7, 3, 34),
    # Robertson's graph, on 19 vertices, is the smallest.
    _decide("extremal/cage-4-5-18", "UNSAT", g.regular_with_girth_five, 18, 4),
    _decide("extremal/cage-4-5-19", "SAT", g.regular_with_girth_five, 19, 4),
]

OPTIMISATIONS = [
    _optimise("packing/fewest-bins-thirds-25", 13, a.bin_packing, _OVER_A_THIRD, 15, 100, True),
    _optimise("packing/fewest-bins-triplets-10", 10, a.bin_packing, a.triplets(10, 100), 12, 100, True),
    _optimise("packing/knapsacks-24-in-6", None, a.knapsacks, _WARES, 6, 75),
    _optimise("designs/most-triples-11", -17, d.largest_packing, 11, 3),
    _optimise("designs/most-quadruples-11", -6, d.largest_packing, 11, 4),
    _optimise("codes/largest-7-3", 2**7 - 16, d.largest_code, 7, 3),
    _optimise("codes/largest-9-5", 2**9 - 6, d.largest_code, 9, 5),
    _optimise("covering/fewest-blocks-9-4-2", 8, d.smallest_covering, 9, 4, 2),
    _optimise("covering/fewest-blocks-8-5-3", 8, d.smallest_covering, 8, 5, 3),
    _optimise("covering/binary-code-6", 12, d.covering_code, 2, 6),
    _optimise("covering/ternary-code-4", 9, d.covering_code, 3, 4),
    _optimise("rostering/overtime-9-7", None, a.roster, 9, 7, (3, 2, 2), 4, 3),
    _optimise("golfers/fewest-repeats-3-3-5", None, a.golfers, 3, 3, 5, True),
    _optimise("golfers/fewest-repeats-3-4-3", None, a.golfers, 3, 4, 3, True),
    # The graphs need 6, 9 and 7 colours.
    _optimise("colouring/priced-mycielski-6", 8, a.priced_colouring, a.mycielski(6), [1] * 4 + [2] * 4),
    _optimise("colouring/priced-queens-8", 9, a.priced_colouring, a.queens(8), [1] * 11),
    _optimise("colouring/priced-kneser-9-2", 20, a.priced_colouring, a.kneser(9, 2), [2] * 5 + [5] * 5),
    _optimise("colouring/clashes-complete-14-4", 18, a.fewest_clashes, a.kneser(14, 1), 4),
    _optimise("colouring/clashes-kneser-8-2-4", None, a.fewest_clashes, a.kneser(8, 2), 4),
    _optimise("extremal/most-triangle-free-14", -49, g.without_cycles, 14, [3]),
    _optimise("extremal/most-square-free-10", -16, g.without_cycles, 10, [4]),
    _optimise("extremal/most-girth-five-12", -18, g.without_cycles, 12, [3, 4]),
    _optimise("extremal/most-zarankiewicz-9-2", -29, g.zarankiewicz, 9, 2),
    # By Goodman's formula.
    _optimise("extremal/plain-triangles-9", 12, g.fewest_plain_triangles, 9),
]
