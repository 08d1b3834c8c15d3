"""The output of --enumerate and --count, which is written as the search goes."""

from contextlib import ExitStack
from typing import Any, BinaryIO

from symbreak.api.run import Run
from symbreak.base.digits import decimal_digits
from symbreak.command.inputs import Inputs
from symbreak.command.terminal.answer import STATUS
from symbreak.command.terminal.exits import warn_midway
from symbreak.command.terminal.progress import Progress
from symbreak.files.writing import growing_output, would_lose_content
from symbreak.results import Counts


class Listing:
    """The file is opened only for a class or a total, so that a run which finds nothing leaves an old file alone."""

    def __init__(self, run: Run, inputs: Inputs, progress: Progress) -> None:
        self._run, self._path, self._legend, self._progress = (
            run,
            inputs.request.target,
            inputs.layout.legend(),
            progress,
        )
        self._stack = ExitStack()
        self._file: BinaryIO | None = None

    def hear(self, kind: str, found: Any) -> None:
        """Write a class, or show how far the run has come. The legend goes before the first class."""
        run = self._run
        if kind == "class":
            values = " ".join(map(str, [*found.model, 0]))
            self._write(self._legend + f"c class size {decimal_digits(found.size)}\nv {values}\n".encode())
            self._legend = b""
        else:
            total = f"classes: {decimal_digits(run.counts.classes)}"
            self._progress.update(", ".join([total if run.phase == "classes" else run.phase, *work_left(run)]))

    def close(self) -> None:
        """Close the file, if it has been opened."""
        self._stack.close()

    def _write(self, text: bytes) -> None:
        self._progress.erase()
        if self._file is None:
            self._file = self._stack.enter_context(growing_output(self._path))
        self._file.write(text)
        self._file.flush()

    def end(self, cause: str) -> None:
        """Write the totals. If they are partial, the `cause` is what has stopped the search."""
        counts = self._run.counts
        if cause == "a failure" and self._run.prepared is None:
            return
        if self._file is None and not (counts.complete or counts.classes) and would_lose_content(self._path):
            warn_midway(f"{cause} stopped the search before any class was found; {self._path} is left as it was")
            return
        lines = [] if counts.complete else [f"c partial: {cause} stopped the search, so the totals are lower bounds"]
        if counts.order is not None:
            lines.append(f"c group order {decimal_digits(counts.order)}")
        lines += [f"c classes {decimal_digits(counts.classes)}", f"c models {decimal_digits(counts.models)}"]
        self._write("".join(f"{line}\n" for line in [*lines, f"s {status_of(counts)}"]).encode())


def work_left(run: Run) -> list[str]:
    """The estimate for the progress line, if there is one."""
    return [] if (seconds := run.seconds_left) is None else [f"about {seconds:,.0f} s of work left"]


def status_of(counts: Counts) -> str:
    """The word of the `s` line. A partial run is UNKNOWN, so that no script takes it for a whole one."""
    return STATUS[counts.classes > 0 if counts.complete else None]
