"""A search's proof in fragments. Each is what one solver has logged for a batch, cut down to what its cubes need.

A fragment cites only earlier fragments of the same solver, so any process may write one. `draft.py` joins them.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from functools import cached_property
from io import StringIO

from symbreak.native.problems import Cnf
from symbreak.problem.steps import OrderedGroup
from symbreak.proofs.draft import Fragment, Logging
from symbreak.proofs.logged import LoggedSolver
from symbreak.proofs.veripb.dominance import Dominance
from symbreak.proofs.veripb.writer import Writer, clause
from symbreak.sat.oracle import Numbering, Oracle

#: The bytes of a solver's log after which a fresh solver takes its place.
LONGEST_LOG = 40_000_000


class Log:
    """Starts one solver after another on the same clauses, and makes fragments of what they derive."""

    def __init__(self, logging: Logging, group: OrderedGroup, parts: Sequence[Cnf], numbering: Numbering) -> None:
        """The checker has the first part by unit propagation, and the others as they are."""
        self._logging, self._group, self._parts, self._numbering = logging, group, parts, numbering
        self._lives = ExitStack()

    def start_solver(self) -> Oracle:
        """Begin a solver's life, and end that of the last."""
        self._lives.close()
        self._solver = LoggedSolver(self._parts[0], self._parts[1:], self._numbering, are_observed=True)
        self._lives.callback(self._solver.close)
        self._label = ""
        #: What the solver has been given since the last fragment.
        self._exclusions: list[list[int]] = []
        self._pruning: list[list[int]] = []
        #: Each clause of the leader test with its permutation, by its position in this life, until it has a rule.
        self._unproved: list[tuple[list[int], Callable[[], list[int]]] | None] = []
        return self._solver.oracle

    @property
    def is_long(self) -> bool:
        """Whether the solver's life should end, since each fragment takes a pass over all its lemmas."""
        return self._solver.size > LONGEST_LOG

    def prune(self, literals: list[int], moves: Callable[[], list[int]]) -> None:
        """The solver has been given this clause of the leader test. `moves` gives the permutation behind it."""
        self._pruning.append(literals)
        self._unproved.append((literals, moves))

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

    def fragment(self, cube: int, is_last: bool) -> Fragment:
        """The proof of the cubes that were refuted since the last fragment. `cube` is the number of one of its batch.

        Only the needed clauses of the leader test get a rule, since each costs the checker a pass over the formula.
        """
        solver, rules, text = self._solver, [], StringIO()
        self._label = self._label or f"@f{cube}_"
        if solver.goals:
            for place in solver.trim(Cnf(self._exclusions), Cnf(self._pruning), self._label, is_last):
                if (unproved := self._unproved[place]) is not None:
                    rules.append(self._dominance.rule(unproved[0], unproved[1]()))
                    self._unproved[place] = None
            self._exclusions, self._pruning = [], []
            if self._logging.format == "dsr":
                text.write(solver.drat() + solver.end_round(is_drat=True))
            else:
                with (writer := self._writer(text)).scratch():
                    solver.write_lemmas(writer)
                    with writer.lasting():
                        text.write(solver.end_round(is_drat=False))
        return Fragment(rules, text.getvalue())

    def _against(self, cube: Sequence[int]) -> list[int]:
        return [*filter(None, [self._logging.listed]), *(-literal for literal in cube)]

    def _writer(self, out: StringIO | None = None) -> Writer:
        return Writer(out or StringIO(), self._logging.name, 0)

    @cached_property
    def _dominance(self) -> Dominance:
        return Dominance(self._writer(), self._logging.order, self._group)
