"""Decides which group a search gets: for the leader test, where predicates leave much, and for symmetric models."""

from collections.abc import Sequence
from itertools import chain

from symbreak.detect.given import in_dimacs
from symbreak.groups.subgroup import Subgroup
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Formula, on_order
from symbreak.prepare.breaking.order import Order, lone_factors
from symbreak.problem.literals import variable
from symbreak.problem.steps import NO_GROUP, OrderedGroup

#: The chain holds dense tables on the own variables, so it grows at least with the square of their number.
MOST_OWN_VARIABLES = 2_000
#: The predicates of fewer generators, with their products, leave little.
FEWEST_GENERATORS = 4
#: Generators with more moves in all are not handed to the search for symmetric models.
MOST_MOVES = 50_000
#: A group on fewer variables is worth no search beside the solver, since any solver decides those variables.
FEWEST_SEARCHED = 60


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


def first_group(formula: Formula, groups: Sequence[Subgroup], variables: int) -> OrderedGroup:
    """The first of the rounds' groups that has generators, on an input with so many variables, for symmetric models."""
    generators = next((group.generators() for group in groups if group.generator_count()), [])
    if not formula.occurring < 2 * sum(map(len, generators)) <= 2 * MOST_MOVES:
        return NO_GROUP
    known = (g for g in generators if all(variable(source) < formula.variables for source, _ in g.moves()))
    own = [g for g in (in_dimacs(g, formula) for g in known) if max(g) <= variables]
    moved = sorted(set().union(*own))
    return OrderedGroup(moved, own) if 2 * len(moved) > formula.occurring else NO_GROUP
