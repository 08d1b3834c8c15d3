"""`zap solve`, from its input file to its exit status."""

import math
from contextlib import suppress

from symbreak.base.clock import Clock
from symbreak.files.writing import atomic_output
from symbreak.formula.problem import Problem
from symbreak.frontend import Options
from symbreak.terminal.answer import EXIT_STATUS, STATUS, write_answer
from symbreak.terminal.exits import tell, warn
from symbreak.terminal.paths import check_writable
from symbreak.terminal.progress import Progress
from symbreak.terminal.wording import counted, seconds_spent, table
from zapsolver.command.alarm import GRACE, TimeIsUp, alarm
from zapsolver.command.requests.solve import Request
from zapsolver.command.stats import stats_json
from zapsolver.language.theory import Theory, ground_problem
from zapsolver.problem import Input, detection_options, read_problem
from zapsolver.solver.api import Solver
from zapsolver.solver.search import Statistics
from zapsolver.solver.settings import Settings

_Result = tuple[bool | None, list[int]]


def run(request: Request) -> int:
    """Solve, write the answer, and return the exit status that goes with it."""
    request.check_usage()
    if request.stats is not None:
        check_writable(request.stats)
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
        tell(_summary(attempt, status))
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
        self.generators: int | None = None
        self.revealed: dict[str, int] = {}
        self.statistics = Solver().accum_stats()

    def checked_answer(self) -> _Result:
        request = self._request
        with self._progress.shown(), self.clock.phase("read"):
            problem = self.problem = read_problem(request.source, constraints=True)
            options = detection_options(problem, request.use_generators)
        warn(problem.warnings, request.strict)
        with self._progress.shown():
            formula = problem.formula
            if isinstance(formula, Theory):
                with self.clock.phase("read"):
                    formula = ground_problem(formula) or formula
            answer, model = self._solve(formula) if isinstance(formula, Theory) else self._detect(formula, options)
            if answer:
                with self.clock.phase("check"):
                    problem.check(model)
        return answer, model

    def _solve(self, theory: Theory) -> _Result:
        solver = Solver(settings=self._request.settings())
        with self.clock.phase("groups"):
            for clause in theory.clauses:
                solver.add_clause(clause.literals, clause.group)
        with self.clock.phase("solve"):
            answer = solver.solve(progress=self._hear)
        self.statistics = solver.accum_stats()
        return answer, solver.get_model() or []

    def _detect(self, problem: Problem, options: Options) -> _Result:
        from zapsolver.solver.dimacs import AugmentedFormula

        if math.isfinite(self._request.seconds()):
            options = options._replace(time_limit=self._deadline.remaining() / 2)
        formula = AugmentedFormula(problem, options, self.clock)
        self.generators, self.revealed = len(formula.generators()), formula.revealed
        answer, model, self.statistics = formula.solve(self._request.settings(), math.inf, self._hear)
        return answer, [literal for literal in model if abs(literal) <= problem.variables]

    def _hear(self, statistics: Statistics) -> bool:
        self.statistics = statistics
        self._progress.update(_effort(statistics))
        return self._deadline.expired()


def _effort(statistics: Statistics) -> str:
    nouns = {"decisions": "decision", "conflicts": "conflict", "transporter_nodes": "transporter node"}
    return ", ".join(counted(statistics[key], noun) for key, noun in nouns.items())


def _summary(attempt: _Attempt, status: str) -> str:
    rows = [("input", attempt.problem.size())] if attempt.problem else []
    if attempt.revealed:
        from symbreak.frontend import findings

        rows.append(("revealed", ", ".join(findings.in_words(attempt.revealed, 2))))
    if attempt.generators is not None:
        clauses = counted(attempt.statistics["augmented_clauses"], "augmented clause")
        rows.append(("symmetry", f"{counted(attempt.generators, 'generator')}, {clauses}"))
    rows.append(("search", _effort(attempt.statistics)))
    if status == "UNKNOWN" or attempt.clock.cut_short:
        rows.append(("time limit", "reached" if status == "UNKNOWN" else "cut the search for symmetries short"))
    return table([*rows, ("answer", status.lower()), ("seconds", seconds_spent(attempt.clock))])


def _stats_json(attempt: _Attempt, settings: Settings, status: str) -> bytes:
    own = {"generators": attempt.generators, "settings": settings._asdict(), "answer": status, **attempt.statistics}
    own["revealed"] = attempt.revealed
    own["time_limit_reached"] = status == "UNKNOWN" or attempt.clock.cut_short
    return stats_json(attempt.problem, attempt.clock, own)
