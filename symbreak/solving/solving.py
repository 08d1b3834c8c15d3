"""Solving with PySAT. The solver runs in a child process, since CaDiCaL and Kissat cannot be interrupted."""

import os
from collections.abc import Callable
from typing import Literal, NamedTuple

from symbreak.errors import InputError
from symbreak.formula.problem import Problem
from symbreak.native.problems import Cnf
from symbreak.results import Breaking

DEFAULT_SOLVER = "cadical195"
#: The solvers that lack assumptions, cores or budgets of conflicts.
_ONLY_DECIDE = ("kissat", "lingeling", "cryptominisat", "cadical103")
_Report = Callable[[list[int]], None]


class Answer(NamedTuple):
    """What a solver found."""

    #: With an objective, SATISFIABLE means that the time ran out before the model was proved best.
    status: Literal["SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN"]
    #: If there is a model, a literal for at least every variable that matters. Any other is false.
    model: list[int]
    #: The model's cost in the input's own terms, if there is an objective.
    cost: int | None = None


def solver_names() -> dict[str, tuple[str, ...]]:
    """The solvers that PySAT can run here, each with all the names that it accepts for it."""
    from importlib.util import find_spec

    from pysat.solvers import SolverNames

    return {
        name if name in aliases else aliases[-1]: aliases
        for name, aliases in vars(SolverNames).items()
        if not name.startswith("_") and (name != "cryptosat" or find_spec("pycryptosat"))
    }


def check_solver(wanted: str) -> str:
    """The full name of a solver."""
    known = solver_names()
    for name, aliases in known.items():
        if wanted.lower() in aliases:
            return name
    raise InputError(f"no solver {wanted!r} is installed; choose from {', '.join(known)}")


def solve(
    problem: Problem, breaking: Breaking, solver: str, seconds: float, on_cost: Callable[[int], None] = lambda _: None
) -> Answer:
    """Solve the problem with its breaking clauses. A model has none of the new variables, and has been checked.

    `on_cost` hears the cost of each better model. Raises InputError if the solver cannot optimise and has to.
    """
    from symbreak.base.child import in_child

    if problem.costs is not None and solver.startswith(_ONLY_DECIDE):
        able = [name for name in solver_names() if not name.startswith(_ONLY_DECIDE)]
        raise InputError(f"{solver} cannot optimise; for a problem with an objective, choose from {', '.join(able)}")
    if breaking.refuted:
        return Answer("UNSATISFIABLE", [])
    best = Answer("UNKNOWN", [])

    def hear(model: list[int]) -> None:
        nonlocal best
        _check(problem, model, solver)
        best = Answer("SATISFIABLE", model, None if problem.costs is None else problem.costs.value(model))
        if best.cost is not None:
            on_cost(best.cost)

    def work(report: _Report) -> bool:
        silence = os.open(os.devnull, os.O_WRONLY)
        for descriptor in (1, 2):
            os.dup2(silence, descriptor)
        try:
            _run_solver(problem, breaking.added, solver, report)
            return True
        except InputError:
            raise
        except MemoryError:
            cause = "out of memory"
        except Exception as error:
            cause = " ".join(str(error).split()) or type(error).__name__
        raise ChildProcessError(f"{solver} ended without an answer: {cause}")

    if not in_child(work, seconds, hear, name=solver, interval=0):
        return best
    if best.status == "UNKNOWN":
        return Answer("UNSATISFIABLE", [])
    return best if problem.costs is None else best._replace(status="OPTIMUM FOUND")


def _check(problem: Problem, model: list[int], solver: str) -> None:
    for kind, index in (
        ("clause", problem.cnf.first_falsified(model)),
        ("linear constraint", problem.sums.first_falsified(model)),
        ("parity constraint", problem.parities.first_even(model)),
    ):
        if index is not None:
            raise ChildProcessError(f"the model from {solver} falsifies {kind} {index + 1}; try another --solver")


def _run_solver(problem: Problem, added: Cnf, name: str, report: _Report) -> None:
    """Report ever better models, and return when there is no better one."""
    from symbreak.solving.encoding import as_cnf
    from symbreak.solving.oracle import Numbering, Oracle

    parts = as_cnf(problem, added)
    if problem.costs is not None:
        from symbreak.solving.optimising import optimise

        optimise(parts, problem.costs, problem.variables, name, report)
        return
    numbering = Numbering(parts)
    oracle = Oracle(name, numbering)
    if oracle.satisfiable():
        report(numbering.outer(oracle.model(), problem.variables))
