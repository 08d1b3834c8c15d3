"""Rounds of detection, fixing and simplification: what is left of a formula often has new symmetries."""

from collections.abc import Callable, Mapping

from symbreak.base.clock import Clock
from symbreak.groups.subgroup import Detection, Subgroup
from symbreak.native.symmetry import Budget, Formula
from symbreak.prepare.breaking.fixing import Technique
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem import budgets
from symbreak.problem.steps import Covered

#: A round that removes less than this share of the formula is charged so many times its work.
LEAST_PROGRESS = 0.005
SLOW_ROUND_COST = 3


class Rounds:
    """Runs rounds under one budget, and remembers what they found."""

    def __init__(self, formula: Formula, detect: Callable[[Formula], Detection], clock: Clock) -> None:
        self._detect = detect
        self._clock = clock
        self.start_again(formula)

    def start_again(self, formula: Formula) -> None:
        """Forget all rounds, and take a new budget."""
        self._budget = budgets.ROUNDS.cap(formula, self._clock)
        self._latest: Detection | None = None
        self._earlier: list[Subgroup] = []
        #: The techniques that have found nothing in the latest detection.
        self._fruitless: set[Technique] = set()

    def detection(self, reduction: Reduction) -> Detection:
        """The symmetries of what is left. Only the latest search is kept, since each holds a graph."""
        if self._latest is None or self._latest.formula is not reduction.formula:
            self._earlier = self.groups()
            self._latest, self._fruitless = None, set()
            self._latest = self._detect(reduction.formula)
        return self._latest

    def groups(self) -> list[Subgroup]:
        """What each round has found."""
        return [*self._earlier, self._latest.found()] if self._latest else self._earlier

    def fix(
        self,
        reduction: Reduction,
        techniques: Mapping[str, Technique],
        budget: Budget | None = None,
        *,
        structures_only: bool = False,
    ) -> Reduction:
        """Go on until the formula is settled, no technique applies, or the budget is spent: by default, that of all.

        With `structures_only`, stop before a round that has no matrix, and so might call an engine.
        """
        budget = budget or self._budget
        while not reduction.settled and not self._clock.expired() and not budget.exhausted():
            detection, assignment = self.detection(reduction), reduction.assignment()
            if structures_only and not detection.structures().large_factors():
                break
            for name in (name for name in techniques if name.replace(" ", "-") in reduction.allowed):
                if (technique := techniques[name]) not in self._fruitless:
                    if (choice := technique(assignment, detection, self._clock)).chosen:
                        break
                    self._fruitless.add(technique)
            else:
                break
            if choice.covers and "row-covers" in reduction.allowed:
                reduction = reduction.after(Covered(list(map(reduction.formula.in_dimacs, choice.covers))))
            with self._clock.phase("simplify"):
                reduction = reduction.reduced(assignment, name, choice.chosen)
            reduction = simplify(reduction, self._clock)
            slow = reduction.formula.size > (1 - LEAST_PROGRESS) * detection.formula.size
            budget.spend(detection.work * (SLOW_ROUND_COST if slow else 1))
        return reduction
