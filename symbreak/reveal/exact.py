"""Revealing for those who need every model: lex-leader predicates on their own, and the revealed group."""

from typing import NamedTuple

from symbreak import budgets
from symbreak.base.clock import Clock
from symbreak.native.symmetry import Assignment, Formula, reveals_symmetry, without_subsumed
from symbreak.reveal.gain import reveal_helpers
from symbreak.reveal.stage import Revealed


class Tidied(NamedTuple):
    """A formula that has another's models, once the constants are put beside it."""

    formula: Formula
    constants: list[int]


def reveal_exactly(formula: Formula, clock: Clock, risk: budgets.BudgetRule | None = None) -> Revealed:
    """The formula behind the encodings if it has more symmetry, and otherwise this one with no findings.

    Its models are all the input's, without the helpers and the variables that unit propagation settles.
    """
    as_written = Revealed(formula, {})
    if (before := tidied(formula, clock)) is None or (found := reveal_helpers(before.formula, clock, risk)) is None:
        return as_written
    if (after := tidied(found.formula, clock)) is None:
        return as_written
    with clock.phase("reveal"):
        gains = reveals_symmetry(after.formula, before.formula)
    return Revealed(after.formula, found.findings) if gains else as_written


def tidied(formula: Formula, clock: Clock) -> Tidied | None:
    """Without constants and subsumed clauses, both of which encoders leave behind. None after a conflict."""
    with clock.phase("reveal"):
        assignment = Assignment(formula, False)
        if assignment.refuted:
            return None
        rest = assignment.residual() if assignment.trail else formula
        return Tidied(without_subsumed(rest, budgets.SUBSUMPTION.of(rest, clock)) or rest, assignment.trail)
