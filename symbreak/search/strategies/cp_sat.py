"""CP-SAT of OR-Tools as a strategy, with one thread. It takes linear and parity constraints as they are."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from symbreak.errors import InputError
from symbreak.native.problems import Cnf
from symbreak.problem.linear import positive
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import clauses_of
from symbreak.sat.objective import Objective
from symbreak.sat.solvers import fits_cp_sat, is_exact_in_cp_sat
from symbreak.search.formulation import Formulation
from symbreak.search.strategies.stepwise import ended
from symbreak.search.work import Batch, Job, Reply, Report, Result


class CpSat:
    """Outside the range where it is exact, only its models are used, since those are checked."""

    def __init__(self, job: Job) -> None:
        self._formulation = Formulation(job)

    def search(self, batch: Batch, report: Report) -> Reply:
        """Solve or optimise to the end."""
        formulation = self._formulation
        problem, added = formulation.problem, formulation.job.added
        if not fits_cp_sat(problem):
            raise InputError(
                "cp-sat computes in 64 bits, and the weights of a sum are too large; choose another solver"
            )
        from ortools.sat.python import cp_model

        model, solver = _Model(cp_model), cp_model.CpSolver()
        is_exact = is_exact_in_cp_sat(problem)
        costs = problem.costs
        objective = None if costs is None else Objective(costs, max(problem.variables, added.variables))
        model.add_problem(problem, [added] if objective is None else [added, objective.clauses])
        if objective is not None:
            model.model.minimize(model.total(objective.terms))
        if objective is not None and is_exact:
            # Its bounds are floats of whole numbers.
            solver.best_bound_callback = lambda x: report(Result(bound=objective.in_input_terms(max(0, math.floor(x)))))
        own = {v: each for v, each in model.variables.items() if v <= problem.variables}
        for literal in () if added else batch.best or ():
            if abs(literal) in own:
                model.model.add_hint(own[abs(literal)], literal > 0)

        class Reporter(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                report(Result(model=formulation.lifted([v if self.boolean_value(x) else -v for v, x in own.items()])))

        solver.parameters.num_workers = 1
        solver.parameters.absolute_gap_limit = 0
        solver.parameters.linearization_level = 2
        solver.parameters.catch_sigint_signal = False
        status = solver.solve(model.model, Reporter())
        if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            raise RuntimeError(f"it gave up: {solver.solution_info() or solver.status_name(status)}")
        return ended(is_exact)


class _Model:
    """A model of CP-SAT's, with a variable for each one in use."""

    def __init__(self, cp_model: Any) -> None:
        self._expressions = cp_model.LinearExpr
        self.model = cp_model.CpModel()
        self.variables: dict[int, Any] = {}

    def add_problem(self, problem: Problem, more: Sequence[Cnf]) -> None:
        for clause in clauses_of([problem.cnf, *more]):
            self.model.add_bool_or([self._literal(each) for each in clause])
        for row in clauses_of([problem.parities]):
            self.model.add_bool_xor([self._literal(each) for each in row])
        for terms, relation, bound in problem.sums.rows():
            total = self.total(terms)
            self.model.add(
                total >= bound if relation == ">=" else total <= bound if relation == "<=" else total == bound
            )

    def total(self, row: Iterable[tuple[int, int]]) -> Any:
        terms, constant = positive(row)
        variables = [self._literal(abs(literal)) for _, literal in terms]
        weights = [weight if literal > 0 else -weight for weight, literal in terms]
        return self._expressions.weighted_sum(variables, weights) + (constant + sum(w for w, x in terms if x < 0))

    def _literal(self, literal: int) -> Any:
        if abs(literal) not in self.variables:
            self.variables[abs(literal)] = self.model.new_bool_var("")
        return self.variables[literal] if literal > 0 else ~self.variables[-literal]
