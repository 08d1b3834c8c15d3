"""Which guesses at helper variables are tried, and for how long."""

from collections.abc import Sequence
from typing import NamedTuple

from symbreak import budgets
from symbreak.base.clock import Clock
from symbreak.native.symmetry import Formula, Guess, Revealer, may_have_encodings
from symbreak.reveal.findings import count_findings

#: The guess that leaves the fewest helpers out comes first. The last ones take small bites, which would leave the
#: rest of a circuit unreadable.
GUESSES = (Guess.LINKS, Guess.WIRES_AND_KNOTS, Guess.KNOTS, Guess.WIRES, Guess.RELAYS, Guess.PARITY_LINKS, Guess.CODES)
#: Each round strips one layer of encodings.
MOST_ROUNDS = 6
#: Replacing aliases can make more of them.
ALIAS_PASSES = 3
#: Rarer helpers are accidents of a large formula, and not worth the passes over it.
LEAST_SHARE = 1 / 64


class Revealed(NamedTuple):
    """A formula whose models are those of another, without some helper variables."""

    formula: Formula
    #: How often each constraint was found, under names such as "at most 2 of 25".
    findings: dict[str, int]


def reveal(
    formula: Formula, clock: Clock, kept: Sequence[int] = (), risk: budgets.BudgetRule | None = None, told: bool = False
) -> Revealed | None:
    """Replace encodings by their constraints, but keep these variables. None if there are no encodings.

    `risk` takes the place of the usual stake. If the user has `told` that all other variables are helpers, that is the
    first guess, and failures cost no credit.
    """
    with clock.phase("reveal"):
        if not told and not may_have_encodings(formula):
            return None
        guesses = (Guess.ALL, *GUESSES) if told else GUESSES
        credit = (budgets.REVEALING if told else budgets.REVEALING_CREDIT).of(formula, clock)
        stake = (risk or budgets.REVEALING_STAKE).of(formula, clock)
        revealer = Revealer(formula, kept, budgets.REVEALING.of(formula, clock), credit, stake.left)
        for _ in range(MOST_ROUNDS):
            for _ in range(ALIAS_PASSES):
                if credit.exhausted() or not revealer.remove_aliases():
                    break
            if not any(sum(revealer.replace(guess, thorough) for guess in guesses) for thorough in (False, True)):
                break
        if revealer.share_removed() < LEAST_SHARE and not told:
            return None
        return Revealed(revealer.formula(), count_findings(revealer.found()))
