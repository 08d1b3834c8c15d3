"""A PySAT solver as a program, with the arguments SOLVER FILE STATS. It answers as `zap solve --stats` does."""

import gc
import os
import sys
import time
from contextlib import suppress

from pysat.solvers import Solver

from symbreak.files.reading import read_dimacs
from symbreak.native.problems import Cnf
from symbreak.terminal.answer import EXIT_STATUS, write_answer
from symbreak.terminal.exits import exit_status

#: How many clauses exist as Python lists at once.
_BATCH = 10_000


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


def _answer(solver: Solver, path: str, stats: str) -> int:
    loaded = _load(solver, read_dimacs(path).cnf)
    start = time.perf_counter()
    satisfiable = loaded and solver.solve()
    fields = [f'"seconds": {{"solve": {time.perf_counter() - start:.6f}}}']
    with suppress(NotImplementedError):  # Kissat counts nothing
        fields += [f'"{name}": {count}' for name, count in solver.accum_stats().items()]
    with open(stats, "w") as out:
        out.write(f"{{{', '.join(fields)}}}")  # by hand, since importing json would be timed

    status = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}[satisfiable]
    write_answer(sys.stdout.buffer, status, map(str, [*(solver.get_model() or []), 0]) if satisfiable else ())
    sys.stdout.buffer.flush()
    return EXIT_STATUS[status]


if __name__ == "__main__":
    gc.disable()
    _solver = Solver(name=sys.argv[1])
    # Freeing the solver is no part of solving.
    os._exit(exit_status(lambda: _answer(_solver, *sys.argv[2:])))
