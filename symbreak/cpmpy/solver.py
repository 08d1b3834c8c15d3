"""The solver class, on CPMpy's template."""

import time
from collections.abc import Iterator, Sequence
from typing import Any

from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import argval, flatlist
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.get_variables import get_variables

import symbreak
from symbreak.cpmpy.translation import Translation, refuse_fractions
from symbreak.problem.constraints import Constraints
from symbreak.problem.linear import Terms

_STATUS = {
    "SATISFIABLE": "FEASIBLE",
    "OPTIMUM FOUND": "OPTIMAL",
    "UNSATISFIABLE": "UNSATISFIABLE",
    "UNKNOWN": "UNKNOWN",
}


class CPM_symbreak(SolverInterface):  # type: ignore[misc]  # noqa: N801
    """Solves and optimises with `symbreak.solve`. All global constraints are decomposed."""

    @staticmethod
    def supported() -> bool:
        """It is installed."""
        return True

    @classmethod
    def version(cls) -> str:
        """That of symbreak."""
        return symbreak.__version__

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None) -> None:
        """`subsolver` is the `solver` of `symbreak.solve`."""
        super().__init__(name="symbreak")
        self._subsolver = subsolver
        self._translation = Translation(self._csemap)
        self._objective: Any = None
        #: The terms to minimise.
        self._costs: Terms = []
        self._start: list[int] | None = None
        if cpm_model is not None:
            self.add(cpm_model.constraints)
            if cpm_model.objective_ is not None:
                self.objective(cpm_model.objective_, cpm_model.objective_is_min)

    @property
    def native_model(self) -> Constraints:
        """The problem, for symbreak's own functions."""
        for variable in sorted(self.user_vars, key=lambda each: each.name):
            self._translation.terms(variable)
        return self._translation.constraints(self._costs)

    @property
    def names(self) -> dict[int, str]:
        """The name of each variable of `native_model` that is the user's, such as `shift[0,3]=2`."""
        names = {}
        for variable in self.user_vars:
            terms, constant = self._translation.terms(variable)
            is_direct = not variable.is_bool() and len(terms) == variable.ub - variable.lb + 1
            for weight, literal in terms:
                suffix = "" if variable.is_bool() else f"={constant + weight}" if is_direct else f">={weight}"
                names[abs(literal)] = variable.name + suffix
        return names

    def solver_var(self, cpm_var: Any) -> Any:
        """The literal of a Boolean variable, or the literals of an integer's encoding."""
        literals = [literal for _, literal in self._translation.terms(cpm_var)[0]]
        return literals[0] if cpm_var.is_bool() else literals

    def transform(self, cpm_expr: Any) -> list[Any]:
        """Flat constraints, as they are before integers give way to their values."""
        return self._translation.flattened(cpm_expr)

    def add(self, cpm_expr: Any) -> "CPM_symbreak":
        """Add a constraint, or a list of them."""
        constraints = flatlist([cpm_expr])
        refuse_fractions(constraints)
        get_variables(constraints, collect=self.user_vars)
        self._translation.add(constraints)
        return self

    __add__ = add

    def objective(self, expr: Any, minimize: bool) -> None:
        """Set the objective, in the place of any earlier one."""
        refuse_fractions(expr)
        get_variables(expr.vars if isinstance(expr, FloatSum) else expr, collect=self.user_vars)
        sign = 1 if minimize else -1
        self._costs = [(sign * weight, literal) for weight, literal in self._translation.objective(expr)]
        self._objective = expr

    def has_objective(self) -> bool:
        """Whether one is set."""
        return self._objective is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Begin the next search with a model that has these values, if there is one."""
        refuse_fractions(vals := flatlist(vals))
        self._start = []
        for variable, value in zip(flatlist(cpm_vars), vals, strict=True):
            self._translation.terms(variable)
            if variable.is_bool():
                booleans = [variable if value else ~variable]
            else:
                booleans = flatlist([self._translation.integers[variable.name].eq(value)])
            self._start += [self._translation.literal(each) for each in booleans if hasattr(each, "lb")]

    def solve(self, time_limit: float | None = None, display: Any = None, **kwargs: Any) -> bool:
        """Whether a solution was found, which is then displayed. Further arguments go to `symbreak.solve`."""
        if time_limit is not None and time_limit <= 0:
            raise ValueError("Time limit must be positive")
        began, start, self._start = time.monotonic(), self._start, None
        settings: dict[str, Any] = {"solver": self._subsolver, "start": start, "time_limit": time_limit} | kwargs
        answer = symbreak.solve(self.native_model, **settings)
        status = _STATUS[answer.status]
        is_found = status in ("FEASIBLE", "OPTIMAL")
        self._set_values(answer.model if is_found else None)
        self.objective_value_ = None
        if self._objective is not None and is_found:
            value = self._objective.value() if isinstance(self._objective, FloatSum) else argval(self._objective)
            self.objective_value_ = None if value % 1 else int(value)
            status = status if self._costs else "OPTIMAL"
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = ExitStatus[status]
        self.cpm_status.runtime = self.cpm_status.solve_time = time.monotonic() - began
        self.print_display(display if is_found else None)
        return is_found

    def classes(self, **kwargs: Any) -> Iterator[int]:
        """Give the variables one solution of each class of symmetric ones, and yield the size of the class.

        The arguments go to `symbreak.enumerate_models`.
        """
        formula = self.native_model
        own = [abs(literal) for each in self.user_vars for _, literal in self._translation.terms(each)[0]]
        for model, size in symbreak.enumerate_models(formula, project=own, **kwargs):
            self._set_values(model)
            yield size

    def _set_values(self, model: Sequence[int] | None) -> None:
        true = set(model or ())
        for variable in self.user_vars:
            terms, constant = self._translation.terms(variable)
            value = constant + sum(weight for weight, literal in terms if literal in true)
            variable._value = None if model is None else bool(value) if variable.is_bool() else value
