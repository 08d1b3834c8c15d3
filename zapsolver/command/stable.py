"""`zap stable`, from its input file to its exit status."""

import math
from contextlib import suppress
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.files.names import output_name
from symbreak.files.writing import atomic_output
from symbreak.native.problems import MAX_VARIABLE
from symbreak.terminal.answer import EXIT_STATUS, STATUS, write_answer
from symbreak.terminal.arguments import UsageError
from symbreak.terminal.exits import tell, warn
from symbreak.terminal.paths import check_writable
from symbreak.terminal.progress import Progress
from symbreak.terminal.wording import counted, seconds_spent, table
from zapsolver.command.alarm import GRACE, TimeIsUp, alarm
from zapsolver.command.problem import Problem, naming, read_problem
from zapsolver.command.stats import stats_json
from zapsolver.stable.checker.reading import MAX_BYTES
from zapsolver.stable.search import Search, StableResult
from zapsolver.stable.settings import CUBE_DEFAULTS, CubeSettings, Kind

_IMPROVEMENTS = ("merging", "bounded-coverage", "keeping")


class Request(NamedTuple):
    """The command line, parsed. A path of '-' is standard input."""

    source: str
    search: Search
    time_limit: float = math.inf
    certificate: str | None = None
    stats: str | None = None
    strict: bool = False
    quiet: bool = False


def parse_search(kind: Kind, cubes: CubeSettings, without: list[str], max_clusters: int, *, certify: bool) -> Search:
    """The search that the options ask for. Raises UsageError."""
    counts = {"max-clusters": (max_clusters, 1), "conflicts": (cubes.conflicts, 1), "branchings": (cubes.branchings, 0)}
    for option, (count, least) in counts.items():
        if not least <= count <= MAX_VARIABLE:
            raise UsageError(f"give a number from {least} to {MAX_VARIABLE:,}", f"--{option}")
    off = [word.strip() for word in ",".join(without).split(",")] if without else []
    if unknown := [word for word in off if word not in _IMPROVEMENTS]:
        raise UsageError(f"{unknown[0]!r} is not one of {', '.join(_IMPROVEMENTS)}", "--without")
    merging, bounded_coverage, keeping = (word not in off for word in _IMPROVEMENTS)
    cubes = cubes._replace(merging=merging, bounded_coverage=bounded_coverage, keeping=keeping)
    if kind != "cubes" and cubes != CUBE_DEFAULTS:
        raise UsageError("--start, --undecided, --conflicts, --branchings and --without need --clusters cubes")
    return Search(kind, cubes, max_clusters, certify)


def run(request: Request) -> int:
    """Search, write the answer and its certificate, and return the exit status."""
    for path in (request.certificate, request.stats):
        if path is not None:
            check_writable(path)
    attempt = _Attempt(request)
    with suppress(TimeIsUp), alarm(request.time_limit + GRACE):
        attempt.decide()
    problem, result = attempt.problem, attempt.result
    status = STATUS[result.satisfiable]
    with attempt.clock.phase("write"):
        # The certificate comes first, so that whoever sees the answer finds it in place.
        if request.certificate is not None and result.certificate is not None:
            if len(result.certificate) > MAX_BYTES:
                warn([f"the certificate has more than the {MAX_BYTES:,} bytes that zap check reads"], request.strict)
            with atomic_output(request.certificate) as out:
                out.write(result.certificate.encode())
        with atomic_output("-") as out:
            write_answer(out, status, problem.values(result.model or []) if problem else ())
    if request.stats is not None:
        with atomic_output(request.stats) as out:
            out.write(_stats_json(attempt, request.search))
    if not request.quiet:
        tell(_summary(attempt, request))
    return EXIT_STATUS[status]


class _Attempt:
    """The work that the time limit covers. Its attributes say how far it came."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._progress = Progress("zap", not request.quiet, [request.source])
        self.clock = Clock(self._progress.update)
        self.clock.limit(request.time_limit)
        self.problem: Problem | None = None
        self.result = StableResult(None, 0, limit="time")

    def decide(self) -> None:
        request, clock = self._request, self.clock
        with self._progress.shown(), clock.phase("read"):
            problem = self.problem = read_problem(request.source)
            cnf = problem.cnf()
        warn(problem.warnings, request.strict)
        with self._progress.shown():
            with clock.phase("search"), naming(problem.name):
                result = request.search.run_within(clock.remaining(), cnf, self._hear)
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
    rows.append(("clusters", counted(result.clusters, request.search.kind.removesuffix("s"))))
    if result.limit:
        rows.append(("limit", "--time-limit reached" if result.limit == "time" else "--max-clusters reached"))
    if request.certificate is not None:
        rows.append(("certificate", output_name(request.certificate) if result.certificate else "not written"))
    return table([*rows, ("answer", STATUS[result.satisfiable].lower()), ("seconds", seconds_spent(attempt.clock))])


def _stats_json(attempt: _Attempt, search: Search) -> bytes:
    result = attempt.result
    own = {
        "kind": search.kind,
        "settings": search.cubes._asdict() if search.kind == "cubes" else {},
        "answer": STATUS[result.satisfiable],
        "clusters": result.clusters,
        "cluster_limit_reached": result.limit == "clusters",
        "time_limit_reached": result.limit == "time",
    }
    return stats_json(attempt.problem, attempt.clock, own)
