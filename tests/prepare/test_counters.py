"""The counter along the order, against the count that it stands for."""

from unittest.mock import patch

from support import brute
from support.seeds import seeded

from symbreak import Constraints
from symbreak.api.conversion import to_problem
from symbreak.prepare.breaking import lex_leader
from symbreak.prepare.breaking.order import Order
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options


@seeded(60)
def test_a_counter_allows_just_the_assignments_of_its_count(rng):
    variables = range(1, rng.randint(5, 9))
    counted = [rng.choice((v, -v)) for v in rng.sample(variables, rng.randint(4, len(variables)))]
    least = rng.randint(2, len(counted) - 2)
    stated = Constraints(clauses=[list(variables)], linear=[([(1, x) for x in counted], ">=", least)])
    formula = build_graph(to_problem(stated), Options())
    order = [formula.literal(rng.choice((v, -v))) for v in rng.sample(variables, len(variables))]
    with patch.object(lex_leader, "COUNTER_CELLS", cells := rng.choice([3, 9, 100])):
        step = lex_leader.counters(formula, Order([], order, []), len(variables))
    added = len(step.counts)
    assert added == (2 * len(counted) > len(variables) and least * (len(counted) - least) <= cells)
    expected = {point for point in brute.assignments(variables) if not added or len({*point} & {*counted}) >= least}
    assert brute.extendable(step.clauses.clauses(), variables) == expected
