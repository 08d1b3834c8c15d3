"""The work of one racer, in its child process. It reports ever better models, and returns whether it came to an end."""

import gc
import sys
from collections.abc import Callable
from typing import NamedTuple

from symbreak.base.child import silence
from symbreak.base.failures import cause_of_death
from symbreak.breaking.ranking import Ranking
from symbreak.formula.problem import Problem
from symbreak.native.problems import Cnf
from symbreak.solving.encoding import as_cnf
from symbreak.solving.oracle import Numbering, Oracle
from symbreak.steps import Ranked

#: The leader test goes on for turns of ever more conflicts, as long as it gives a clause for each so many.
_FIRST_LEADER_TURN = 5_000
_CONFLICTS_PER_CLAUSE = 1_000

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
    #: The group for the leader test.
    ranked: Ranked | None = None

    @property
    def name(self) -> str:
        """What messages call it."""
        if self.solver is None:
            return "ZAP" if self.kind == "zap" else self.kind
        if self.kind == "leaders":
            return f"{self.solver} with the leader test"
        return f"{self.solver} on the {'input' if self.kind == 'input' else 'broken formula'}"

    def run(self, problem: Problem, report: Report) -> bool:
        """Report ever better models, and return whether there is no better one."""
        silence()
        gc.disable()  # it would walk each batch of clauses, and nothing here makes cycles
        if self.solver is None:
            return _run_zap(problem.cnf, report)
        parts = as_cnf(problem, self.added)
        ranking = None if self.ranked is None else Ranking(*self.ranked, exact=False)
        if problem.costs is not None:
            from symbreak.solving.optimising import optimise

            return optimise(parts, problem.costs, problem.variables, self.solver, report, self.conflicts, ranking)
        numbering = Numbering(parts, () if self.ranked is None else self.ranked.order)
        oracle = Oracle(self.solver, numbering)
        satisfiable = oracle.satisfiable(self.conflicts) if ranking is None else _among_leaders(oracle, ranking)
        if satisfiable:
            report(numbering.outer(oracle.model(), problem.variables))
        return satisfiable is not None


def _among_leaders(oracle: Oracle, ranking: Ranking) -> bool | None:
    """Whether there is a model, or None once the test prunes too seldom to make up for a slower solver."""
    propagator = oracle.keep_to_leaders(ranking)
    conflicts, before = _FIRST_LEADER_TURN, 0
    while (answer := oracle.attempt((), conflicts)) is None:
        if (propagator.clauses - before) * _CONFLICTS_PER_CLAUSE < conflicts:
            break
        conflicts, before = 2 * conflicts, propagator.clauses
    return answer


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
