"""The solver as a Python object, in the manner of PySAT's."""

import math
import time
from collections.abc import Callable, Iterable
from types import TracebackType
from typing import TYPE_CHECKING, Any, NoReturn

from symbreak.base.clock import Clock
from symbreak.base.validation import integer, seconds
from symbreak.errors import InputError
from symbreak.frontend import Options
from symbreak.native.problems import Cnf
from symbreak.problem.lists import is_clauses, is_pysat
from symbreak.problem.problem import Problem
from zapsolver import validation
from zapsolver.groups.group import TRIVIAL, Group, unwrap, wrap
from zapsolver.limits import MAX_VARIABLES
from zapsolver.native import zap as native
from zapsolver.solver import constraints
from zapsolver.solver.clause import AugmentedClause
from zapsolver.solver.numbering import Numbering
from zapsolver.solver.scheduler import Reading, Scheduler
from zapsolver.solver.search import Entry, Learning, Statistics
from zapsolver.solver.settings import DEFAULTS, Settings
from zapsolver.solver.ungrouped import MOST_GAPS, Ungrouped

if TYPE_CHECKING:
    from symbreak.frontend import Constraints

    _Formula = Iterable[Iterable[int]] | Constraints

_Count = Callable[[list[int], int], list[AugmentedClause]]


class Solver:
    """An incremental solver for augmented clauses.

    >>> with Solver() as solver:
    ...     solver.add_atmost([1, 2, 3], 1)
    ...     solver.add_clause([1, 2])
    ...     solver.solve(assumptions=[-1]), solver.get_model()
    (True, [-1, 2, -3])
    """

    def __init__(self, bootstrap_with: "_Formula" = (), *, settings: Settings = DEFAULTS) -> None:
        self._scheduler: Scheduler | None = Scheduler(settings)
        self._settings, self._numbering = settings, Numbering()
        self._ungrouped = Ungrouped()
        #: All else that the scheduler has.
        self._grouped: list[Entry] = []
        self._encoded: list[Reading] = []
        self._answer: bool | None = None
        self._interrupted = self._busy = False
        self._variables = self._modelled = 0
        self.append_formula(bootstrap_with)

    def add_clause(self, clause: Iterable[int], group: Group | None = None) -> None:
        """Add a clause and, with a group, all its images. Clauses that share a `Group` object resolve fastest."""
        scheduler, symmetries = self._idle(), unwrap(TRIVIAL if group is None else group)
        literals = self._note(validation.literals("a clause", clause))
        if len({abs(literal) for literal in literals}) == len(literals):
            entry = self._entry(literals, symmetries)
            if group is None:
                self._ungrouped.add_clause(self._numbering.inward(literals))
            else:
                self._grouped.append(entry)
                self._ungrouped.note_given_group(symmetries.log2_order())
            scheduler.add([entry])

    def append_formula(self, formula: "_Formula", group: Group | None = None) -> None:
        """Add a list of clauses, a `symbreak.Constraints` or one of PySAT's formulas, without an objective.

        With a group, each clause gets it. Without one, the front end finds the groups: at once if the formula has more
        than clauses or is the first thing that the solver gets, and else once a search has proved hard.
        """
        scheduler = self._idle()
        clauses = _only_clauses(formula)
        if clauses is None:
            if group is not None:
                raise InputError("only a formula of nothing but clauses can be given a group")
            self._add_problem(_decision_problem(formula))
            return
        if group is None and not scheduler.variables():
            clauses = [validation.literals("a clause", clause) for clause in clauses]
            if 0 < (cnf := Cnf(clauses)).variables <= MOST_GAPS * cnf.literal_count:
                self._add_problem(Problem(cnf))
                return
        for clause in clauses:
            self.add_clause(clause, group)

    def add_atmost(self, lits: Iterable[int], k: int) -> None:
        """Require that at most `k` of the literals are true."""
        self._add_count(constraints.at_most, lits, "<=", k)

    def add_atleast(self, lits: Iterable[int], k: int) -> None:
        """Require that at least `k` of the literals are true."""
        self._add_count(constraints.at_least, lits, ">=", k)

    def add_xor_clause(self, lits: Iterable[int], value: bool = True) -> None:
        """Require that an odd number of the literals is true, or an even number if `value` is false."""
        for clause in constraints.parity(self._counted(lits), bool(value)):
            self._ungrouped.add_parity(self._numbering.inward(list(clause.literals)))
            self._add_constraint(clause)

    def solve(
        self,
        assumptions: Iterable[int] = (),
        *,
        time_limit: float | None = None,
        progress: Callable[[Statistics], object] | None = None,
        on_learning: Callable[[AugmentedClause], object] | None = None,
    ) -> bool | None:
        """Whether a model makes the assumptions true; None if time ran out or the search was interrupted.

        `progress` is called with the statistics now and then, and stops the search if it returns a true value.
        `on_learning` is called with each clause that is learned.
        """
        scheduler, limit = self._idle(), seconds(time_limit)
        validation.callback("progress", progress)
        validation.callback("on_learning", on_learning)
        assumed = self._numbering.inward(self._note(validation.literals("the assumptions", assumptions)))
        deadline = time.monotonic() + limit

        def should_stop() -> object:
            return self._interrupted or (progress and progress(scheduler.statistics())) or time.monotonic() >= deadline

        def learned(clause: list[int], group: native.GroupHandle) -> None:
            if on_learning and len(own := self._numbering.outward(clause)) == len(clause):
                on_learning(AugmentedClause(own, wrap(self._numbering.group_outward(group))))

        self._answer, self._busy = None, True
        try:
            self._answer = self._search(assumed, should_stop, learned if on_learning else None, deadline)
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
        model = self._numbering.outward(self._live().model)
        return model + [-v for v in range(len(model) + 1, self._modelled + 1)]

    def get_core(self) -> list[int] | None:
        """Assumptions that cannot all hold, if the last `solve` returned False."""
        return self._numbering.outward(self._live().core) if self._answer is False else None

    def accum_stats(self) -> Statistics:
        """Counts over all calls, among them decisions, conflicts, transporter_nodes and augmented_clauses."""
        return self._live().statistics()

    def delete(self) -> None:
        """Free the solver. It cannot be used afterwards."""
        self._scheduler = None
        self._numbering, self._ungrouped, self._grouped, self._encoded = Numbering(), Ungrouped(), [], []

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Solver can be neither copied nor pickled; give its clauses, which can, to a new one")

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, _kind: type | None, _error: BaseException | None, _trace: TracebackType | None) -> None:
        self.delete()

    def _live(self) -> Scheduler:
        if self._scheduler is None:
            raise RuntimeError("the solver has been deleted")
        return self._scheduler

    def _idle(self) -> Scheduler:
        if self._busy:
            raise RuntimeError("the solver is searching")
        return self._live()

    def _note(self, literals: list[int]) -> list[int]:
        self._variables = max(self._variables, *map(abs, literals), 0)
        return literals

    def _counted(self, literals: Iterable[int]) -> list[int]:
        self._idle()
        return self._note(validation.distinct_literals("a constraint", literals))

    def _entry(self, literals: list[int], group: native.GroupHandle) -> Entry:
        inner = self._numbering.group_inward(group)
        return Entry(self._numbering.inward(literals), inner, inner)

    def _add_constraint(self, clause: AugmentedClause) -> None:
        self._live().add([self._entry(list(clause.literals), unwrap(clause.group))])

    def _add_count(self, clauses_of: _Count, lits: Iterable[int], relation: str, k: int) -> None:
        bound = integer("k", k, -MAX_VARIABLES)
        literals = self._counted(lits)
        self._ungrouped.add_count(self._numbering.inward(literals), relation, bound)
        for clause in clauses_of(literals, bound):
            self._add_constraint(clause)

    def _add_problem(self, problem: Problem) -> None:
        from zapsolver.solver.dimacs import AugmentedFormula

        scheduler = self._idle()
        self._variables = max(self._variables, problem.variables)
        problem = self._numbering.problem_inward(problem, self._in_use())
        formula = AugmentedFormula(problem, Options(), Clock(), self._settings)
        self._numbering.reserve(range(problem.variables + 1, formula.variables + 1))
        reading = formula.reading()
        if formula.variables > problem.variables:
            self._encoded.append(reading)
        else:
            self._ungrouped.add_detected(problem, formula.log2_order(), scheduler.work)
        scheduler.add_reading(reading)

    def _in_use(self) -> int:
        """The highest variable in the kernels' numbers."""
        return max(self._live().variables(), *self._numbering.inward([self._variables]))

    def _search(
        self, assumptions: list[int], should_stop: Callable[[], object], on_learning: Learning | None, deadline: float
    ) -> bool | None:
        """Search, and start again with groups whenever they are found for what came without."""
        scheduler = self._live()
        while True:
            due = self._ungrouped.due_at(self._in_use()) if self._settings.detection else math.inf
            answer = scheduler.solve(assumptions, should_stop, on_learning, due)
            if answer is not None or scheduler.stopped:
                return answer
            seconds_left = max(0.0, deadline - time.monotonic())
            if reading := self._ungrouped.detect(self._in_use(), self._settings, seconds_left / 2, scheduler.work):
                scheduler.start_again([*self._encoded, reading], self._grouped)


def _only_clauses(formula: Any) -> Iterable[Iterable[int]] | None:
    """The clauses of a formula that can have nothing else."""
    if is_pysat(formula, "CNF"):
        return None if getattr(formula, "atmosts", None) else formula.clauses
    return formula if is_clauses(formula) and not is_pysat(formula, "WCNF") else None


def _decision_problem(formula: object) -> Problem:
    from symbreak.frontend import to_problem

    problem = to_problem(formula)
    if problem.costs:
        raise InputError("the formula has an objective, but ZAP does not optimise; use symbreak.solve")
    if problem.variables > MAX_VARIABLES:
        raise InputError(f"the formula has {problem.variables:,} variables; the limit is {MAX_VARIABLES:,}")
    return problem
