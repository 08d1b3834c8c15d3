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


class Revealed(NamedTuple):
    """A formula whose models are those of another, without some helper variables."""

    formula: Formula
    #: How often each constraint was found, under names such as "at most 2 of 25".
    findings: dict[str, int]


def reveal(formula: Formula, clock: Clock, kept: Sequence[int] = ()) -> Revealed | None:
    """Replace encodings by their constraints, but keep these variables. None if there are no encodings."""
    with clock.phase("reveal"):
        if not may_have_encodings(formula):
            return None
        work, misses = budgets.REVEALING.of(formula, clock), budgets.REVEALING_MISSES.of(formula, clock)
        revealer = Revealer(formula, kept, work, misses)

        def try_all(thorough: bool) -> int:
            return sum(not (work.exhausted() or misses.exhausted()) and revealer.replace(g, thorough) for g in GUESSES)

        changed = False
        for _ in range(MOST_ROUNDS):
            while not work.exhausted() and revealer.remove_aliases():
                changed = True
            if not (try_all(thorough=False) or try_all(thorough=True)):
                break
            changed = True
        return Revealed(revealer.formula(), count_findings(revealer.found())) if changed else None
