"""Chooses the order and the permutations for lex-leader predicates (Sakallah 10.7)."""

from collections.abc import Sequence
from typing import NamedTuple

from symbreak import budgets
from symbreak.clock import Clock
from symbreak.detect.group import Group
from symbreak.native import symmetry as native
from symbreak.native.symmetry import Additions, Formula, LexLeader, Permutation

#: Outside the swaps of a factor, bits past this many almost never decide a comparison.
LOOSE_CHAIN_LENGTH = 50
#: The generators outside factors, and products of them up to this many in all, get predicates.
PRODUCTS = 48


class Order(NamedTuple):
    """The literals that the lex-leader makes true as far as it can, first to last."""

    #: These are true in the lex-leader, and are added as units.
    fixed: list[int]
    free: list[int]


def flips_are_local(flips: Sequence[Permutation]) -> bool:
    """Whether there are many flips for the variables they move, as in parity constraints.

    Those are best broken first, by a unit each. A few wide flips, such as an exchange of two colours, should not
    dictate the order of the variables.
    """
    moved = {move[0] for flip in flips for move in flip.moves()}
    return bool(flips) and 16 * len(flips) >= len(moved)


def order_for(formula: Formula, group: Group, leading: Sequence[int] = ()) -> list[int]:
    """An order that follows the group's structure, and starts with the orbits of the leading literals."""
    return native.choose_order(formula, group.factors, [*group.others, *group.flips], leading)


def flip_pivots(formula: Formula, group: Group, clock: Clock) -> list[int]:
    """Literals that can all be made true by flips alone."""
    moved = sorted({move[0] for flip in group.flips for move in flip.moves()})
    return [flip.moves()[0][0] for flip in native.echelon_form(group.flips, moved, budgets.FLIPS.of(formula, clock))]


def add_predicates(
    additions: Additions, formula: Formula, group: Group, order: Order, chain_length: int, clock: Clock
) -> int:
    """Add a predicate for each generator and for some products, and return how many took clauses."""
    predicates = LexLeader(additions, order.fixed, order.free)
    flips = native.echelon_form(group.flips, order.fixed + order.free, budgets.FLIPS.of(formula, clock))
    swaps = [swap for factor in group.factors if factor.degree > 2 for swap in factor.swaps]
    count = sum(predicates.add(g, chain_length) for g in [*flips, *swaps])
    loose = native.with_products(_loose(group), PRODUCTS, budgets.GENERATORS.of(formula, clock))
    return count + sum(predicates.add(g, min(chain_length, LOOSE_CHAIN_LENGTH)) for g in loose)


def add_cuts(
    additions: Additions, formula: Formula, group: Group, order: Order, *, everywhere: bool, clock: Clock
) -> int:
    """Add the binary clauses of a stabiliser chain along the order, and return their number.

    Beside predicates they are wanted only where the generators are not a factor's, whose predicates imply them.
    """
    wanted = order.free if everywhere else [move[0] for g in _loose(group) for move in g.moves()]
    if not wanted:
        return 0
    stabiliser = group.stabiliser(formula)
    for literal in order.fixed:
        stabiliser.fix(literal)
    variables = [literal // 2 for literal in wanted]
    return native.add_cuts(additions, stabiliser, order.free, variables, budgets.CUTS.of(formula, clock))


def _loose(group: Group) -> list[Permutation]:
    return [*(factor.swaps[0] for factor in group.factors if factor.degree == 2), *group.others]
