"""Rides along with CaDiCaL's search: reports each leader, and answers any other assignment with a clause."""

import math
from collections.abc import Mapping, Sequence
from typing import Protocol

from symbreak.formula.literals import negation
from symbreak.native.symmetry import Leaders

_ALL_WORK = 2**62
#: The most work for one look at a partial assignment.
PARTIAL_WORK = 100_000
#: After a look that teaches nothing, the solver goes on for a step, and for one more with each so much work.
WORK_PER_STEP = 300
LEAST_STEPS = 16


class Client(Protocol):
    """Whom a watcher tells of models, by their codes."""

    def goes_on_after(self, codes: list[int]) -> bool:
        """Whether to judge this model, or else to end the search."""

    def take_leader(self, codes: list[int], stabiliser: int) -> None:
        """Hear of a leader, and of the order of its stabiliser."""


class Watcher:
    """A propagator as PySAT knows them. `literals` are the solver's, by the codes that `leaders` uses."""

    def __init__(self, leaders: Leaders, literals: Sequence[int], moved: int, client: Client) -> None:
        self._leaders = leaders
        self._literals = literals
        self._codes: Mapping[int, int] = {literal: code for code, literal in enumerate(literals)}
        self._moved = moved
        self._client = client
        #: The codes that the solver has found to hold for good.
        self.fixed: set[int] = set()
        self._trail: list[int] = []
        self._levels: list[int] = []
        self._clause: list[int] = []
        self._steps = 0.0 if moved else math.inf
        self._room = math.inf
        self._stop: list[int] = []

    def stop_after(self, clauses: int, false: int) -> None:
        """After so many clauses, end the search with one of just this literal."""
        self._room, self._stop = clauses, [false]

    def has_stopped(self) -> bool:
        """Whether that has happened, so that the search was not complete."""
        return self._room < 0

    def on_assignment(self, literal: int, fixed: bool = False) -> None:
        """Called for each watched literal that becomes true."""
        if (code := self._codes.get(literal)) is not None:
            if fixed:
                self.fixed.add(code)
            elif code < self._moved:
                self._trail.append(code)

    def on_new_level(self) -> None:
        """Called before each decision."""
        self._levels.append(len(self._trail))

    def on_backtrack(self, level: int) -> None:
        """Called when decisions are undone."""
        if level < len(self._levels):
            del self._trail[self._levels[level] :], self._levels[level:]

    def check_model(self, model: list[int]) -> bool:
        """No model is accepted, so that the search goes on."""
        codes = [self._codes[literal] for literal in model if literal in self._codes]
        if self._client.goes_on_after(codes):
            clause = self._leaders.refute([code for code in codes if code < self._moved], _ALL_WORK)
        else:
            clause, self._room = [], 0
        if clause is None:
            self._client.take_leader(codes, math.prod(self._leaders.stabiliser_sizes()))
            clause = [negation(code) for code in codes]
        self._clause = [self._literals[code] for code in clause] or self._stop
        return False

    def add_clause(self) -> list[int]:
        """Called after each propagation and each model. A clause holds in all leaders that are not yet reported."""
        if not self._clause:
            self._steps -= 1
            if self._steps > 0:
                return []
            fixed = [code for code in self.fixed if code < self._moved]
            if (codes := self._leaders.refute(fixed + self._trail, PARTIAL_WORK)) is None:
                self._steps = LEAST_STEPS + self._leaders.work() // WORK_PER_STEP
                return []
            self._steps = 2
            self._clause = [self._literals[code] for code in codes]
        clause, self._clause = self._clause, []
        self._room -= 1
        return self._stop if self.has_stopped() else clause

    def propagate(self) -> list[int]:
        """All propagation is the solver's."""
        return []

    def decide(self) -> int:
        """So are the decisions."""
        return 0
