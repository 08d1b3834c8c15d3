"""`zap generate`: one member of a family, or a series of them in a folder."""

import math
import os
import re
from itertools import product

from symbreak.command.terminal.arguments import UsageError
from symbreak.command.terminal.exits import tell
from symbreak.command.terminal.paths import check_writable
from symbreak.command.terminal.progress import Progress
from symbreak.command.terminal.wording import counted
from symbreak.errors import InputError
from symbreak.files.paths import output_name
from symbreak.files.writing import atomic_output
from zapsolver.command.requests.generate import Request
from zapsolver.compare.families import FAMILIES, Family, Instance, family_named

MOST_FILES = 10_000
_RANGE = re.compile(r"(\d{1,18})(?:\.\.(\d{1,18})(?:\.\.(\d{1,18}))?)?", re.ASCII)


def run(request: Request) -> int:
    """Write the files, and return the exit status."""
    if request.family == "list":
        return _list_families()
    instances = _instances(request)
    into_folder = request.out != "-" and (
        _is_series(request) or request.out.endswith("/") or os.path.isdir(request.out)
    )
    if into_folder:
        try:
            os.makedirs(request.out, exist_ok=True)
        except OSError as error:
            raise InputError(f"{output_name(request.out)}: cannot make the folder: {error.strerror}") from None
        files = {os.path.join(request.out, each.file_name(request.format)): each for each in instances}
    else:
        files = {request.out: instances[0]}
    for path in files:
        check_writable(path)
    progress = Progress("zap", not request.quiet)
    for path, instance in files.items():
        progress.update(instance.description)
        with progress.shown():
            text = instance.text(request.format)
        with atomic_output(path) as out:
            out.write(text)
    if into_folder and not request.quiet:
        tell(f"wrote {counted(len(files), 'file')} to {output_name(request.out)}")
    return 0


def _instances(request: Request) -> list[Instance]:
    """Check the whole series before any of it is built. Raises UsageError."""
    axes = [*(_numbers(text, "SIZE") for text in request.sizes or []), _numbers(request.seed, "--seed")]
    if math.prod(map(len, axes)) > MOST_FILES:
        raise UsageError(f"a series has at most {MOST_FILES:,} files")
    if _is_series(request) and request.out == "-":
        raise UsageError("a series needs --out FOLDER")
    try:
        chosen = family_named(request.family)
        instances = [chosen.instance(values, seed, request.shuffle) for *values, seed in product(*axes)]
        for instance in instances:
            instance.check(request.format)
    except InputError as error:
        raise UsageError(str(error)) from None
    return instances


def _is_series(request: Request) -> bool:
    return not all(text.strip().isdecimal() for text in [*(request.sizes or []), request.seed])


def _list_families() -> int:
    """Print each family with its sizes, its formats and what it says."""
    with atomic_output("-") as out:
        out.write("".join(map(_entry, FAMILIES.values())).encode())
    return 0


def _entry(family: Family) -> str:
    defaults = " ".join(map(str, family.instance().sizes))
    return f"{family.usage}  (default {defaults}; {', '.join(family.formats)})\n    {family.summary}\n"


def _numbers(text: str, name: str) -> list[int]:
    """The values of a text such as `7`, `5..12`, `10..50..10` or `3,5,8..10`."""
    values: dict[int, None] = {}
    for part in text.split(","):
        if not (match := _RANGE.fullmatch(part.strip())):
            raise UsageError(f"{part[:40]!r} is not a whole number or a range such as 5..12 or 10..50..10", name)
        first, last, step = int(match[1]), int(match[2] or match[1]), int(match[3] or 1)
        if first > last or not step:
            raise UsageError(f"the range {part.strip()} must go up", name)
        values |= dict.fromkeys(range(first, last + 1, step)[: MOST_FILES + 1])
        if len(values) > MOST_FILES:
            raise UsageError(f"a series has at most {MOST_FILES:,} files", name)
    return list(values)
