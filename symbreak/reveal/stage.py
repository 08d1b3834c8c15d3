"""Which guesses at helper variables are tried, and for how long."""

from collections.abc import Sequence
from typing import NamedTuple

from symbreak import budgets
from symbreak.base.clock import Clock
from symbreak.native.symmetry import Formula, Guess, Revealer, may_have_encodings
from symbreak.reveal.findings import count_findings

#: Whole circuits come first. The last guesses take small bites, which would leave the rest of a circuit unreadable.
QUICK = (Guess.KNOTS, Guess.WIRES_AND_KNOTS, Guess.WIRES, Guess.RELAYS, Guess.LINKS, Guess.CODES)
#: When pieces of a module may be taken for the whole, the guess that leaves the fewest comes first.
THOROUGH = (Guess.WIRES_AND_KNOTS, Guess.WIRES, Guess.KNOTS, Guess.RELAYS, Guess.LINKS, Guess.CODES)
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

        def try_all(guesses: Sequence[Guess]) -> int:
            return sum(
                not (work.exhausted() or misses.exhausted()) and revealer.replace(guess, guesses is THOROUGH)
                for guess in guesses
            )

        for _ in range(MOST_ROUNDS):
            while not work.exhausted() and revealer.remove_aliases():
                pass
            if not (try_all(QUICK) or try_all(THOROUGH)):
                break
        findings = count_findings(revealer.found())
        return Revealed(revealer.formula(), findings) if findings else None
