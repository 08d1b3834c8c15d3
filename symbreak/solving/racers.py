"""The work of one racer, in its child process. It reports ever better models, and returns whether it came to an end."""

import gc
import sys
from collections.abc import Callable
from typing import NamedTuple

from symbreak.base.child import silence
from symbreak.base.failures import cause_of_death
from symbreak.formula.problem import Problem
from symbreak.native.problems import Cnf
from symbreak.solving.encoding import as_cnf
from symbreak.solving.oracle import Numbering, Oracle

Report = Callable[[list[int]], None]
#: `zapsolver` builds on this package, so ZAP runs as a command, found where this process would find it.
_ZAP = "import sys; sys.path[:] = {!r}; from zapsolver.__main__ import main; main()"


class Racer(NamedTuple):
    """A solver on a formula."""

    #: As `Answer.winner` and `Answer.solver`.
    kind: str
    solver: str | None = None
    #: The breaking clauses.
    added: Cnf = Cnf()
    #: The conflicts after which to give up.
    conflicts: int | None = None

    @property
    def name(self) -> str:
        """What messages call it."""
        if self.solver is None:
            return "ZAP" if self.kind == "zap" else self.kind
        return f"{self.solver} on the {'input' if self.kind == 'input' else 'broken formula'}"

    def run(self, problem: Problem, report: Report) -> bool:
        """Report ever better models, and return whether there is no better one."""
        silence()
        gc.disable()  # it would walk each batch of clauses, and nothing here makes cycles
        if self.solver is None:
            return _run_zap(problem.cnf, report)
        return _run_solver(problem, self.added, self.solver, self.conflicts, report)


def _run_solver(problem: Problem, added: Cnf, name: str, conflicts: int | None, report: Report) -> bool:
    parts = as_cnf(problem, added)
    if problem.costs is not None:
        from symbreak.solving.optimising import optimise

        return optimise(parts, problem.costs, problem.variables, name, report, conflicts)
    numbering = Numbering(parts)
    oracle = Oracle(name, numbering)
    if satisfiable := oracle.satisfiable(conflicts):
        report(numbering.outer(oracle.model(), problem.variables))
    return satisfiable is not None


def _run_zap(cnf: Cnf, report: Report) -> bool:
    import io
    import subprocess

    from symbreak.files.writing import write_dimacs

    text = io.BytesIO()
    write_dimacs(text, [cnf])
    command = [sys.executable, "-c", _ZAP.format(list(map(str, sys.path))), "solve", "-", "--quiet"]
    zap = subprocess.run(command, input=text.getbuffer(), capture_output=True, check=False)
    status, lines = zap.returncode, zap.stdout.splitlines()
    if (status, lines[:1]) == (10, [b"s SATISFIABLE"]):
        true = {int(word) for line in lines[1:] for word in line.split()[1:]}
        report([variable if variable in true else -variable for variable in range(1, cnf.variables + 1)])
    elif (status, lines) != (20, [b"s UNSATISFIABLE"]):
        said = zap.stderr.decode(errors="replace").strip().rpartition("\n")[2].removeprefix("error: ")
        raise RuntimeError(cause_of_death(-status) if status < 0 else said or f"exit status {status}")
    return True
