"""`zap solve`, from its input file to its exit status."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING

from symbreak.base.clock import Clock
from symbreak.command.terminal.answer import EXIT_STATUS, STATUS, write_answer
from symbreak.command.terminal.exits import tell, warn
from symbreak.command.terminal.paths import check_writable
from symbreak.command.terminal.progress import Progress
from symbreak.command.terminal.wording import counted, seconds_spent, table
from symbreak.files.writing import atomic_output
from symbreak.frontend import Options
from symbreak.problem.problem import Problem
from zapsolver.command.alarm import GRACE, TimeIsUp, alarm
from zapsolver.command.requests.solve import Request
from zapsolver.command.stats import stats_json
from zapsolver.groups.group import unwrap
from zapsolver.language.theory import Theory, ground_problem
from zapsolver.native import zap as native
from zapsolver.problem import Input, detection_options, naming, read_problem
from zapsolver.solver.refuting import write_refutation
from zapsolver.solver.scheduler import Scheduler
from zapsolver.solver.search import Entry, Statistics
from zapsolver.solver.settings import Settings

if TYPE_CHECKING:
    from zapsolver.solver.dimacs import AugmentedFormula


def run(request: Request) -> int:
    """Solve, write the answer, and return the exit status that goes with it."""
    request.check_usage()
    for path in request.stats, request.proof:
        if path is not None:
            check_writable(path)
    attempt = _Attempt(request)
    answer: bool | None = None
    model: list[int] = []
    with suppress(TimeIsUp), alarm(request.seconds() + GRACE):
        answer, model = attempt.checked_answer()
    status = STATUS[answer]
    with attempt.clock.phase("write"), atomic_output("-") as out:
        if attempt.problem and answer:
            attempt.problem.write_answer(out, status, model)
        else:
            write_answer(out, status)
    if request.stats is not None:
        with atomic_output(request.stats) as out:
            out.write(_stats_json(attempt, request.settings(), status))
    if not request.quiet:
        tell(_summary(attempt, request, status))
    return EXIT_STATUS[status]


class _Attempt:
    """The work that the time limit covers. Its attributes say how far it came."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._progress = Progress("zap", not request.quiet, [request.source, request.use_generators])
        self._deadline = Clock()
        self._deadline.limit(request.seconds())
        self.clock = Clock(self._progress.update)
        self.problem: Input | None = None
        #: What the front end made of the input, if it ran.
        self.formula: AugmentedFormula | None = None
        self._proof = None if request.proof is None else native.Proof()
        self.scheduler = Scheduler(request.settings(), self._proof)

    def checked_answer(self) -> tuple[bool | None, list[int]]:
        request = self._request
        with self._progress.shown(), self.clock.phase("read"):
            problem = self.problem = read_problem(request.source, constraints=True)
            options = detection_options(problem, request.use_generators)
        warn(problem.warnings, request.strict)
        with self._progress.shown():
            with naming(problem.name):
                self._load(problem.formula, options)
            with self.clock.phase("solve"):
                answer = self.scheduler.solve([], self._should_stop)
            model = self._model(problem) if answer else []
            if answer is False and self._proof and request.proof is not None:
                with self.clock.phase("proof"), atomic_output(request.proof) as out:
                    write_refutation(out.write, self._proof, self.formula)
        return answer, model

    def _load(self, formula: Theory | Problem, options: Options) -> None:
        if isinstance(formula, Theory):
            with self.clock.phase("read"):
                formula = ground_problem(formula) or formula
        if isinstance(formula, Theory):
            with self.clock.phase("groups"):
                self.scheduler.add(Entry(c.literals, unwrap(c.group), unwrap(c.group)) for c in formula.clauses)
            return
        from zapsolver.solver.dimacs import AugmentedFormula

        if math.isfinite(self._request.seconds()):
            options = options._replace(time_limit=self._deadline.remaining() / 2)
        self.formula = AugmentedFormula(formula, options, self.clock, self._request.settings(), self._proof is not None)
        with self.clock.phase("groups"):
            self.scheduler.add_reading(self.formula.reading())

    def _model(self, problem: Input) -> list[int]:
        """In the input's numbers, without the auxiliaries of heavy sums, and checked."""
        model = self.scheduler.model
        if self.formula:
            model = [x for x in self.formula.in_dimacs(model) if abs(x) <= problem.formula.variables]
        with self.clock.phase("check"):
            problem.check(model)
        return model

    def _should_stop(self) -> bool:
        self._progress.update(_effort(self.scheduler.statistics()))
        return self._deadline.expired()


def _effort(statistics: Statistics) -> str:
    nouns = {"decisions": "decision", "conflicts": "conflict", "transporter_nodes": "transporter node"}
    return ", ".join(counted(statistics[key], noun) for key, noun in nouns.items())


def _summary(attempt: _Attempt, request: Request, status: str) -> str:
    formula, statistics = attempt.formula, attempt.scheduler.statistics()
    rows = [("input", attempt.problem.size())] if attempt.problem else []
    if formula and formula.revealed:
        from symbreak.frontend import findings

        rows.append(("revealed", ", ".join(findings.in_words(formula.revealed, 2))))
    if formula:
        clauses = counted(statistics["augmented_clauses"], "augmented clause")
        rows.append(("symmetry", f"{counted(len(formula.generators()), 'generator')}, {clauses}"))
    rows.append(("search", _effort(statistics)))
    if request.proof is not None:
        rows.append(("proof", "written" if status == "UNSATISFIABLE" else "none, since nothing was refuted"))
    if formula and formula.left_out:
        rows.append(("left out", f"{formula.left_out}, which a proof cannot certify"))
    if status == "UNKNOWN" or attempt.clock.cut_short:
        rows.append(("time limit", "reached" if status == "UNKNOWN" else "cut the search for symmetries short"))
    return table([*rows, ("answer", status.lower()), ("seconds", seconds_spent(attempt.clock))])


def _stats_json(attempt: _Attempt, settings: Settings, status: str) -> bytes:
    formula = attempt.formula
    own = {
        "generators": len(formula.generators()) if formula else None,
        "settings": settings._asdict(),
        "answer": status,
        **attempt.scheduler.statistics(),
        "revealed": formula.revealed if formula else {},
    }
    own["time_limit_reached"] = status == "UNKNOWN" or attempt.clock.cut_short
    return stats_json(attempt.problem, attempt.clock, own)
