"""The work of one racer, in its child process. It reports models and bounds, and returns whether it came to an end."""

import gc
import sys
from collections.abc import Sequence
from typing import NamedTuple

from symbreak.base.child import silence
from symbreak.base.failures import cause_of_death
from symbreak.groups.leader_test import Ranking
from symbreak.native.problems import Cnf
from symbreak.problem.problem import Problem
from symbreak.problem.steps import Ranked, Restated
from symbreak.sat.encoding import along, as_cnf
from symbreak.sat.objective import Report
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.sat.solvers import CP_SAT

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
    #: The literals that had been fixed when that group was found.
    fixed: Sequence[int] = ()
    restated: Restated | None = None
    #: The lex-leader's, which encodings follow.
    order: Sequence[int] = ()
    #: A checked model to improve on. For the kind "start", the user's literals, which are to be made into a model.
    start: Sequence[int] | None = None
    #: No model has a better cost than this.
    bound: int | None = None

    @property
    def name(self) -> str:
        """What messages call it."""
        if self.solver is None:
            return "ZAP" if self.kind == "zap" else self.kind
        if self.kind in ("start", "cubes"):
            return f"the {self.kind}"
        if self.kind == "leaders":
            return f"{self.solver} with the leader test"
        return f"{self.solver} on the {'input' if self.kind == 'input' else 'broken formula'}"

    def run(self, problem: Problem, report: Report) -> bool:
        """Report ever better models, and return whether there is no better one."""
        silence()
        gc.disable()  # it would walk each batch of clauses, and nothing here makes cycles
        if self.solver is None:
            return _run_zap(problem.cnf, report)
        if self.restated is not None:
            from symbreak.search.restating import Translation

            way = Translation(problem, self.restated)
            racer = self._replace(restated=None, start=way.forth(self.start))
            return racer.run(way.problem, lambda news: report(way.back(news) if isinstance(news, list) else news))
        if self.solver == CP_SAT:
            from symbreak.search.strategies.cp_sat import run_cp_sat

            return run_cp_sat(problem, self.added, self.start, report)
        return _run_solver(along(problem, self.order), self, self.solver, report)


def _run_solver(problem: Problem, racer: Racer, name: str, report: Report) -> bool:
    ranking = None if racer.ranked is None else Ranking(racer.ranked.order, racer.ranked.generators, exact=False)
    if problem.costs is not None and racer.kind != "start":
        from symbreak.search.strategies.optimising import Optimiser

        optimiser = Optimiser(problem, problem.costs, racer.added, name, ranking, report)
        return optimiser.run(racer.start, racer.bound, racer.conflicts)
    if ranking is not None:
        from symbreak.search.strategies.leaders import decide_among_leaders

        answer = decide_among_leaders(problem, racer.added, racer.fixed, ranking, name)
    else:
        oracle = Oracle(name, numbering := Numbering(as_cnf(problem, racer.added), racer.start or ()))
        for literal in racer.start or ():
            oracle.add([numbering.inner(literal)])
        answer = oracle.satisfiable(racer.conflicts) and oracle.outer_model(problem.variables)
    if isinstance(answer, list):
        report(answer)
    return answer is not None and racer.kind != "start"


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
