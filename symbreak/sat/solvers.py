"""Which solvers there are, what each can do, and which to prefer."""

from symbreak.errors import InputError
from symbreak.native.problems import greatest_row_sum
from symbreak.problem.problem import Problem

#: The first of each measures best, and the others add variety. An older PySAT lacks some.
_FOR_DECIDING = ("kissat404", "cadical300", "cadical195", "glucose42", "maplechrono")
_FOR_OPTIMISING = ("cadical195", "cadical300", "glucose42", "minisat22")
DEFAULT_SOLVER, DEFAULT_OPTIMISER = _FOR_DECIDING[0], _FOR_OPTIMISING[0]
#: The one solver of PySAT's whose propagators all supported versions have.
LEADER_SOLVER = "cadical195"
#: For short tries. Kissat and CaDiCaL can spend seconds on simplifying, which no budget of theirs counts.
TRY_SOLVER = "minisat22"
CP_SAT = "cp-sat"
#: The solvers that lack assumptions, cores or budgets of conflicts.
ONLY_DECIDE = ("kissat", "lingeling", "cryptominisat", "cadical103")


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
    if wanted.lower() in (CP_SAT, "cpsat", "ortools"):
        if not has_cp_sat():
            raise InputError(f"{CP_SAT} needs OR-Tools; install it with: pip install 'symbreak[cp-sat]'")
        return CP_SAT
    known = solver_names()
    for name, aliases in known.items():
        if wanted.lower() in aliases:
            return name
    raise InputError(f"no solver {wanted!r} is installed; choose from {', '.join([*known, CP_SAT])}")


def has_cp_sat() -> bool:
    """Whether the extra is installed."""
    from importlib.util import find_spec

    return find_spec("ortools") is not None


def fits_cp_sat(problem: Problem) -> bool:
    """Whether it can take the problem at all: every sum must be exact in a float."""
    return _heaviest(problem) < 2**53


def is_exact_in_cp_sat(problem: Problem) -> bool:
    """Whether its claims can be trusted. Its presolve adds up weights in 32 bits, and then gives false optima."""
    return _heaviest(problem) < 2**30


def _heaviest(problem: Problem) -> int:
    return max(greatest_row_sum(problem.sums), 0 if problem.costs is None else greatest_row_sum(problem.costs))


def ranked_solvers(first: str | None, optimise: bool) -> list[str]:
    """The solvers to use, the best first unless one is given. Raises InputError if that cannot optimise and has to."""
    known = solver_names()
    if first is not None and optimise and first.startswith(ONLY_DECIDE):
        able = [name for name in known if not name.startswith(ONLY_DECIDE)]
        raise InputError(f"{first} cannot optimise; for a problem with an objective, choose from {', '.join(able)}")
    others = [name for name in (_FOR_OPTIMISING if optimise else _FOR_DECIDING) if name in known and name != first]
    return others if first is None else [first, *others]
