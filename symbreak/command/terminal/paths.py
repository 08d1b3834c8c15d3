"""Checks of the paths on a command line, made before any work is done."""

import errno
import os
import stat
from collections.abc import Mapping

from symbreak.command.terminal.arguments import UsageError
from symbreak.errors import InputError
from symbreak.files.paths import output_name

_STREAMS = ("standard input", "standard output")
#: Paths by their name on the command line; None for one that was not given.
_Paths = Mapping[str, str | None]


def check_distinct(inputs: _Paths, outputs: _Paths, *, in_place: bool = False) -> None:
    """Raise UsageError if two of the paths name one file. With `in_place`, IN and OUT may."""
    named = [(name, _identity(path, 0)) for name, path in inputs.items() if path is not None]
    named += [(name, _identity(path, 1)) for name, path in outputs.items() if path is not None]
    for index, (name, identity) in enumerate(named):
        for earlier, other in named[:index]:
            if identity is not None and identity == other and not (in_place and (earlier, name) == ("IN", "OUT")):
                what = f"both {identity}" if identity in _STREAMS else "the same file"
                raise UsageError(f"{earlier} and {name} are {what}")


def _identity(path: str, descriptor: int) -> object:
    """A value that is equal for all names of one file, or None for a device that can be shared, such as /dev/null."""
    try:
        status = os.fstat(descriptor) if path == "-" else os.stat(path)
    except OSError:
        return _STREAMS[descriptor] if path == "-" else os.path.realpath(path)
    if stat.S_ISREG(status.st_mode):
        return status.st_dev, status.st_ino
    return _STREAMS[descriptor] if path == "-" else None


def check_writable(path: str) -> None:
    """Raise the error that writing to `path` is sure to give, without touching it."""
    if path != "-" and (code := _obstacle(path)):
        raise InputError(f"{output_name(path)}: cannot write: {os.strerror(code)}")


def _obstacle(path: str) -> int | None:
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        if not os.path.basename(path):
            return errno.ENOENT
    except OSError as error:
        return error.errno
    else:
        if stat.S_ISDIR(mode):
            return errno.EISDIR
        if path.startswith(("/dev/std", "/dev/fd/")):  # open already, whatever the permissions of the file behind it
            return None
        if not os.access(path, os.W_OK):
            return errno.EACCES
        if not stat.S_ISREG(mode):
            return None
    # A regular file is written beside its place and then renamed, which takes the folder's permission.
    folder = os.path.dirname(os.path.realpath(path))
    if not os.path.isdir(folder):
        return errno.ENOENT
    return None if os.access(folder, os.W_OK | os.X_OK) else errno.EACCES
