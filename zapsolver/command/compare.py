"""`zap compare`, from its files to its report and exit status."""

import os
from pathlib import Path

from symbreak.command.terminal.arguments import UsageError
from symbreak.command.terminal.exits import tell, warn_midway
from symbreak.command.terminal.progress import Progress
from symbreak.command.terminal.wording import counted, table
from symbreak.errors import InputError
from symbreak.files.paths import output_name
from symbreak.files.writing import atomic_output
from zapsolver.command.requests.compare import Request
from zapsolver.compare.limits import limit_fault
from zapsolver.compare.methods import parse_methods
from zapsolver.compare.results import Run, wrong_answers
from zapsolver.compare.runner import compare
from zapsolver.compare.store import Store
from zapsolver.compare.summary import summary

_BAR = 24
_MOST_CRASHES_SHOWN = 10


def _check_usage(request: Request) -> None:
    """Raise UsageError for values that no files could make right."""
    preprocessors, solvers = request.preprocessors(), request.solvers()
    if fault := limit_fault(request.time_limit, request.memory_limit or None, request.jobs):
        raise UsageError(fault[1], f"--{fault[0].replace('_', '-')}")
    if request.scheduler is not None and request.jobs != 1:
        raise UsageError("with --scheduler, the workers' threads decide how many runs go at once", "--jobs")
    if request.out in ("", "-"):
        raise UsageError("give a folder", "--out")
    try:
        methods = parse_methods(request.method_names(), preprocessors, solvers)
    except InputError as error:
        raise UsageError(str(error)) from None
    used = {step.name for method in methods for step in method.steps}
    if idle := [name for name in (*preprocessors, *solvers) if name not in used]:
        raise UsageError(f"no method uses the command {idle[0]}; add one that does", "--methods")


def run(request: Request) -> int:
    """Make the missing runs, write the report, print the scores, and return the exit status."""
    _check_usage(request)
    progress = Progress("zap", not request.quiet)
    counts: list[tuple[int, int]] = []

    def hear(done: int, total: int) -> None:
        counts.append((done, total))
        progress.update(f"[{'#' * (_BAR * done // total):.<{_BAR}}] {done:,} of {counted(total, 'run')}")

    try:
        with progress.shown():
            runs = compare(
                request.sources,
                request.method_names(),
                request.out,
                time_limit=request.time_limit,
                memory_limit=request.memory_limit or None,
                preprocessors=request.preprocessors(),
                solvers=request.solvers(),
                jobs=request.jobs,
                scheduler=request.scheduler,
                progress=hear,
                warn=warn_midway,
            )
            progress.update("writing the report")
            _write_report(runs, Path(request.out))
    except (SystemExit, KeyboardInterrupt):
        if counts and not request.quiet:
            tell("interrupted with {:,} of {:,} runs saved; the same command resumes".format(*counts[-1]))
        raise

    for warning in sorted({run.warning for run in runs if run.warning}):
        warn_midway(warning)
    _warn_of_crashes(runs)
    if not request.quiet:
        reused, total = counts[0]
        report = output_name(os.path.join(request.out, "report.html"))
        tell(table([("runs", f"{total - reused:,} made, {reused:,} reused"), ("report", report)]))
    wrong = wrong_answers(runs)
    try:
        with atomic_output("-") as out:
            out.write(f"{summary(runs)}\n".encode())
    finally:
        for line in wrong:
            tell(f"error: {line}")
    return 1 if wrong else 0


def _write_report(runs: list[Run], folder: Path) -> None:
    from zapsolver.compare.report import write_report

    with Store(folder).locked():
        write_report(runs, folder)


def _warn_of_crashes(runs: list[Run]) -> None:
    crashes = [run for run in runs if run.status == "CRASH"]
    for run in crashes[:_MOST_CRASHES_SHOWN]:
        warn_midway(f"{run.file}: {run.method} crashed: {run.message}")
    if more := len(crashes[_MOST_CRASHES_SHOWN:]):
        warn_midway(f"{counted(more, 'more run')} crashed; see results.csv")
