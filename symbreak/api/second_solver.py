"""A solver for one question: the clauses so far, with the assumptions as units, and with their symmetry broken.

Its new variables never meet the user's later ones, and its clauses go with it when the question changes.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf, Sums
from symbreak.prepare.pipeline import prepare
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import NO_GROUP
from symbreak.sat.solvers import LEADER_SOLVER
from symbreak.search.formulation import Formulation
from symbreak.search.work import Job

#: How many clauses and sums there are, and the assumptions.
Question = tuple[int, int, frozenset[int]]


class SecondSolver:
    """Without symmetry, or after a refutation, it has no solver."""

    def __init__(
        self, name: str, clauses: Sequence[list[int]], sums: Sequence[Any], question: Question, phases: Iterable[int]
    ) -> None:
        self.question = question
        rows = Sums(sums)
        self._problem = problem = Problem(Cnf([*clauses, *zip(sorted(question[2]))], rows.variables), rows)
        prepared = prepare(problem, Goal(), Options(), Clock())
        self.is_refuted = prepared.refuted
        self.solver: Any = None
        if prepared.added and not prepared.refuted:
            group = prepared.group if name == LEADER_SOLVER else None
            self._oracle = Formulation(Job(problem, prepared.added, group or NO_GROUP)).oracle(name)
            self.solver = self._oracle.solver
            if own := self._oracle.numbering.known(x for x in phases if abs(x) <= problem.variables):
                self.solver.set_phases(own)

    def model(self) -> list[int]:
        """The solver's model, in the user's variables."""
        return self._oracle.outer_model(self._problem.variables)

    def interrupt(self) -> None:
        """End the solver's turn."""
        if self.solver is not None:
            self.solver.interrupt()
