"""A formula under the literals fixed so far, and its simplification."""

from collections.abc import Mapping
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.native.symmetry import Assignment, Formula, with_pairs, without_subsumed
from symbreak.problem import budgets
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import Fixed, Step, findings_in
from symbreak.problem.techniques import BY_DEFAULT, allowed

#: Subsumption can make literals pure and the other way round, but seldom for long.
SIMPLIFICATION_PASSES = 3


class Reduction(NamedTuple):
    """Under every assignment to the frozen variables, some best model of the input, if any, has `fixed`."""

    #: What is left of the input.
    formula: Formula
    #: The names of the techniques that the stages may use.
    allowed: frozenset[str] = BY_DEFAULT
    #: Whether steps keep the reason of each literal.
    proving: bool = False
    fixed: tuple[int, ...] = ()
    refuted: bool = False
    steps: tuple[Step, ...] = ()

    @classmethod
    def start(cls, problem: Problem, goal: Goal, options: Options, clock: Clock) -> "Reduction":
        """The problem before any step."""
        with clock.phase("graph"):
            formula = build_graph(problem, options)
            clock.charge(budgets.PASSES_TO_BUILD * formula.size)
        return cls(formula, allowed(goal, options), goal.proof is not None)

    @property
    def keeps_models(self) -> bool:
        """Whether simplification must keep every model."""
        return "pure-literals" not in self.allowed

    @property
    def settled(self) -> bool:
        """Whether nothing is left to solve."""
        return self.refuted or self.formula.is_empty()

    @property
    def used_symmetry(self) -> bool:
        """Whether a technique has chosen any of the fixed literals."""
        return any(isinstance(step, Fixed) and step.chosen for step in self.steps)

    @property
    def findings(self) -> Mapping[str, int]:
        """The constraints that stand for encodings in `formula`, and how often each does."""
        return findings_in(self.steps)

    def assignment(self) -> Assignment:
        """A start for fixing more."""
        return Assignment(self.formula, self.proving)

    def after(self, *steps: Step) -> "Reduction":
        """The same, with more steps."""
        return self._replace(steps=(*self.steps, *steps))

    def with_fixed(self, assignment: Assignment, technique: str = "", chosen: int = 0) -> "Reduction":
        """Take the assignment's literals as a step, but leave the formula as it is."""
        trail, refuted = assignment.trail, assignment.refuted
        if not trail and not refuted:
            return self
        step = Fixed(technique, chosen, self.formula.in_dimacs(trail), refuted, assignment.log.inferences())
        return self._replace(fixed=(*self.fixed, *trail), refuted=refuted).after(step)

    def reduced(self, assignment: Assignment, technique: str = "", chosen: int = 0) -> "Reduction":
        """Take the assignment's literals and those that become pure as a step, and go on with what they leave."""
        if not self.keeps_models:
            assignment.fix_pure_literals()
        result = self.with_fixed(assignment, technique, chosen)
        return result if result is self or result.refuted else result._replace(formula=assignment.residual())


def propagate(reduction: Reduction, clock: Clock) -> Reduction:
    """The first step of `simplify`: units and pure literals."""
    with clock.phase("simplify"):
        return reduction if reduction.refuted else reduction.reduced(reduction.assignment())


def simplify(reduction: Reduction, clock: Clock) -> Reduction:
    """Propagate units, fix pure literals, remove subsumed clauses, and write at-most-one as pairs.

    No symmetry is lost that way.
    """
    with clock.phase("simplify"):
        for passes_left in reversed(range(SIMPLIFICATION_PASSES)):
            if reduction.refuted or clock.expired():
                break
            clock.charge(budgets.PASSES_TO_BUILD * reduction.formula.size)
            reduction = reduction.reduced(reduction.assignment())
            if reduction.refuted or not passes_left:
                break
            formula = reduction.formula
            has_pairs = "pairs" in reduction.allowed
            paired = with_pairs(formula, budgets.PAIRS.of(formula, clock)) if has_pairs else None
            formula = paired or formula
            if (smaller := without_subsumed(formula, budgets.SUBSUMPTION.of(formula, clock)) or paired) is None:
                break
            reduction = reduction._replace(formula=smaller)
    return reduction
