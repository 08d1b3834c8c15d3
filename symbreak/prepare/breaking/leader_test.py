"""Decides where predicates for the generators leave much of a group unbroken, so that the leader test pays."""

from itertools import chain

from symbreak.groups.subgroup import Subgroup
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Formula, on_order
from symbreak.prepare.breaking.order import Order, lone_factors
from symbreak.problem.literals import variable
from symbreak.problem.steps import OrderedGroup

#: The chain holds dense tables on the own variables, so it grows at least with the square of their number.
MOST_OWN_VARIABLES = 2_000
#: The predicates of fewer generators, with their products, leave little.
FEWEST_GENERATORS = 4


def is_worth_testing(group: Subgroup, order: Order) -> bool:
    """Whether enough generators interact. The predicates of flips, and of rows alone, break their group in full."""
    if len(order.own) > MOST_OWN_VARIABLES or group.generator_count() < FEWEST_GENERATORS:
        return False
    # A literal that is fixed but still moved stands before the own variables in the order.
    if not set(map(variable, order.fixed)).isdisjoint(map(variable, order.free())):
        return False
    matrices = [each for each in lone_factors(group) if len(each.columns()) * each.degree == len(each.support())]
    broken = len(group.flips) + sum(factor.degree - 1 for factor in matrices)
    supports = [len(g) for g in group.generators()]
    # Generators that mostly move different variables hardly interact.
    return len(supports) - broken >= FEWEST_GENERATORS and 2 * sum(supports) >= 3 * len(order.free())


def ordered_group(formula: Formula, group: Subgroup, order: Order, proving: bool) -> OrderedGroup:
    """The group on the own variables, for a search that applies the leader test."""
    own = formula.in_dimacs(order.own)
    literals = [each for literal in own for each in (literal, -literal)]
    coded = on_order(group.generators(), order.own, formula.variables)
    step = OrderedGroup(own, [{literals[code]: literals[image] for code, image in g.moves()} for g in coded])
    if not proving:
        return step
    return step._replace(whole=Cnf(formula.in_dimacs([*chain(*g.moves())]) for g in group.generators()))
