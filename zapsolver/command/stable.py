"""`zap stable`, from its input file to its exit status."""

from contextlib import suppress

from symbreak.base.clock import Clock
from symbreak.command.terminal.answer import EXIT_STATUS, STATUS, write_answer
from symbreak.command.terminal.exits import tell, warn
from symbreak.command.terminal.paths import check_writable
from symbreak.command.terminal.progress import Progress
from symbreak.command.terminal.wording import counted, seconds_spent, table
from symbreak.files.paths import output_name
from symbreak.files.writing import atomic_output
from zapsolver.command.alarm import GRACE, TimeIsUp, alarm
from zapsolver.command.requests.stable import Request
from zapsolver.command.stats import stats_json
from zapsolver.problem import Input, naming, read_problem
from zapsolver.stable.checker.reading import CertificateError, bounded
from zapsolver.stable.search import Search, StableResult


def run(request: Request) -> int:
    """Search, write the answer and its certificate, and return the exit status."""
    request.check_usage()
    for path in (request.certificate, request.stats):
        if path is not None:
            check_writable(path)
    attempt = _Attempt(request)
    with suppress(TimeIsUp), alarm(request.seconds() + GRACE):
        attempt.decide()
    problem, result = attempt.problem, attempt.result
    status = STATUS[result.satisfiable]
    with attempt.clock.phase("write"):
        # The certificate comes first, so that whoever sees the answer finds it in place.
        if request.certificate is not None and result.certificate is not None:
            text = result.certificate.encode()
            try:
                next(bounded([text]))
            except CertificateError as error:
                warn([f"the certificate has more than zap check reads: {error}"], request.strict)
            with atomic_output(request.certificate) as out:
                out.write(text)
        with atomic_output("-") as out:
            if problem:
                problem.write_answer(out, status, result.model or [])
            else:
                write_answer(out, status)
    if request.stats is not None:
        with atomic_output(request.stats) as out:
            out.write(_stats_json(attempt))
    if not request.quiet:
        tell(_summary(attempt, request))
    return EXIT_STATUS[status]


class _Attempt:
    """The work that the time limit covers. Its attributes say how far it came."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._progress = Progress("zap", not request.quiet, [request.source])
        self.clock = Clock(self._progress.update)
        self.clock.limit(request.seconds())
        self.search = Search(request.clusters, request.cubes(), request.max_clusters, request.certificate is not None)
        self.problem: Input | None = None
        self.result = StableResult(None, 0, limit="time")

    def decide(self) -> None:
        request, clock = self._request, self.clock
        with self._progress.shown(), clock.phase("read"):
            problem = self.problem = read_problem(request.source)
            cnf = problem.cnf()
        warn(problem.warnings, request.strict)
        with self._progress.shown():
            with clock.phase("search"), naming(problem.name):
                result = self.search.run_within(clock.remaining(), cnf, self._hear)
            if result.model is not None:
                with clock.phase("check"):
                    problem.check(result.model)
        self.result = result

    def _hear(self, clusters: int) -> None:
        self.result = self.result._replace(clusters=clusters)
        self._progress.update(counted(clusters, "cluster"))


def _summary(attempt: _Attempt, request: Request) -> str:
    result = attempt.result
    rows = [("input", attempt.problem.size())] if attempt.problem else []
    rows.append(("clusters", counted(result.clusters, request.clusters.removesuffix("s"))))
    if result.limit:
        rows.append(("limit", "--time-limit reached" if result.limit == "time" else "--max-clusters reached"))
    if request.certificate is not None:
        rows.append(("certificate", output_name(request.certificate) if result.certificate else "not written"))
    return table([*rows, ("answer", STATUS[result.satisfiable].lower()), ("seconds", seconds_spent(attempt.clock))])


def _stats_json(attempt: _Attempt) -> bytes:
    search, result = attempt.search, attempt.result
    own = {
        "kind": search.kind,
        "settings": search.cubes._asdict() if search.kind == "cubes" else {},
        "answer": STATUS[result.satisfiable],
        "clusters": result.clusters,
        "cluster_limit_reached": result.limit == "clusters",
        "time_limit_reached": result.limit == "time",
    }
    return stats_json(attempt.problem, attempt.clock, own)
