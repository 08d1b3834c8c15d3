"""The output of --enumerate and --count, which is written as the search goes."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from typing import BinaryIO

from symbreak.base.clock import Clock
from symbreak.base.digits import decimal_digits
from symbreak.command.inputs import Inputs
from symbreak.command.outcome import Outcome
from symbreak.command.request import Request
from symbreak.command.terminal.answer import STATUS
from symbreak.command.terminal.arguments import checked_seconds
from symbreak.command.terminal.exits import warn_midway
from symbreak.command.terminal.progress import Progress
from symbreak.files.writing import growing_output, would_lose_content
from symbreak.prepare.prepared import Breaking
from symbreak.results import Counts, Symmetries
from symbreak.search.census import Census
from symbreak.search.work import Spread


class _Output:
    """It is opened when there is something to write, so that a run which finds nothing leaves an old file alone."""

    def __init__(self, path: str, stack: ExitStack, progress: Progress) -> None:
        self._path, self._stack, self._progress = path, stack, progress
        self._file: BinaryIO | None = None

    def write(self, text: bytes) -> None:
        self._progress.erase()
        if self._file is None:
            self._file = self._stack.enter_context(growing_output(self._path))
        self._file.write(text)
        self._file.flush()

    def end(self, counts: Counts, cause: str) -> None:
        if self._file is None and not (counts.complete or counts.classes) and would_lose_content(self._path):
            warn_midway(f"{cause} stopped the search before any class was found; {self._path} is left as it was")
            return
        lines = [] if counts.complete else [f"c partial: {cause} stopped the search, so the totals are lower bounds"]
        if counts.order is not None:
            lines.append(f"c group order {decimal_digits(counts.order)}")
        lines += [f"c classes {decimal_digits(counts.classes)}", f"c models {decimal_digits(counts.models)}"]
        self.write("".join(f"{line}\n" for line in [*lines, f"s {status_of(counts)}"]).encode())


def list_classes(request: Request, inputs: Inputs, clock: Clock, progress: Progress) -> Outcome:
    """Do the search and write its results. However it ends, the output says whether it is whole."""
    options = inputs.options._replace(time_limit=checked_seconds(request.time_limit))
    spread = Spread(request.jobs or 1, request.checkpoint, request.scheduler)
    census = Census(inputs.problem, options, clock, inputs.multiplier, spread)
    if request.proof is not None:
        from symbreak.command.proving import check_proof_of_classes

        check_proof_of_classes(inputs, clock)
    with ExitStack() as stack:
        output = _Output(request.target, stack, progress)
        try:
            _search(census, output.write if request.enumerate else None, inputs.layout.legend(), progress)
        except OSError as error:
            if isinstance(error, ChildProcessError):
                output.end(census.counts(), "a failure")
            raise
        except BaseException as error:
            output.end(census.counts(), "a failure" if isinstance(error, Exception) else "a signal")
            raise
        output.end(census.counts(), "the time limit")
    outcome = Outcome(inputs.problem, inputs.layout, Breaking(), clock, counts=census.counts())
    outcome = outcome._replace(seconds_left=None if census.complete else census.seconds_left)
    if (setting := census.setting) is None:
        return outcome._replace(group=Symmetries([], None, False))
    group = Symmetries(setting.generators, setting.order, True)
    group.revealed = setting.revealed
    return outcome._replace(group=group, order=decimal_digits(setting.order))


def _search(census: Census, write: Callable[[bytes], None] | None, legend: bytes, progress: Progress) -> None:
    progress.update("finding the group")
    with closing(census.counted() if write is None else census.listed()) as steps:
        for found in steps:
            if found is not None and write is not None:
                values = " ".join(map(str, [*found.model, 0]))
                write(legend + f"c class size {decimal_digits(found.size)}\nv {values}\n".encode())
                legend = b""
            left = "" if census.seconds_left is None else f", about {census.seconds_left:,.0f} s of work left"
            progress.update(f"classes: {decimal_digits(census.classes)}{left}")


def status_of(counts: Counts) -> str:
    """The word of the `s` line. A partial run is UNKNOWN, so that no script takes it for a whole one."""
    return STATUS[counts.classes > 0 if counts.complete else None]
