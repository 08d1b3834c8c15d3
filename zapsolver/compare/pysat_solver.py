"""A PySAT solver as a program, with the arguments SOLVER FILE STATS DEADLINE. It answers as `zap solve --stats` does.

Constraints and costs are solved as `symbreak --solve` does, without breaking. DEADLINE is in seconds since the epoch.
"""

import gc
import math
import os
import signal
import sys
import time
from collections.abc import Mapping
from contextlib import suppress

from pysat.solvers import Solver

from symbreak.command.terminal.answer import EXIT_STATUS, STATUS, write_answer_for
from symbreak.command.terminal.exits import exit_status, tell
from symbreak.errors import InputError
from symbreak.files.reading import ProblemFile, read_problem
from symbreak.native.problems import Cnf

#: How many clauses exist as Python lists at once.
_BATCH = 10_000
#: Seconds before the deadline at which optimising stops, to print the best model.
_MARGIN = 0.1


def _load(solver: Solver, cnf: Cnf) -> bool:
    """Add the clauses, unless one is empty: not every solver takes that."""
    add = solver.solver.add_clause  # the back end's own method, which saves a call for each clause
    for start in range(0, len(cnf), _BATCH):
        clauses = cnf.clauses(start, min(start + _BATCH, len(cnf)))
        if not all(clauses):
            return False
        for clause in clauses:
            add(clause)
    return True


def _save(stats: str, start: float, counts: Mapping[str, int]) -> None:
    fields = [f'"seconds": {{"solve": {time.perf_counter() - start:.6f}}}']
    fields += [f'"{name}": {count}' for name, count in counts.items()]
    with open(stats, "w") as out:
        out.write(f"{{{', '.join(fields)}}}")  # by hand, since importing json would be timed


def _say(file: ProblemFile, status: str, model: list[int]) -> int:
    write_answer_for(sys.stdout.buffer, file.layout, status, model, file.problem.variables)
    sys.stdout.buffer.flush()
    return EXIT_STATUS[status]


def _decide(solver: Solver, file: ProblemFile, stats: str) -> int:
    loaded = _load(solver, file.problem.cnf)
    start = time.perf_counter()
    satisfiable = loaded and solver.solve()
    counts = {}
    with suppress(NotImplementedError):  # Kissat counts nothing
        counts = solver.accum_stats()
    _save(stats, start, counts)
    return _say(file, STATUS[satisfiable], (satisfiable and solver.get_model()) or [])


def _solve(name: str, file: ProblemFile, stats: str, deadline: float) -> int:
    from symbreak.frontend import solve_alone

    problem = file.problem
    start = time.perf_counter()
    seconds = math.inf if problem.costs is None else max(0.0, deadline - _MARGIN - time.time())
    try:
        answer = solve_alone(problem, name, seconds, lambda cost: print(f"o {cost}", flush=True))
    except InputError as error:
        tell(str(error))
        print("s UNSUPPORTED", flush=True)
        return 0
    _save(stats, start, {})
    status = _say(file, answer.status, answer.model)
    if problem.costs is not None and answer.status in ("SATISFIABLE", "UNKNOWN"):
        signal.pause()  # to be stopped at the deadline, and counted as any other run that is out of time
    return status


def _answer(name: str, path: str, stats: str, deadline: str) -> int:
    file = read_problem(path)
    if not file.problem.is_cnf():
        gc.enable()
        return _solve(name, file, stats, float(deadline))
    _solvers.append(Solver(name=name))
    return _decide(_solvers[0], file, stats)


if __name__ == "__main__":
    gc.disable()
    # Freeing the solver is no part of solving.
    _solvers: list[Solver] = []
    os._exit(exit_status(lambda: _answer(*sys.argv[1:])))
