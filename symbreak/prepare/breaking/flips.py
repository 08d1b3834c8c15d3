"""What both fixing and lex-leader predicates need to know of value symmetries."""

from collections.abc import Sequence

from symbreak.base.clock import Clock
from symbreak.native.symmetry import Formula, Permutation, echelon_form, order_for_pivots
from symbreak.problem import budgets


def are_local(flips: Sequence[Permutation]) -> bool:
    """Whether there are many flips for the variables they move, as in parity constraints.

    Those are best broken first, by a unit each. A few wide flips, such as an exchange of two colours, should not
    dictate the order of the variables.
    """
    return 16 * len(flips) >= len(_moved(flips))


def pivoted_flips(formula: Formula, flips: Sequence[Permutation], clock: Clock) -> list[tuple[int, Permutation]]:
    """The flips in echelon form, each after its pivot, a literal that no later one moves. Empty unless they are local.

    The pivots stay together where they can. In a code whose columns can be inverted, they are all in one word, so that
    the other words and the columns are still interchangeable.
    """
    if not are_local(flips):
        return []
    order = sorted(_moved(flips))
    # Flips of pairs, as from substituting exclusive-ors, leave no choice that is worth a refinement.
    if any(len(flip) > 2 for flip in flips):
        order = order_for_pivots(formula, order, budgets.PIVOTS.of(formula, clock))
    rank = {literal: i for i, literal in enumerate(order)}
    basis = echelon_form(flips, order, budgets.FLIPS.of(formula, clock))
    return [(min(_moved([flip]), key=rank.__getitem__), flip) for flip in basis]


def _moved(flips: Sequence[Permutation]) -> set[int]:
    return {move[0] for flip in flips for move in flip.moves()}
