"""Revealing that costs none of the symmetries that the formula has as written."""

from symbreak import budgets
from symbreak.base.clock import Clock
from symbreak.native.symmetry import Assignment, Formula, own_variables
from symbreak.reveal.findings import REDUNDANT
from symbreak.reveal.stage import Revealed, reveal


def reveal_helpers(formula: Formula, clock: Clock, risk: budgets.BudgetRule | None = None) -> Revealed | None:
    """Reveal, and if that takes away variables that symmetries need, start again and keep those.

    They are still in the output, so the solver would meet their symmetries unbroken. The findings are never empty.
    """
    if (found := reveal(formula, clock, (), risk)) is None:
        return None
    with clock.phase("reveal"):
        refuted = Assignment(found.formula, False).refuted
        own = [] if refuted else own_variables(found.formula, formula, budgets.FLIPS.of(formula, clock))
    if own:
        found = reveal(formula, clock, own, risk)
    if found is None or found.findings:
        return found
    gone = sum(formula.occurs(v) and not found.formula.occurs(v) for v in range(formula.variables))
    return found._replace(findings={REDUNDANT: gone})
