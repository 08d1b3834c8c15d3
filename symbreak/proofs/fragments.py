"""A search's proof in fragments. Each is what one solver has logged in its life, cut down to what its cubes need.

Fragments cite nothing of each other, so any process may write one. `draft.py` puts them together.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from io import StringIO

from symbreak.native.problems import Cnf
from symbreak.problem.steps import OrderedGroup
from symbreak.proofs.draft import Fragment, Logging
from symbreak.proofs.logged import LoggedSolver
from symbreak.proofs.veripb.dominance import Dominance
from symbreak.proofs.veripb.writer import Writer, clause
from symbreak.sat.oracle import Numbering, Oracle


class Log:
    """Starts one solver after another on the same clauses, and makes a fragment of each one's life."""

    def __init__(self, logging: Logging, group: OrderedGroup, parts: Sequence[Cnf], numbering: Numbering) -> None:
        """The checker has the first part by unit propagation, and the others as they are."""
        self._logging, self._group, self._parts, self._numbering = logging, group, parts, numbering

    def start_solver(self) -> Oracle:
        """Begin a life."""
        self._solver = LoggedSolver(self._parts[0], self._parts[1:], self._numbering)
        self._exclusions: list[list[int]] = []
        return self._solver.oracle

    def exclude(self, leaders: Iterable[Sequence[int]]) -> None:
        """The solver has been told that these leaders are listed."""
        self._exclusions += map(self._against, leaders)

    def refuted(self, cube: Sequence[int]) -> None:
        """The solver's last call has refuted this cube."""
        self._solver.add_goal(self._against(cube))

    def closing(self, splits: Iterable[Sequence[int]]) -> Fragment:
        """The clauses of the inner nodes of a tree of cubes, each from those of its two children."""
        clauses = map(self._against, sorted(dict.fromkeys(map(tuple, splits)), key=len, reverse=True))
        if self._logging.format == "dsr":
            return Fragment(closing="".join(f"{' '.join(map(str, [*each, 0]))}\n" for each in clauses))
        writer = self._writer()
        return Fragment(closing="".join(f"rup {writer.text(clause(each))};\n" for each in clauses))

    def end_solver(self, pruning: Sequence[list[int]], moves_of: Callable[[int], list[int]]) -> Fragment:
        """End the life. `pruning` has each clause that the leader test gave, and `moves_of` the permutation for one.

        Only those that the refutations need get a rule, since each costs the checker a pass over the formula.
        """
        with self._solver as solver:
            if not solver.goals:
                return Fragment()
            needed = solver.trim(Cnf(self._exclusions), Cnf(pruning), are_observed=True)
            if self._logging.format == "dsr":
                return Fragment(lemmas=solver.drat())
            writer = self._writer(text := StringIO())
            with writer.scratch():
                solver.write_lemmas(writer)
                with writer.lasting():
                    solver.copy_goals(writer)
        return Fragment([self._dominance.rule(pruning[i], moves_of(i)) for i in needed], text.getvalue())

    def _against(self, cube: Sequence[int]) -> list[int]:
        return [*filter(None, [self._logging.listed]), *(-literal for literal in cube)]

    def _writer(self, out: StringIO | None = None) -> Writer:
        return Writer(out or StringIO(), self._logging.name, 0, "f")

    @cached_property
    def _dominance(self) -> Dominance:
        return Dominance(self._writer(), self._logging.order, self._group)
