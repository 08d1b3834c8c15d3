"""Which guesses at helper variables are tried, and for how long."""

from collections.abc import Sequence
from typing import NamedTuple

from symbreak import budgets
from symbreak.base.clock import Clock
from symbreak.native.symmetry import Formula, Guess, Revealer, may_have_encodings
from symbreak.reveal.findings import count_findings

#: Whole circuits come first. The later guesses take small bites, which would leave the rest of a circuit unreadable.
GUESSES = (Guess.WIRES, Guess.KNOTS, Guess.WIRES_AND_KNOTS, Guess.RELAYS, Guess.LINKS, Guess.CODES)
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

        def try_all(small: bool) -> int:
            return sum(not (work.exhausted() or misses.exhausted()) and revealer.replace(g, small) for g in GUESSES)

        for _ in range(MOST_ROUNDS):
            while not work.exhausted() and revealer.remove_aliases():
                pass
            if not (try_all(small=False) or try_all(small=True)):
                break
        findings = count_findings(revealer.found())
        return Revealed(revealer.formula(), findings) if findings else None
