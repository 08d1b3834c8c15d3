"""SCIP, Exact, CP-SAT or RC2 as a program that answers as in the competitions. Each uses one thread.

symbreak reads the file, so that all solvers take the same formats, and the solver gets each constraint as written
through its own API. RC2 takes only clauses, so it gets symbreak's encodings.
"""

import argparse
import os
import sys
from collections.abc import Iterator
from typing import NamedTuple

from symbreak.command.terminal.answer import EXIT_STATUS, write_answer_for
from symbreak.command.terminal.exits import exit_status
from symbreak.files.reading import read_problem
from symbreak.native.problems import Cnf
from symbreak.problem.linear import Terms
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import as_cnf, clauses_of
from symbreak.sat.objective import Objective

#: The true literals of an optimal model, or None if there is no model.
Model = list[int] | None


class GaveUpError(Exception):
    """The solver ended without a proof."""


class Linear(NamedTuple):
    """A problem with its parities encoded and its soft clauses relaxed."""

    variables: int
    clauses: list[list[int]]
    #: Terms over variables, with a lower and an upper bound, either of which may be None.
    sums: list[tuple[Terms, int | None, int | None]]
    #: Terms over variables, to minimise.
    objective: Terms

    def rows(self) -> Iterator[tuple[Terms, int | None, int | None]]:
        """The sums, and the clauses as sums."""
        yield from self.sums
        yield from (_row([(1, literal) for literal in clause], ">=", 1) for clause in self.clauses)


def _row(terms: Terms, relation: str, bound: int) -> tuple[Terms, int | None, int | None]:
    bound -= sum(weight for weight, literal in terms if literal < 0)
    plain = [(weight if literal > 0 else -weight, abs(literal)) for weight, literal in terms]
    return plain, None if relation == "<=" else bound, None if relation == ">=" else bound


def _linear(problem: Problem) -> Linear:
    parts, terms = as_cnf(Problem(problem.cnf, parities=problem.parities), Cnf()), []
    if problem.costs is not None:
        objective = Objective(problem.costs, max(part.variables for part in parts))
        parts.append(objective.clauses)
        terms = _row(objective.terms, "=", 0)[0]
    sums = [_row(*row) for row in problem.sums.rows()]
    return Linear(max(part.variables for part in parts), list(clauses_of(parts)), sums, terms)


def scip(problem: Problem) -> Model:
    """SCIP with its defaults, which include its own handling of symmetry."""
    import pyscipopt

    linear, model = _linear(problem), pyscipopt.Model()
    x = {v: model.addVar(f"x{v}", "B") for v in range(1, linear.variables + 1)}
    for terms, lower, upper in linear.rows():
        total = pyscipopt.quicksum(weight * x[v] for weight, v in terms)
        model.addCons(total == lower if lower == upper else total >= lower if upper is None else total <= upper)
    model.setObjective(pyscipopt.quicksum(weight * x[v] for weight, v in linear.objective))
    model.hideOutput()
    model.optimize()
    if model.getStatus() == "infeasible":
        return None
    if model.getStatus() != "optimal":
        raise GaveUpError
    return [v for v, each in x.items() if model.getVal(each) > 0.5]


def exact(problem: Problem) -> Model:
    """Exact with its defaults."""
    from exact import Exact

    linear, solver = _linear(problem), Exact([("verbosity", "0")])
    names = [str(v) for v in range(1, linear.variables + 1)]
    for name in names:
        solver.addVariable(name)
    for terms, lower, upper in linear.rows():
        named = [(weight, str(v)) for weight, v in terms]
        solver.addConstraint(named, lower is not None, lower or 0, upper is not None, upper or 0)
    if linear.objective:
        solver.setObjective([(weight, str(v)) for weight, v in linear.objective])
    if solver.runFull(bool(linear.objective)) not in ("SAT", "UNSAT"):
        raise GaveUpError
    if not solver.hasSolution():
        return None
    return [v if value else -v for v, value in enumerate(solver.getLastSolutionFor(names), start=1)]


def cp_sat(problem: Problem) -> Model:
    """CP-SAT with one worker, which includes its own handling of symmetry."""
    from ortools.sat.python import cp_model

    linear, model, solver = _linear(problem), cp_model.CpModel(), cp_model.CpSolver()
    x = {v: model.new_bool_var("") for v in range(1, linear.variables + 1)}

    def total(terms: Terms) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum([x[v] for _, v in terms], [weight for weight, _ in terms])

    for clause in linear.clauses:
        model.add_bool_or([x[literal] if literal > 0 else ~x[-literal] for literal in clause])
    for terms, lower, upper in linear.sums:
        bounds = cp_model.INT_MIN if lower is None else lower, cp_model.INT_MAX if upper is None else upper
        model.add_linear_constraint(total(terms), *bounds)
    if linear.objective:
        model.minimize(total(linear.objective))
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return None
    if status != cp_model.OPTIMAL:
        raise GaveUpError
    return [v if solver.value(each) else -v for v, each in x.items()]


def rc2(problem: Problem) -> Model:
    """RC2 as its configuration B of the MaxSAT Evaluation 2018."""
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    parts, formula = as_cnf(problem, Cnf()), WCNF()
    formula.hard, formula.nv = list(clauses_of(parts)), max(part.variables for part in parts)
    for weight, clause in problem.costs.terms() if problem.costs else ():
        gain = -weight if problem.costs.maximise else weight
        if gain and clause:
            formula.append(clause if gain > 0 else [-clause[0]], weight=abs(gain))
    if [] in formula.hard:
        return None
    kind = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    return kind(formula, solver="g3", adapt=True, exhaust=True, minz=True).compute()


SOLVERS = {"scip": scip, "exact": exact, "cp-sat": cp_sat, "rc2": rc2}


def main() -> int:
    """Print the answer, and return its exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("file", metavar="FILE")
    given = parser.parse_args()
    problem, layout, *_ = read_problem(given.file)
    try:
        model = SOLVERS[given.solver](problem)
        status = "UNSATISFIABLE" if model is None else "SATISFIABLE" if problem.costs is None else "OPTIMUM FOUND"
    except GaveUpError:
        model, status = None, "UNKNOWN"
    own = [literal for literal in model or () if literal <= problem.variables]
    write_answer_for(sys.stdout.buffer, layout, status, own, problem.variables)
    sys.stdout.flush()
    return EXIT_STATUS[status]


if __name__ == "__main__":
    # Freeing the solver is no part of solving.
    os._exit(exit_status(main))
