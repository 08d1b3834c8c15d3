"""One method on one formula, from its text to a checked result. This is what a worker does."""

import json
import math
import os
import signal
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from symbreak.errors import InputError
from symbreak.files.reading import read_dimacs
from symbreak.terminal.answer import EXIT_STATUS
from zapsolver.compare.answers import model_fault, read_claim
from zapsolver.compare.methods import Method, Step, obstacle
from zapsolver.compare.results import Run, Status
from zapsolver.compare.workspace import Workspace, open_workspace
from zapsolver.problem import read_problem

_STATUS: dict[str, Status] = {"SATISFIABLE": "SAT", "UNSATISFIABLE": "UNSAT", "UNKNOWN": "UNKNOWN"}
#: How many bytes at the end of standard error are searched for a message, and its most characters.
_TAIL = 4096
_LONGEST_MESSAGE = 200


class Job(NamedTuple):
    """A run to make. It names no path, so any machine can make it."""

    #: The record so far: the file, the method and the limits.
    blank: Run
    method: Method
    #: Whether the formula's text is in the ZAP language, and not in DIMACS.
    is_zap: bool


class _UnansweredError(Exception):
    def __init__(self, status: Status, message: str = "") -> None:
        self.status = status
        self.message = message


def perform(job: Job, text: bytes, unwanted: Callable[[], bool]) -> Run:
    """Make the run. Whatever the method does is a result; an exception is a fault of the machine."""
    if reason := obstacle([job.method]):
        raise InputError(reason)
    with open_workspace(unwanted) as workspace:
        source = workspace.folder / ("input.zap" if job.is_zap else "input.cnf")
        source.write_bytes(text)
        attempt = _Attempt(job, workspace)
        try:
            status, message = attempt.decide(source, text)
        except _UnansweredError as failure:
            status, message = failure.status, failure.message
        return replace(attempt.run, status=status, message=message)


class _Attempt:
    """The steps of a method. `run` has what they have cost so far."""

    def __init__(self, job: Job, workspace: Workspace) -> None:
        self._method = job.method
        self._workspace = workspace
        self._stats = workspace.folder / "stats.json"
        self.run = job.blank

    def decide(self, source: Path, text: bytes) -> tuple[Status, str]:
        preprocessor, solver = self._method.preprocessor, self._method.solver
        formula = self._preprocess(preprocessor, source) if preprocessor else source
        answer = source.with_name("answer.txt")
        code = self._execute(solver, formula, answer)
        with answer.open("rb") as lines:
            claim = read_claim(lines, code)
        if len(claim.verdicts) != 1:
            said = " and ".join(sorted(claim.verdicts)) or "nothing"
            raise _UnansweredError("CRASH", self._complaint(solver, f"answered {said}"))
        self.run = replace(self.run, statistics=_statistics(self._stats))
        status = _STATUS[claim.verdicts.pop()]
        if status != "SAT":
            return status, ""
        # A new file, since the method may have changed the one that it was given.
        original = source.with_name("original")
        original.write_bytes(text)
        if not (fault := model_fault(read_problem(str(original)).formula, claim.values)):
            return "SAT", ""
        # Unlike symbreak, an outside preprocessor need not keep the variables or the models of its input.
        if preprocessor and preprocessor.module is None:
            with suppress(InputError):
                if not model_fault(read_dimacs(str(formula)).cnf, claim.values):
                    return "SAT", f"the model satisfies the output of {preprocessor.name}, but not the input"
        return "BAD-MODEL", fault

    def _preprocess(self, step: Step, source: Path) -> Path:
        target = source.with_name("preprocessed.cnf")
        try:
            self._execute(step, source, target)
        finally:
            run = self.run
            self.run = replace(run, preprocessing_seconds=run.seconds, preprocessing_peak_memory=run.peak_memory)
        if not target.stat().st_size:
            raise _UnansweredError("CRASH", self._complaint(step, "wrote no formula"))
        return target

    def _execute(self, step: Step, source: Path, target: Path) -> int:
        """Run a step in the time that is left, and return its exit status. `target` exists afterwards."""
        run, folder = self.run, self._workspace.folder
        seconds, memory = run.time_limit - run.seconds, run.memory_limit or math.inf
        stdout = folder / "stdout" if step.names_output else target
        words = step.command(source, target, self._stats)
        ending = self._workspace.execute(words, stdout, folder / "stderr", seconds, memory)
        peak = max(run.peak_memory, round(ending.peak, 1))
        self.run = replace(run, seconds=round(run.seconds + ending.seconds, 6), peak_memory=peak)
        if ending.peak > memory:
            raise _UnansweredError("MEMOUT", f"{step.name} passed the memory limit")
        if ending.seconds >= seconds:
            raise _UnansweredError("TIMEOUT")
        if ending.code not in EXIT_STATUS.values():
            raise _UnansweredError("CRASH", self._complaint(step, ending.failure or _described(ending.code)))
        if not target.is_file():
            raise _UnansweredError("CRASH", self._complaint(step, "wrote no file at {out}"))
        return ending.code

    def _complaint(self, step: Step, what: str) -> str:
        """What a step did, with the last line of its standard error."""
        folder, lines = self._workspace.folder, []
        with suppress(OSError), (folder / "stderr").open("rb") as errors:
            errors.seek(max(0, errors.seek(0, os.SEEK_END) - _TAIL))
            lines = errors.read().decode(errors="replace").replace(f"{folder}/", "").strip().splitlines()
        message = ": ".join([f"{step.name} {what}", *lines[-1:]])
        return "".join(c if c.isprintable() else " " for c in message[:_LONGEST_MESSAGE])


def _described(code: int) -> str:
    if code > 0:
        return f"exited with status {code}"
    with suppress(ValueError):
        return f"was ended by {signal.Signals(-code).name}"
    return f"was ended by signal {-code}"


def _statistics(path: Path) -> dict[str, float]:
    """The counts in a file of `--stats`, and the solver's seconds without reading and writing."""
    try:
        stats = json.loads(path.read_bytes())
    except FileNotFoundError:
        return {}
    counts = {name: count for name, count in stats.items() if type(count) is int and name != "format_version"}
    own = sum(seconds for phase, seconds in stats["seconds"].items() if phase not in ("read", "write"))
    return {**counts, "solver_seconds": round(own, 6)}
