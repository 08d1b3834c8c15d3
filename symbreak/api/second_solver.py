"""A solver for one question: the clauses so far, with the assumptions as units, and with their symmetry broken.

Its new variables never meet the user's later ones, and its clauses go with it when the question changes.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from symbreak.base.clock import Clock
from symbreak.groups.leader_test import Ranking
from symbreak.native.problems import Cnf, Sums
from symbreak.prepare.pipeline import preprocess
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import as_cnf
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.sat.solvers import LEADER_SOLVER

#: How many clauses and sums there are, and the assumptions.
Question = tuple[int, int, frozenset[int]]


class Helper:
    """Without symmetry, or after a refutation, it has no solver."""

    def __init__(
        self, name: str, clauses: Sequence[list[int]], sums: Sequence[Any], question: Question, phases: Iterable[int]
    ) -> None:
        self.question = question
        rows = Sums(sums)
        self._problem = problem = Problem(Cnf([*clauses, *zip(sorted(question[2]))], rows.variables), rows)
        breaking = preprocess(problem, Options(), Clock())
        self.is_refuted = breaking.refuted
        self.solver: Any = None
        if breaking.added and not breaking.refuted:
            ranked = breaking.ranked if name == LEADER_SOLVER else None
            numbering = Numbering(as_cnf(problem, breaking.added), ranked.order if ranked else ())
            self._oracle = Oracle(name, numbering)
            self.solver = self._oracle.solver
            if own := [numbering.inner(x) for x in phases if abs(x) <= problem.variables and numbering.has(x)]:
                self.solver.set_phases(own)
            if ranked is not None:
                self._oracle.keep_to_leaders(Ranking(ranked.order, ranked.generators, exact=False))

    def model(self) -> list[int]:
        """The solver's model, in the user's variables."""
        return self._oracle.outer_model(self._problem.variables)

    def interrupt(self) -> None:
        """End the solver's turn."""
        if self.solver is not None:
            self.solver.interrupt()
