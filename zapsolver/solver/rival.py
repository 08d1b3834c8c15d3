"""A search without groups beside the one with them. Revealed symmetry can slow down a problem that is easy anyway."""

import math
from collections.abc import Callable

from zapsolver.native import zap as native
from zapsolver.solver.search import Listener, Statistics, search

#: The rival gets a conflict for so many transporter nodes, in turns of at least so many conflicts, up to a total.
_NODES_PER_CONFLICT = 30
_SHORTEST_TURN = 2_000
_MOST_CONFLICTS = 50_000


class Rival:
    """A listener that takes its turns while the main search waits, and stops that search if it has the answer."""

    def __init__(self, make_solver: Callable[[], native.Solver], listener: Listener) -> None:
        self._make_solver = make_solver
        self._listener = listener
        self._conflicts = 0
        self.solver: native.Solver | None = None
        self.answer: bool | None = None

    def __call__(self, statistics: Statistics) -> bool:
        if (due := self._due(statistics)) >= self._conflicts + _SHORTEST_TURN:
            self._conflicts, self.solver = due, self.solver or self._make_solver()
            self.answer = search(
                self.solver, [], math.inf, lambda own: own["conflicts"] >= due or self._listener(statistics)
            )
        return self.answer is not None or bool(self._listener(statistics))

    def _due(self, statistics: Statistics) -> int:
        return min(statistics["transporter_nodes"] // _NODES_PER_CONFLICT, _MOST_CONFLICTS)
