"""Encodings that an incremental solver has set aside for the constraints behind them."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from zapsolver.native import zap as native

if TYPE_CHECKING:
    from zapsolver.solver.dimacs import AugmentedFormula

#: Searches a solver under assumptions. None if it was stopped.
Searching = Callable[[native.Solver, Sequence[int]], bool | None]


class Encodings:
    """The constraints follow from the encodings, so only a model needs those.

    A second solver gives the helpers their values, and the first then confirms them, since other clauses and the
    assumptions may speak of helpers. If either fails, the first takes the encodings too, for good.
    """

    def __init__(self, switches: native.Switches) -> None:
        self._switches = switches
        self._clear()

    def set_aside(self, formula: "AugmentedFormula") -> None:
        """Keep the formula as it was written, if the solver gets less than that."""
        if formula.revealed:
            self._formulas.append(formula)
            self._hidden |= formula.hidden()
            formula.add_as_written(self._extender)

    def solve(self, solver: native.Solver, assumptions: list[int], search: Searching) -> bool | None:
        """Decide the solver's clauses together with the encodings. The solver then has the model or the core."""
        if not (answer := search(solver, assumptions)) or not self._formulas:
            return answer
        settled = [literal for literal in solver.model() if abs(literal) not in self._hidden]
        if answer := search(self._extender, [*assumptions, *settled]):
            helpers = [literal for literal in self._extender.model() if abs(literal) in self._hidden]
            answer = search(solver, [*settled, *helpers])
        if answer is not False:
            return answer
        for formula in self._formulas:
            formula.add_as_written(solver)
        self._clear()
        return search(solver, assumptions)

    def _clear(self) -> None:
        self._formulas: list[AugmentedFormula] = []
        self._hidden: set[int] = set()
        self._extender = native.Solver(self._switches)
