"""A formula under the literals fixed so far, and its simplification."""

from collections.abc import Sequence
from typing import NamedTuple

from symbreak import budgets
from symbreak.base.clock import Clock
from symbreak.native.symmetry import Assignment, Formula, reveals_symmetry, with_pairs, without_subsumed
from symbreak.reveal.gain import reveal_helpers

#: Subsumption can make literals pure and the other way round, but seldom for long.
SIMPLIFICATION_PASSES = 3


class Reduction(NamedTuple):
    """Under every assignment to the frozen variables, some best model of the input, if any, has `fixed`."""

    #: What is left of the input.
    formula: Formula
    #: Whether steps are logged in `proof`.
    proving: bool
    fixed: tuple[int, ...] = ()
    proof: tuple[bytes, ...] = ()
    refuted: bool = False
    #: The technique of each round, and how many literals it chose.
    steps: tuple[tuple[str, int], ...] = ()
    #: Clauses that follow from the input and `fixed`, but have no proof.
    implied: tuple[Sequence[int], ...] = ()
    #: The constraints that stand for encodings in `formula`, and how often each does.
    findings: dict[str, int] | None = None

    @property
    def settled(self) -> bool:
        """Whether nothing is left to solve."""
        return self.refuted or self.formula.is_empty()

    def assignment(self) -> Assignment:
        """A start for fixing more."""
        return Assignment(self.formula, self.proving)

    def revealed(self, clock: Clock) -> "Reduction":
        """Replace encodings by their constraints, if they hide symmetries. The step has no proof.

        The output still has the helpers, with their clauses. A model of what is left extends to them, so what keeps
        such a model keeps one of the input.
        """
        if self.settled or (found := reveal_helpers(self.formula, clock)) is None:
            return self
        result = self._replace(formula=found.formula, findings=found.findings)
        result = result.simplified(result.assignment(), clock)
        with clock.phase("reveal"):
            return result if result.settled or reveals_symmetry(result.formula, self.formula) else self

    def simplified(self, assignment: Assignment, clock: Clock) -> "Reduction":
        """Apply the assignment, remove pure literals and subsumed clauses, and write at-most-one as pairs.

        No symmetry is lost that way.
        """
        result = self
        with clock.phase("simplify"):
            for passes_left in reversed(range(SIMPLIFICATION_PASSES)):
                assignment.fix_pure_literals()
                trail = assignment.trail
                result = result._replace(
                    formula=assignment.residual() if trail and not assignment.refuted else result.formula,
                    fixed=(*result.fixed, *trail),
                    proof=(*result.proof, assignment.proof.text()),
                    refuted=assignment.refuted,
                )
                if result.refuted or not passes_left:
                    break
                paired = with_pairs(result.formula, budgets.PAIRS.of(self.formula, clock))
                formula = paired or result.formula
                smaller = without_subsumed(formula, budgets.SUBSUMPTION.of(formula, clock)) or paired
                if smaller is None:
                    break
                result = result._replace(formula=smaller)
                assignment = result.assignment()
        return result
