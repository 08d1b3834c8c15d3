"""Published results of existence and non-existence, each beside a neighbour with the other answer where that is easy.

The sources are Radziszowski's survey "Small Ramsey Numbers", the surveys of cages by Exoo and Jajcay and of the degree
and diameter problem by Miller and Širáň, the Handbook of Combinatorial Designs, Brouwer's tables of codes, and the OEIS
(A006855, A006856, A001197, A001198, A122027).
"""

from functools import partial

from models import designs as d
from models import graphs as g
from models.catalogue import Entry

_RESULTS = {
    "ramsey/3-5-14": ("UNSAT", g.ramsey, 3, 5, 14),
    "ramsey/3-6-17": ("SAT", g.ramsey, 3, 6, 17),
    "ramsey/3-6-18": ("UNSAT", g.ramsey, 3, 6, 18),
    "ramsey/3-7-22-degrees": ("SAT", g.ramsey, 3, 7, 22, (4, 6)),
    "ramsey/3-7-23-degrees": ("UNSAT", g.ramsey, 3, 7, 23, (5, 6)),
    "ramsey/4-4-17": ("SAT", g.ramsey, 4, 4, 17),
    "ramsey/4-4-18": ("UNSAT", g.ramsey, 4, 4, 18),
    "tournaments/5-13": ("SAT", g.without_transitive, 13, 5),
    "tournaments/5-14": ("UNSAT", g.without_transitive, 14, 5),
    "extremal/square-free-11-19": ("UNSAT", g.without_cycles, 11, [4], 19),
    "extremal/square-free-12-22": ("UNSAT", g.without_cycles, 12, [4], 22),
    "extremal/square-free-13-24": ("SAT", g.without_cycles, 13, [4], 24),
    "extremal/square-free-13-25": ("UNSAT", g.without_cycles, 13, [4], 25),
    "extremal/girth-five-13-22": ("UNSAT", g.without_cycles, 13, [3, 4], 22),
    "extremal/girth-five-14-24": ("UNSAT", g.without_cycles, 14, [3, 4], 24),
    "extremal/girth-five-15-26": ("SAT", g.without_cycles, 15, [3, 4], 26),
    "extremal/girth-five-15-27": ("UNSAT", g.without_cycles, 15, [3, 4], 27),
    "extremal/zarankiewicz-8-2-25": ("UNSAT", g.zarankiewicz, 8, 2, 25),
    "extremal/zarankiewicz-9-2-29": ("SAT", g.zarankiewicz, 9, 2, 29),
    "extremal/zarankiewicz-9-2-30": ("UNSAT", g.zarankiewicz, 9, 2, 30),
    "extremal/zarankiewicz-7-3-34": ("UNSAT", g.zarankiewicz, 7, 3, 34),
    "cages/4-5-18": ("UNSAT", g.regular_with_girth_five, 18, 4),
    "cages/4-5-19": ("SAT", g.regular_with_girth_five, 19, 4),
    "cages/5-5-26": ("UNSAT", g.regular_with_girth_five, 26, 5),
    "diameter/4-15": ("SAT", g.diameter_two, 15, 4),
    "diameter/4-16": ("UNSAT", g.diameter_two, 16, 4),
    "diameter/4-17": ("UNSAT", g.diameter_two, 17, 4),
    "strongly-regular/17-8-3-4": ("SAT", g.strongly_regular, 17, 8, 3),
    "strongly-regular/19-6-1-2": ("UNSAT", g.strongly_regular, 19, 6, 1),
    "designs/15-5-2": ("UNSAT", d.block_design, 15, 5, 2),
    "designs/16-6-2": ("SAT", d.block_design, 16, 6, 2),
    "designs/22-7-2": ("UNSAT", d.block_design, 22, 7, 2),
    "codes/binary-9-5-7": ("UNSAT", d.binary_code, 9, 5, 7),
    "codes/binary-10-5-12": ("SAT", d.binary_code, 10, 5, 12),
    "codes/binary-10-5-13": ("UNSAT", d.binary_code, 10, 5, 13),
    "codes/weight-12-6-4-10": ("UNSAT", d.constant_weight_code, 12, 6, 4, 10),
    "codes/weight-11-6-5-12": ("UNSAT", d.constant_weight_code, 11, 6, 5, 12),
    "covering/design-10-4-8": ("UNSAT", d.covering_design, 10, 4, 8),
    "covering/design-12-5-8": ("UNSAT", d.covering_design, 12, 5, 8),
    "covering/array-10-2-5-3": ("UNSAT", d.covering_array, 10, 2, 5, 3),
}

PUBLISHED = [Entry(name, partial(build, *given), answer) for name, (answer, build, *given) in _RESULTS.items()]
