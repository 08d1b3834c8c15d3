"""ZAP as a strategy. `zapsolver` builds on this package, so it runs as a command."""

import io
import subprocess
import sys

from symbreak.base.failures import cause_of_death
from symbreak.files.writing import write_dimacs
from symbreak.search.strategies.stepwise import ended
from symbreak.search.work import Batch, Job, Reply, Report, Result

#: The command finds the package where this process would find it.
_ZAP = "import sys; sys.path[:] = {!r}; from zapsolver.__main__ import main; main()"


class Zap:
    """For a problem that has only clauses."""

    def __init__(self, job: Job) -> None:
        self._cnf = job.problem.cnf

    def search(self, batch: Batch, report: Report) -> Reply:
        """Solve to the end."""
        text = io.BytesIO()
        write_dimacs(text, [self._cnf])
        command = [sys.executable, "-c", _ZAP.format(list(map(str, sys.path))), "solve", "-", "--quiet"]
        zap = subprocess.run(command, input=text.getbuffer(), capture_output=True, check=False)
        status, lines = zap.returncode, zap.stdout.splitlines()
        if (status, lines[:1]) == (10, [b"s SATISFIABLE"]):
            true = {int(word) for line in lines[1:] for word in line.split()[1:]}
            report(Result(model=[v if v in true else -v for v in range(1, self._cnf.variables + 1)]))
        elif (status, lines) != (20, [b"s UNSATISFIABLE"]):
            said = zap.stderr.decode(errors="replace").strip().rpartition("\n")[2].removeprefix("error: ")
            raise RuntimeError(cause_of_death(-status) if status < 0 else said or f"exit status {status}")
        return ended(True)
