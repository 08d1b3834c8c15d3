"""What the experiments in this folder share: their formulas, their progress line and how they end."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from symbreak.command.terminal.exits import exit_on_signals, exit_status
from symbreak.command.terminal.progress import Progress
from symbreak.files.writing import atomic_output
from zapsolver.compare.families import Instance


def write_instance(folder: Path, instance: Instance, form: str = "cnf") -> Path:
    """Save a formula under the name that `zap generate` would give it."""
    path, text = folder / instance.file_name(form), instance.text(form)
    folder.mkdir(parents=True, exist_ok=True)
    with atomic_output(str(path)) as out:
        out.write(text)
    return path


@contextmanager
def counting(title: str) -> Iterator[Callable[[int, int], None]]:
    """A `progress` for the runner, shown on the terminal during the block."""
    progress = Progress(title)
    with progress.shown():
        yield lambda done, total: progress.update(f"{done:,} of {total:,} runs")


def finish(main: Callable[[], int]) -> NoReturn:
    """Exit as the project's commands do: with one line for an error, and cleanly on a signal."""
    exit_on_signals()
    sys.exit(exit_status(main))
