"""The solver class, on CPMpy's template."""

import math
import time
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.utils import flatlist
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus

import symbreak
from symbreak.api.conversion import to_problem
from symbreak.base import validation
from symbreak.cpmpy import portfolio
from symbreak.cpmpy.gates import FALSE, TRUE
from symbreak.cpmpy.group import Translated, in_natural_order, literals_of, variables_in
from symbreak.cpmpy.incumbent import Incumbent, set_values, value_of
from symbreak.cpmpy.translation import Translation, refuse_fractions, total_constraints
from symbreak.native.problems import Cnf
from symbreak.problem.constraints import Constraints
from symbreak.sat.encoding import as_cnf
from symbreak.sat.oracle import SHORT_CALL_SOLVER, Numbering, Oracle

#: For making a core smaller than all assumptions.
_CORE_CONFLICTS = 20_000


class CPM_symbreak(SolverInterface):  # type: ignore[misc]  # noqa: N801
    """Solves and optimises with symbreak on a translation of the model, and with CP-SAT on the model itself."""

    @staticmethod
    def supported() -> bool:
        """It is installed."""
        return True

    @classmethod
    def version(cls) -> str:
        """That of symbreak."""
        return symbreak.__version__

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None) -> None:
        """`subsolver` is the `solver` of `symbreak.solve`, which then works on the translation alone."""
        super().__init__(name="symbreak")
        self._subsolver = subsolver
        self._translation = Translation()
        self._constraints: list[Any] = []
        self._objective: Any = None
        self._minimises = True
        #: The terms to minimise.
        self._costs: list[tuple[int, int]] = []
        self._hint: list[tuple[Any, int]] = []
        #: Those of the last call, if it had any.
        self._assumptions: list[Any] | None = None
        if cpm_model is not None:
            self.add(cpm_model.constraints)
            if cpm_model.objective_ is not None:
                self.objective(cpm_model.objective_, cpm_model.objective_is_min)

    @property
    def native_model(self) -> Constraints:
        """The problem, for symbreak's own functions."""
        return self._translated().problem

    @property
    def names(self) -> dict[int, str]:
        """The name of each variable of `native_model` that is the user's, such as `shift[0,3]=2`."""
        return self._translated().names()

    def solver_var(self, cpm_var: Any) -> Any:
        """The literal of a Boolean variable, or the literals of an integer's encoding. A number stays."""
        if not hasattr(cpm_var, "lb"):
            return cpm_var
        return (
            self._translation.truth(cpm_var) if cpm_var.is_bool() else literals_of(self._translation.integer(cpm_var))
        )

    def transform(self, cpm_expr: Any) -> list[Any]:
        """A flat list of constraints without partial functions, as the translation takes them."""
        return total_constraints(cpm_expr)

    def add(self, cpm_expr: Any) -> "CPM_symbreak":
        """Add a constraint, or a list of them."""
        refuse_fractions(constraints := flatlist([cpm_expr]))
        self._note(variables_in(constraints))
        self._translation.add(constraints)
        self._constraints += constraints
        return self

    __add__ = add

    def objective(self, expr: Any, minimize: bool) -> None:
        """Set the objective, in the place of any earlier one."""
        refuse_fractions(expr)
        self._note(variables_in(expr))
        sign = 1 if minimize else -1
        self._costs = [(sign * weight, literal) for weight, literal in self._translation.objective(expr)]
        self._objective, self._minimises = expr, minimize

    def has_objective(self) -> bool:
        """Whether one is set."""
        return self._objective is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Begin the next search with a solution that has these values, if there is one."""
        refuse_fractions(vals := flatlist(vals))
        self._hint = list(zip(flatlist(cpm_vars), map(int, vals), strict=True))

    def solve(
        self,
        time_limit: float | None = None,
        display: Any = None,
        assumptions: Iterable[Any] | None = None,
        **kwargs: Any,
    ) -> bool:
        """Whether a solution was found in which the Boolean variables of `assumptions` hold.

        Each better solution is displayed. Further arguments go to `symbreak.solve`; any but `jobs` leaves CP-SAT out.
        """
        _check_limit(time_limit)
        began, self._assumptions = time.monotonic(), None if assumptions is None else flatlist(list(assumptions))
        task = self._task(({} if self._subsolver is None else {"solver": self._subsolver}) | kwargs)
        incumbent = Incumbent(task, lambda: self.print_display(display))
        if task.settings.keys() - {"jobs"}:
            is_complete = portfolio.on_translation(task, incumbent.offer, time_limit)
        else:
            jobs = validation.integer("jobs", kwargs.get("jobs", 1), 1)
            is_complete = incumbent.follow(portfolio.race(task, jobs, time_limit or math.inf))
        set_values(task.translated.variables, incumbent.best)
        is_found, self.objective_value_ = incumbent.best is not None, None
        if is_found and self._objective is not None:
            self.objective_value_ = None if (value := value_of(self._objective)) % 1 else int(value)
        if is_found:
            self._end("OPTIMAL" if is_complete and self._objective is not None else "FEASIBLE", began)
        else:
            self._end("UNSATISFIABLE" if is_complete else "UNKNOWN", began)
        return is_found

    def solveAll(  # noqa: N802
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        **kwargs: Any,
    ) -> int:
        """Display every solution, and return their number. Further arguments go to `symbreak.enumerate_models`."""
        if self.has_objective():
            raise NotSupportedError("symbreak does not list all optimal solutions")
        _check_limit(time_limit)
        began, count, status = time.monotonic(), 0, None
        try:
            with closing(self.classes(generators=[], frozen=self._own(), time_limit=time_limit, **kwargs)) as solutions:
                for count, _ in enumerate(solutions, start=1):
                    self.print_display(display)
                    if count == solution_limit:
                        status = "FEASIBLE"
                        break
        except TimeoutError:
            status = "FEASIBLE" if count else "UNKNOWN"
        if not count:
            set_values(self._translated().variables, None)
        self._end(status or ("OPTIMAL" if count else "UNSATISFIABLE"), began)
        return count

    def get_core(self) -> list[Any]:
        """Assumptions of the last call that cannot all hold. They are all of them if a short search finds no fewer."""
        if self._assumptions is None or self.cpm_status.exitstatus != ExitStatus.UNSATISFIABLE:
            raise AssertionError("get_core() needs a call of solve(assumptions=...) that found no solution")
        by_literal = {self._translation.truth(each): each for each in self._assumptions}
        if FALSE in by_literal:
            return [by_literal[FALSE]]
        literals = [each for each in by_literal if each != TRUE]
        oracle = Oracle(SHORT_CALL_SOLVER, Numbering(as_cnf(to_problem(self.native_model), Cnf()), literals))
        if oracle.attempt(oracle.numbering.known(literals), _CORE_CONFLICTS) is None:
            return self._assumptions.copy()
        core = set(oracle.core())
        return [by_literal[each] for each in literals if oracle.numbering.inner(each) in core]

    def classes(self, **kwargs: Any) -> Generator[int, None, None]:
        """Give the variables one solution of each class of symmetric ones, and yield the size of the class.

        The arguments go to `symbreak.enumerate_models`.
        """
        own = self._translated()
        with closing(symbreak.enumerate_models(own.problem, project=self._own(), **kwargs)) as classes:
            for model, size in classes:
                true = set(model)
                set_values(own.variables, [integer.value_in(true) for _, integer in own.variables])
                yield size

    def _note(self, variables: Sequence[Any]) -> None:
        for each in in_natural_order(variables):
            self._translation.integer(each)
        self.user_vars.update(variables)

    def _own(self) -> list[int]:
        return [v for each in self.user_vars for v in literals_of(self._translation.integer(each))]

    def _translated(self) -> Translated:
        variables = [(each, self._translation.integer(each)) for each in in_natural_order(self.user_vars)]
        return Translated(self._translation.gates.constraints(self._costs), variables)

    def _task(self, settings: dict[str, Any]) -> portfolio.Task:
        assumed, hint, self._hint = self._assumptions or [], self._hint, []
        self._note(variables_in(assumed))
        units = [self._translation.truth(each) for each in assumed]
        forms = [(self._translation.form(each), value) for each, value in hint]
        start = [self._translation.arithmetic.holds(form.times(1, -value), "==") for form, value in forms]
        own = self._translated()
        clauses = [*own.problem.clauses, *([] if each == FALSE else [each] for each in units if each != TRUE)]
        return portfolio.Task(
            own._replace(problem=replace(own.problem, clauses=clauses)),
            [*self._constraints, *assumed],
            self._objective,
            self._minimises,
            hint,
            settings.pop("start", [each for each in start if abs(each) != TRUE] if hint else None),
            settings,
        )

    def _end(self, status: str, began: float) -> None:
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = ExitStatus[status]
        self.cpm_status.runtime = self.cpm_status.solve_time = time.monotonic() - began


def _check_limit(seconds: float | None) -> None:
    if seconds is not None and seconds <= 0:
        raise ValueError("Time limit must be positive")
