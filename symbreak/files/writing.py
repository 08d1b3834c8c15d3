"""Files that appear whole or not at all, and plain DIMACS."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, BinaryIO

from symbreak.errors import InputError
from symbreak.files.compression import compressing
from symbreak.files.formats import write_rows
from symbreak.files.paths import output_name
from symbreak.native.problems import Cnf, format_clauses

_MOST_LINKS = 40


class Descriptor(io.FileIO):
    """An inherited descriptor, which stays open. A write is whole even if another process has made it non-blocking."""

    def __init__(self, descriptor: int) -> None:
        super().__init__(descriptor, "wb", closefd=False)

    def write(self, data: Any) -> int:
        rest = whole = memoryview(data).cast("B")
        while rest:
            written: int | None = super().write(rest)
            if written is None:
                import select

                select.select([], [self], [])
            rest = rest[written:]
        return len(whole)


def write_dimacs(out: BinaryIO, parts: Sequence[Cnf], comments: bytes = b"") -> None:
    """Write the comment lines, one header, and the clauses of all parts in order."""
    variables = max((part.variables for part in parts), default=0)
    out.write(comments)
    out.write(b"p cnf %d %d\n" % (variables, sum(map(len, parts))))
    for part in parts:
        write_rows(out, part, format_clauses)


def atomic_output(path: str) -> AbstractContextManager[BinaryIO]:
    """A binary file that takes the place of `path` when the block ends without an exception.

    '-' is standard output. It, devices and pipes cannot be replaced, and are written directly. The suffixes .gz,
    .bz2 and .xz compress. An OSError becomes an InputError, except BrokenPipeError: a reader may stop early.
    """
    return _output(path, atomic=True)


def growing_output(path: str) -> AbstractContextManager[BinaryIO]:
    """As `atomic_output`, but the file is written in place, and keeps what it has however the block ends."""
    return _output(path, atomic=False)


def would_lose_content(path: str) -> bool:
    """Whether opening this output would empty a file."""
    return path != "-" and _descriptor_named_by(path) is None and os.path.isfile(path) and os.path.getsize(path) > 0


@contextmanager
def _output(path: str, atomic: bool) -> Iterator[BinaryIO]:
    try:
        with _destination(path, atomic) as file, compressing(file, path) as out:
            yield out
    except (BrokenPipeError, ChildProcessError):
        raise
    except OSError as error:
        raise InputError(f"{output_name(path)}: cannot write: {error.strerror or error}") from None


def _destination(path: str, atomic: bool) -> AbstractContextManager[BinaryIO]:
    if path == "-":
        return _standard_output()
    if (descriptor := _descriptor_named_by(path)) is not None:
        return io.BufferedWriter(Descriptor(descriptor))
    if not atomic:
        return open(path, "wb")
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        if not os.path.basename(path):
            raise
        return _replacing(os.path.realpath(path), None)
    if not stat.S_ISREG(mode):
        return open(path, "wb")
    # Renaming needs no permission on the file itself, but a read-only file is meant to stay as it is.
    if not os.access(path, os.W_OK):
        raise _os_error(errno.EACCES)
    return _replacing(os.path.realpath(path), stat.S_IMODE(mode))


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    if sys.stdout is None:
        raise _os_error(errno.EBADF)
    sys.stdout.flush()
    try:
        descriptor = sys.stdout.fileno()
    except OSError:  # a caller has replaced sys.stdout to capture it
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    # With a buffer of our own, a failed write leaves nothing for the interpreter to fail on again at exit.
    with io.BufferedWriter(Descriptor(descriptor)) as file:
        yield file


def _descriptor_named_by(path: str) -> int | None:
    """The open descriptor behind a name such as /dev/stdout. A file that the shell put there must not be replaced."""
    descriptors = os.path.realpath("/dev/fd")
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) == descriptors and os.path.lexists(path):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


@contextmanager
def _replacing(target: str, mode: int | None) -> Iterator[BinaryIO]:
    # In the target's folder, since a rename is atomic only within one file system.
    temporary = os.path.join(os.path.dirname(target), f".symbreak-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if mode is not None:
                with suppress(PermissionError):  # some file systems have no modes
                    os.chmod(temporary, mode)
            yield file
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def _os_error(code: int) -> OSError:
    return OSError(code, os.strerror(code))
