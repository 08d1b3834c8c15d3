"""What an incremental solver was given without a group, and the later search for its symmetries."""

import math

from symbreak.base.clock import Clock
from symbreak.frontend import Options
from symbreak.native.problems import Cnf, Sums
from symbreak.problem.problem import Problem
from zapsolver.solver.numbering import with_all_variables
from zapsolver.solver.scheduler import Reading
from zapsolver.solver.settings import Settings

#: The front end's work grows with the highest variable. Clauses that leave more unused for each literal do without it.
MOST_GAPS = 100
#: The search's work before a detection, in all and for each literal. The first comes early, since it often pays.
_FIRST_WAIT = 50_000, 50
_LATER_WAIT = 20_000_000, 2_000
#: The least log2 of a group's order for which the solver starts again: at first, and once it has groups to lose.
_LEAST_FIRST_GROUP, _LEAST_LATER_GROUP = 1, 8


class Ungrouped:
    """Clauses and constraints in the kernels' numbers. Their symmetries stay sound whatever is added later."""

    def __init__(self) -> None:
        self._clauses: list[list[int]] = []
        self._sums: list[tuple[list[tuple[int, int]], str, int]] = []
        self._parities: list[list[int]] = []
        self._problems: list[Problem] = []
        self._literals = 0
        self._has_news = False
        self._least_log2_order: float = _LEAST_FIRST_GROUP
        #: The scheduler's work at the latest detection.
        self._detected_at: int | None = None

    def add_clause(self, literals: list[int]) -> None:
        """Keep a clause."""
        self._clauses.append(self._noted(literals))

    def add_count(self, literals: list[int], relation: str, bound: int) -> None:
        """Keep a cardinality constraint."""
        self._sums.append(([(1, literal) for literal in self._noted(literals)], relation, bound))

    def add_parity(self, odd: list[int]) -> None:
        """Keep literals of which an odd number is true."""
        self._parities.append(self._noted(odd))

    def add_detected(self, problem: Problem, log2_order: float, work: int) -> None:
        """Keep a problem whose own group has been found already."""
        self._has_news = self._literals > 0
        self._problems.append(problem)
        self._literals += problem.cnf.literal_count
        self._is_taken(log2_order)
        self._detected_at = work

    def note_given_group(self, log2_order: float) -> None:
        """Beside a larger group of the caller's, the clauses here are strays, and relaxations serve them better."""
        self._least_log2_order = max(self._least_log2_order, log2_order)

    def due_at(self, variables: int) -> float:
        """The scheduler's work at which to look for symmetries. It at least doubles from one look to the next."""
        if not self._has_news or variables > MOST_GAPS * self._literals:
            return math.inf
        base, per_literal = _FIRST_WAIT if self._detected_at is None else _LATER_WAIT
        return 2 * (self._detected_at or 0) + base + per_literal * self._literals

    def detect(self, variables: int, settings: Settings, seconds: float, work: int) -> Reading | None:
        """All that was kept, with its groups, if those are worth losing what has been learned."""
        from zapsolver.solver.dimacs import AugmentedFormula

        problems = [Problem(Cnf(self._clauses), Sums(self._sums), Cnf(self._parities)), *self._problems]
        cnf = Cnf.joined([problem.cnf for problem in problems])
        sums = Sums(row for problem in problems for row in problem.sums.rows())
        whole = with_all_variables(Problem(cnf, sums, Cnf.joined([p.parities for p in problems])), variables)
        options = Options() if math.isinf(seconds) else Options(time_limit=seconds)
        formula = AugmentedFormula(whole, options, Clock(), settings)
        self._has_news, self._detected_at = False, work
        return formula.reading() if self._is_taken(formula.log2_order()) else None

    def _is_taken(self, log2_order: float) -> bool:
        """Whether groups of this order are worth having. Later ones must then be larger."""
        if log2_order < self._least_log2_order:
            return False
        self._least_log2_order = max(self._least_log2_order, _LEAST_LATER_GROUP)
        return True

    def _noted(self, literals: list[int]) -> list[int]:
        self._has_news = True
        self._literals += len(literals)
        return literals
