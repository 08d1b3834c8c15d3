"""One method on one formula, from its text to a checked result. This is what a worker does."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from symbreak.errors import InputError
from zapsolver.compare.attempt import Attempt
from zapsolver.compare.formats import FORMATS, sample
from zapsolver.compare.methods import Method, obstacle
from zapsolver.compare.results import Run
from zapsolver.compare.workspace import open_workspace


class Job(NamedTuple):
    """A run to make. It names no path, so any machine can make it."""

    #: The record so far: the file, the method and the limits.
    blank: Run
    method: Method
    #: That of the formula's text: a key of `FORMATS`.
    format: str


def perform(job: Job, text: bytes, unwanted: Callable[[], bool]) -> Run:
    """Make the run. Whatever the method does is a result; an exception is a fault of the machine."""
    if reason := obstacle([job.method]):
        raise InputError(reason)
    with open_workspace(unwanted) as workspace:
        attempt = Attempt(job.blank, job.method, job.format, text, workspace)
        run = attempt.finish()
    is_suspect = run.status in ("CRASH", "BAD-MODEL", "UNSAT") and not attempt.optimised
    if is_suspect and _lacks_format(job, text, unwanted):
        cause = f"it solves a sample in DIMACS, but not one in {FORMATS[job.format].title}"
        return replace(run, status="UNSUPPORTED", message=f"{cause}: {run.message}" if run.message else cause)
    return run


def _lacks_format(job: Job, text: bytes, unwanted: Callable[[], bool]) -> bool:
    """Whether an outside command cannot take the format. Few say so: most end as if they had crashed, or misread it."""
    if job.format in ("cnf", "zap") or all(step.module for step in job.method.steps):
        return False

    def solves(format: str, blank: Run) -> bool:
        with open_workspace(unwanted) as workspace:
            trial = sample(format, text, blank.objective is not None)
            return Attempt(blank, job.method, format, trial, workspace).finish().status in (
                "SAT",
                "OPTIMUM",
                "FEASIBLE",
            )

    return not solves(job.format, job.blank) and solves("cnf", replace(job.blank, objective=None))
