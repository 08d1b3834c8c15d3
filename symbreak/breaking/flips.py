"""What both fixing and lex-leader predicates need to know of value symmetries."""

from collections.abc import Sequence

from symbreak import budgets
from symbreak.clock import Clock
from symbreak.native.symmetry import Formula, Permutation, echelon_form


def local_flips(formula: Formula, flips: Sequence[Permutation], clock: Clock) -> list[Permutation]:
    """The flips in echelon form, if there are many for the variables they move, as in parity constraints.

    Those are best broken first, by a unit each. A few wide flips, such as an exchange of two colours, should not
    dictate the order of the variables: then the list is empty.
    """
    moved = {move[0] for flip in flips for move in flip.moves()}
    if 16 * len(flips) < len(moved):
        return []
    return echelon_form(flips, sorted(moved), budgets.FLIPS.of(formula, clock))
