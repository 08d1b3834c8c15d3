"""The solver as a Python object, in the manner of PySAT's."""

from collections.abc import Callable, Iterable
from types import TracebackType

from symbreak.base.validation import integer, seconds
from zapsolver import validation
from zapsolver.groups.group import TRIVIAL, Group, unwrap, wrap
from zapsolver.limits import MAX_VARIABLES
from zapsolver.native import zap as native
from zapsolver.solver import constraints
from zapsolver.solver.clause import AugmentedClause
from zapsolver.solver.search import Listener, Statistics, search
from zapsolver.solver.settings import DEFAULTS, Settings, switches


class Solver:
    """An incremental solver for augmented clauses.

    >>> with Solver() as solver:
    ...     solver.add_atmost([1, 2, 3], 1)
    ...     solver.add_clause([1, 2])
    ...     solver.solve(assumptions=[-1]), solver.get_model()
    (True, [-1, 2, -3])
    """

    def __init__(self, bootstrap_with: Iterable[Iterable[int]] = (), *, settings: Settings = DEFAULTS) -> None:
        self._solver: native.Solver | None = native.Solver(switches(settings))
        self._answer: bool | None = None
        self._interrupted = self._busy = False
        self._variables = self._modelled = 0
        self.append_formula(bootstrap_with)

    def add_clause(self, clause: Iterable[int], group: Group | None = None) -> None:
        """Add a clause and, with a group, all its images. Clauses that share a `Group` object resolve fastest."""
        solver, symmetries = self._idle(), unwrap(TRIVIAL if group is None else group)
        literals = self._note(validation.literals("a clause", clause))
        if len({abs(literal) for literal in literals}) == len(literals):
            solver.add(literals, symmetries)

    def append_formula(self, formula: Iterable[Iterable[int]], group: Group | None = None) -> None:
        """Add each clause of a list, or of a PySAT CNF."""
        for clause in formula:
            self.add_clause(clause, group)

    def add_atmost(self, lits: Iterable[int], k: int) -> None:
        """Require that at most `k` of the literals are true."""
        bound = integer("k", k, -MAX_VARIABLES)
        self._add_all(constraints.at_most(self._counted(lits), bound))

    def add_atleast(self, lits: Iterable[int], k: int) -> None:
        """Require that at least `k` of the literals are true."""
        bound = integer("k", k, -MAX_VARIABLES)
        self._add_all(constraints.at_least(self._counted(lits), bound))

    def add_xor_clause(self, lits: Iterable[int], value: bool = True) -> None:
        """Require that an odd number of the literals is true, or an even number if `value` is false."""
        self._add_all(constraints.parity(self._counted(lits), bool(value)))

    def solve(
        self,
        assumptions: Iterable[int] = (),
        *,
        time_limit: float | None = None,
        progress: Listener | None = None,
        on_learning: Callable[[AugmentedClause], object] | None = None,
    ) -> bool | None:
        """Whether a model makes the assumptions true; None if time ran out or the search was interrupted.

        `progress` is called with the statistics now and then, and stops the search if it returns a true value.
        `on_learning` is called with each clause that is learned.
        """
        solver, limit = self._idle(), seconds(time_limit)
        validation.callback("progress", progress)
        validation.callback("on_learning", on_learning)
        assumed = self._note(validation.literals("the assumptions", assumptions))
        self._answer, self._busy = None, True
        try:
            self._answer = search(
                solver,
                assumed,
                limit,
                lambda statistics: self._interrupted or (progress and progress(statistics)),
                on_learning and (lambda clause, group: on_learning(AugmentedClause(clause, wrap(group)))),
            )
        finally:
            self._interrupted = self._busy = False
        self._modelled = self._variables
        return self._answer

    def interrupt(self) -> None:
        """Make the running or the next `solve` return None. Any thread may call this."""
        self._interrupted = True

    def get_model(self) -> list[int] | None:
        """A literal for each variable from 1 up, if the last `solve` returned True."""
        if not self._answer:
            return None
        model = self._live().model()
        return model + [-v for v in range(len(model) + 1, self._modelled + 1)]

    def get_core(self) -> list[int] | None:
        """Assumptions that cannot all hold, if the last `solve` returned False."""
        return self._live().core() if self._answer is False else None

    def accum_stats(self) -> Statistics:
        """Counts over all calls, among them decisions, conflicts, transporter_nodes and augmented_clauses."""
        return self._live().statistics()

    def delete(self) -> None:
        """Free the solver. It cannot be used afterwards."""
        self._solver = None

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, _kind: type | None, _error: BaseException | None, _trace: TracebackType | None) -> None:
        self.delete()

    def _live(self) -> native.Solver:
        if self._solver is None:
            raise RuntimeError("the solver has been deleted")
        return self._solver

    def _idle(self) -> native.Solver:
        if self._busy:
            raise RuntimeError("the solver is searching")
        return self._live()

    def _note(self, literals: list[int]) -> list[int]:
        self._variables = max(self._variables, *map(abs, literals), 0)
        return literals

    def _counted(self, literals: Iterable[int]) -> list[int]:
        self._idle()
        return self._note(validation.distinct_literals("a constraint", literals))

    def _add_all(self, clauses: Iterable[AugmentedClause]) -> None:
        for clause in clauses:
            self.add_clause(clause.literals, clause.group)
