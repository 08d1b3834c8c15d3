"""The file of results: a line of JSON for each run, only ever appended to."""

import fcntl
import json
import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, get_args

from symbreak.command.terminal.wording import counted
from symbreak.errors import InputError
from symbreak.files.paths import output_name
from zapsolver.compare.results import Objective, Run, Status

#: Goes up when a key is removed or changes its meaning, but not when one is added.
FORMAT_VERSION = 1
FILE_NAME = "runs.jsonl"
#: The keys that a line may lack, with the values that it then has.
_OPTIONAL = {"objective": None, "cost": None, "warning": ""}


class Key(NamedTuple):
    """Runs with the same key can stand for each other."""

    content_hash: str
    definition: str
    time_limit: float
    memory_limit: int | None


class Store:
    """The runs in a folder. Several processes may use one folder at a time."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME
        self._name = output_name(str(self._path))

    @contextmanager
    def locked(self) -> Iterator[BinaryIO]:
        """The file, made if need be, which no other process uses during the block."""
        try:
            os.makedirs(self._path.parent, exist_ok=True)
            with self._path.open("a+b") as file:
                with suppress(OSError):  # some network file systems have no locks
                    fcntl.flock(file, fcntl.LOCK_EX)
                yield file
        except FileExistsError:
            raise InputError(f"{output_name(str(self._path.parent))}: not a folder") from None
        except OSError as error:
            raise InputError(
                f"{output_name(str(error.filename or self._path))}: cannot write: {error.strerror}"
            ) from None

    def read(self, warn: Callable[[str], None]) -> dict[Key, Run]:
        """The last run of each key. A damaged line, such as one that a kill cut short, counts as no run."""
        runs, damaged = {}, 0
        with self.locked() as file:
            file.seek(0)
            for number, line in enumerate(file, start=1):
                try:
                    record = json.loads(line)
                    if (found := record["format_version"]) != FORMAT_VERSION:
                        cause = f"the format has version {found!r}, and this zap reads {FORMAT_VERSION}"
                        raise InputError(f"{self._name}: line {number}: {cause}; upgrade, or use another folder")
                    run = _run_of(record)
                    runs[Key(run.content_hash, record["definition"], run.time_limit, run.memory_limit)] = run
                except InputError:
                    raise
                except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
                    damaged += bool(line.strip())
        if damaged:
            warn(f"{self._name}: passed over {counted(damaged, 'damaged line')}")
        return runs

    def append(self, definition: str, run: Run) -> None:
        """Save a run of the method with this definition."""
        line = json.dumps({"format_version": FORMAT_VERSION, **asdict(run), "definition": definition})
        with self.locked() as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - 1))
            is_cut = file.read(1) not in (b"", b"\n")
            file.write(b"\n" * is_cut + f"{line}\n".encode())
            file.flush()


def _run_of(record: dict[str, Any]) -> Run:
    record = _OPTIONAL | record
    run = Run(**{field.name: record[field.name] for field in fields(Run)})
    texts = [record[field.name] for field in fields(Run) if field.type is str]
    numbers = [*(record[field.name] for field in fields(Run) if field.type in (int, float)), *run.statistics.values()]
    if not all(isinstance(text, str) for text in texts) or not all(math.isfinite(n) and n >= 0 for n in numbers):
        raise ValueError(record)
    if run.status not in get_args(Status):
        raise ValueError(run.status)
    if run.objective not in (None, *get_args(Objective)) or not (run.cost is None or type(run.cost) is int):
        raise ValueError(record)
    return run
