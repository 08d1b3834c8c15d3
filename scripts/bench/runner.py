"""The code that the experiments share, on top of the runner of `zap compare`.

`compare_methods` and `run_method` run solvers and check their answers. A `Runner` times any other command.
"""

import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from math import inf
from pathlib import Path
from random import Random
from typing import Any, NamedTuple, NoReturn, TypeVar

from symbreak.command.terminal.exits import exit_on_signals, exit_status
from symbreak.command.terminal.progress import Progress
from symbreak.files.writing import atomic_output, write_dimacs
from symbreak.native.problems import Cnf
from zapsolver.compare.families import Instance
from zapsolver.compare.families.shuffling import shuffled_cnf
from zapsolver.compare.launching import python_command
from zapsolver.compare.results import Run
from zapsolver.compare.runner import compare
from zapsolver.compare.workspace import InterruptedRunError, Workspace, open_workspace

T = TypeVar("T")
SYMBREAK = python_command("symbreak.__main__")
ZAP = python_command("zapsolver.__main__")
#: A command that keeps its own `--time-limit` is stopped if it is still running so many seconds after it.
GRACE = 60.0
_stopping = threading.Event()


class Timed(NamedTuple):
    """One run of a command, with its wall-clock seconds and its peak memory in MiB."""

    seconds: float
    peak: float
    #: The exit status, which is None if the limit stopped the command.
    status: int | None
    output: str
    errors: str


class Runner:
    """Runs one command at a time, and has a scratch folder for their files."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.folder = workspace.folder

    def time(self, words: Iterable[object], limit: float) -> Timed:
        """Run a command for at most `limit` seconds. None of its processes outlives the call."""
        streams = self.folder / "stdout", self.folder / "stderr"
        code, seconds, peak, failure = self._workspace.execute(list(map(str, words)), *streams, limit, inf)
        output, errors = (stream.read_text("utf-8", "replace") for stream in streams)
        return Timed(seconds, peak, code if seconds < limit else None, output, failure or errors)


@contextmanager
def open_runner() -> Iterator[Runner]:
    """Make a runner, whose folder is deleted after the block."""
    with open_workspace(_stopping.is_set) as workspace:
        yield Runner(workspace)


def compare_methods(sources: Iterable[Path], methods: Sequence[str], folder: Path, **settings: Any) -> list[Run]:
    """Call `compare` with these arguments, and show its progress on the terminal."""
    progress = Progress(Path(sys.argv[0]).stem)
    with progress.shown():
        settings["progress"] = lambda done, total: progress.update(f"{done:,} of {total:,} runs")
        return compare(sources, methods, folder, **settings)


def run_method(source: Path, method: str, **limits: Any) -> Run:
    """Run one method of `compare` on one file, and store nothing."""
    if _stopping.is_set():
        raise InterruptedRunError("the run was cancelled")
    with tempfile.TemporaryDirectory() as store:
        return compare([source], [method], store, **limits)[0]


@contextmanager
def in_parallel(tasks: Iterable[Callable[[], T]], jobs: int) -> Iterator[Iterator[T]]:
    """Give the results of the tasks in order. An error or a signal in the block cancels all further runs."""
    with ThreadPoolExecutor(jobs) as pool:
        try:
            yield pool.map(lambda task: task(), tasks)
        except BaseException:
            _stopping.set()
            pool.shutdown(cancel_futures=True)
            raise


def write_instance(folder: Path, instance: Instance, form: str = "cnf") -> Path:
    """Save a formula under the name that `zap generate` would give it."""
    path, text = folder / instance.file_name(form), instance.text(form)
    folder.mkdir(parents=True, exist_ok=True)
    with atomic_output(str(path)) as out:
        out.write(text)
    return path


def write_clauses(path: Path, clauses: list[list[int]], seed: str | None = None) -> Path:
    """Save clauses as DIMACS. With a seed, they are shuffled."""
    with path.open("wb") as out:
        write_dimacs(out, [Cnf(clauses) if seed is None else shuffled_cnf(Cnf(clauses), Random(seed))])
    return path


def markdown_row(*cells: object) -> str:
    """A row of a table in Markdown."""
    return f"| {' | '.join(map(str, cells))} |"


def print_row(*cells: object) -> None:
    """Print a row of a table in Markdown."""
    print(markdown_row(*cells), flush=True)


def print_headings(*headings: str, rule: str = "---") -> None:
    """Begin a table in Markdown."""
    print_row(*headings)
    print_row(*[rule] * len(headings))


def finish(main: Callable[[], int]) -> NoReturn:
    """Exit as the project's commands do: with one line for an error, and cleanly on a signal."""
    exit_on_signals()
    sys.exit(exit_status(main))
