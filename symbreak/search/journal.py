"""A search's progress on disk: a log whose lines each have a checksum and a record in JSON.

The first record says what the search is, and has its job. Each later one is the result of a cube, or what another
strategy has found.
"""

import fcntl
import hashlib
import json
import os
import re
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from symbreak.errors import InputError
from symbreak.files.paths import output_name
from symbreak.native.problems import Cnf
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import clauses_of
from symbreak.search.work import Cube, Job, Result

VERSION = 1
#: A crash of the machine loses at most so many seconds of results. A kill loses none.
_SYNC_SECONDS = 5.0
#: Tells a first line that was cut short from some other file.
_LINE_START = re.compile(rb"[0-9a-f]{0,8}|[0-9a-f]{8} \{?")


def fingerprint(problem: Problem, options: Options) -> str:
    """Tells apart problems, and the options that choose their group."""
    digest = hashlib.sha256()
    costs = problem.costs and [problem.costs.terms(), problem.costs.maximise]
    generators = None if options.generators is None else [sorted(g.items()) for g in options.generators]
    chosen: list[object] = [options.symmetries, options.frozen, generators, options.projection, options.as_written]
    if options.condition is not None:
        chosen.append("condition")
    for part in (
        [problem.variables, problem.sums.rows(), problem.parities.clauses(), costs or None, chosen],
        *clauses_of([problem.cnf]),
    ):
        digest.update(json.dumps(part).encode())
    return digest.hexdigest()


class Journal:
    """An open log. Read it to its end before writing."""

    def __init__(self, file: BinaryIO, name: str, options: Options, digest: str) -> None:
        self._file, self._name, self._options, self._digest = file, name, options, digest
        self._records = self._read()
        self._synced = time.monotonic()

    def job(self, fresh: Job) -> Job:
        """The stored job, whose order and clauses the stored cubes rest on. In a new log, that is `fresh`."""
        identity, group = fingerprint(fresh.problem, self._options) + self._digest, fresh.group
        size = None if group.size is None else hex(group.size)
        if (head := next(self._records, None)) is None:
            added = {"clauses": fresh.added.clauses(), "variables": fresh.added.variables}
            own = {"order": group.order, "generators": [sorted(g.items()) for g in group.generators], "size": size}
            self._write({"version": VERSION, "aim": fresh.aim, "problem": identity, **own, **added})
            return fresh
        if head.get("version") != VERSION:
            raise InputError(f"{self._name}: the checkpoint has format {head.get('version')}, from a later release")
        is_same = fresh.aim == "solve" or (head["size"], {*map(abs, head["order"])}) == (size, {*map(abs, group.order)})
        if (head["aim"], head["problem"]) != (fresh.aim, identity) or not is_same:
            raise InputError(
                f"{self._name}: the checkpoint is of another problem, group or kind of run; give another folder"
            )
        group = group._replace(order=head["order"], generators=[dict(g) for g in head["generators"]])
        return fresh._replace(added=Cnf(head["clauses"], head["variables"]), group=group)

    def results(self) -> Iterator[tuple[int | None, Result]]:
        """What is stored, by the numbers of the cubes. What another strategy has found has no number."""
        for record in self._records:
            known = {name: record[name] for name in Result._fields if name in record}
            known["parts"] = [Cube(*each[:2]) for each in record["parts"]]
            known["leaders"] = [(literals, int(size, 16)) for literals, size in record["leaders"]]
            known["models"] = int(record["models"], 16)
            if known.get("proof") is not None:
                from symbreak.proofs.draft import Fragment

                known["proof"] = Fragment(*known["proof"])
            yield record["cube"], Result(**known)

    def add(self, number: int | None, result: Result) -> None:
        """Store a result. Large numbers are in hexadecimal, which has no limit of length."""
        leaders = [(literals, hex(size)) for literals, size in result.leaders]
        self._write(result._asdict() | {"cube": number, "models": hex(result.models), "leaders": leaders})

    def _read(self) -> Iterator[dict[str, Any]]:
        """A last line that was cut short is dropped."""
        whole = 0
        self._file.seek(0)
        for number, line in enumerate(self._file, start=1):
            checksum, _, text = line.rstrip(b"\r\n").partition(b" ")
            if not line.endswith(b"\n") and (number > 1 or _LINE_START.fullmatch(line[:10])):
                break
            if checksum != b"%08x" % zlib.crc32(text):
                raise InputError(
                    f"{self._name}: line {number} of the checkpoint is damaged; delete it and all later ones"
                )
            whole += len(line)
            yield json.loads(text)
        self._file.truncate(whole)

    def _write(self, record: dict[str, Any]) -> None:
        text = json.dumps(record, separators=(",", ":")).encode()
        self._file.write(b"%08x %s\n" % (zlib.crc32(text), text))
        self._file.flush()
        if time.monotonic() - self._synced > _SYNC_SECONDS:
            os.fsync(self._file)
            self._synced = time.monotonic()


@contextmanager
def opened(folder: str, log: str, options: Options, digest: str = "") -> Iterator[Journal]:
    """The log of this name in the folder, which is made if need be. `digest` tells the proof that it is for, if any.

    Raises InputError if the log cannot be kept, or is in use.
    """
    name = output_name(path := os.path.join(folder, f"{log}.log"))
    try:
        os.makedirs(folder, exist_ok=True)
        with open(path, "a+b") as file:
            try:
                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise InputError(f"{name}: another run is using this checkpoint") from None
            yield Journal(file, name, options, digest)
    except (BrokenPipeError, ChildProcessError):
        raise
    except OSError as error:
        raise InputError(f"{name}: cannot keep the checkpoint: {error.strerror}; the same command resumes") from None
