"""Solving with PySAT. The solver runs in a child process, since CaDiCaL and Kissat cannot be interrupted."""

import os
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from symbreak.errors import InputError
from symbreak.native.problems import Cnf
from symbreak.results import Breaking

DEFAULT_SOLVER = "cadical195"
#: How many clauses exist as Python lists at once.
_BATCH = 10_000


class Answer(NamedTuple):
    """What a solver found."""

    status: Literal["SATISFIABLE", "UNSATISFIABLE", "UNKNOWN"]
    #: For a satisfiable formula, a literal for at least every variable that occurs in it.
    model: list[int]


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


def solve(cnf: Cnf, breaking: Breaking, solver: str, seconds: float) -> Answer:
    """Solve the formula with its breaking clauses. A model has none of the new variables, and has been checked."""
    if breaking.refuted:
        return Answer("UNSATISFIABLE", [])
    answer = _solve_in_child([cnf, breaking.added], solver, seconds)
    model = [literal for literal in answer.model if abs(literal) <= cnf.variables]
    if answer.status == "SATISFIABLE" and (index := cnf.first_falsified(model)) is not None:
        raise ChildProcessError(f"the model from {solver} falsifies clause {index + 1}; try another --solver")
    return Answer(answer.status, model)


def _solve_in_child(parts: Sequence[Cnf], solver: str, seconds: float) -> Answer:
    from symbreak.base.child import in_child

    def work(_: object) -> Answer:
        silence = os.open(os.devnull, os.O_WRONLY)
        for descriptor in (1, 2):
            os.dup2(silence, descriptor)
        try:
            return _run_solver(parts, solver)
        except MemoryError:
            cause = "out of memory"
        except Exception as error:
            cause = " ".join(str(error).split()) or type(error).__name__
        raise ChildProcessError(f"{solver} ended without an answer: {cause}")

    return in_child(work, seconds, name=solver) or Answer("UNKNOWN", [])


def _run_solver(parts: Sequence[Cnf], name: str) -> Answer:
    from pysat.solvers import Solver

    if not any(map(len, parts)):  # MapleSAT crashes on the empty formula
        return Answer("SATISFIABLE", [])
    # A solver's memory follows the highest variable number, so close the gaps if there are many.
    highest = max(part.variables for part in parts)
    variables: Sequence[int] = range(1, highest + 1)
    clauses = _clauses(parts)
    if 2 * highest > sum(part.literal_count for part in parts):
        variables = sorted({abs(literal) for clause in _clauses(parts) for literal in clause})
        packed = {sign * old: sign * new for new, old in enumerate(variables, start=1) for sign in (1, -1)}
        clauses = ([packed[literal] for literal in clause] for clause in clauses)
    with Solver(name=name) as solver:
        for clause in clauses:
            if not clause:
                return Answer("UNSATISFIABLE", [])
            solver.add_clause(clause)
        satisfiable = solver.solve()
        if not satisfiable:
            return Answer("UNKNOWN" if satisfiable is None else "UNSATISFIABLE", [])
        true = set(solver.get_model())
    return Answer("SATISFIABLE", [old if new in true else -old for new, old in enumerate(variables, start=1)])


def _clauses(parts: Sequence[Cnf]) -> Iterator[list[int]]:
    for part in parts:
        for start in range(0, len(part), _BATCH):
            yield from part.clauses(start, min(start + _BATCH, len(part)))
