"""Incremental CNF: clauses, and among them lines of assumptions that each ask for an answer."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from symbreak.errors import InputError

#: A solver's memory follows the highest variable.
MOST_VARIABLES = 100_000_000
MAX_LINE = 64 * 2**20


class Statement(NamedTuple):
    """A clause, or a question."""

    is_question: bool
    literals: list[int]


class IncrementalInputError(InputError):
    """The file is iCNF. Whoever can answer its questions takes them from here, since a pipe cannot be read again."""

    def __init__(self, name: str, chunks: Iterable[bytes] = ()) -> None:
        super().__init__(f"{name}: incremental CNF (iCNF, 'p inccnf') is read only by symbreak --solve")
        self.statements = parse_statements(chunks, name)


def is_incremental(first_line: bytes) -> bool:
    """Whether this is the header of iCNF."""
    return re.match(rb"(?i)p[ \t]+inccnf\b", first_line) is not None


def parse_statements(chunks: Iterable[bytes], name: str) -> Iterator[Statement]:
    """Each statement as soon as it has ended. Raises InputError with the line and the cause."""
    statement: Statement | None = None
    number = 0
    for number, line in enumerate(_lines(chunks, name), start=1):
        if is_incremental(line := line.strip().rstrip(b"\x1a")):
            continue
        for word in line.split():
            if word[:1] in b"cC":
                break
            if statement is None:
                statement = Statement(word == b"a", [])
                if statement.is_question:
                    continue
            if not re.fullmatch(rb"[-+]?\d{1,20}", word):
                raise InputError(
                    f"{name}: line {number}: expected a literal, found {word[:30].decode(errors='replace')!r}"
                )
            if abs(literal := int(word)) > MOST_VARIABLES:
                raise InputError(
                    f"{name}: line {number}: variable {abs(literal)} is past the limit of {MOST_VARIABLES:,}"
                )
            if literal:
                statement.literals.append(literal)
            else:
                yield statement
                statement = None
    if statement is not None:
        raise InputError(f"{name}: line {number}: the last line lacks its closing 0; the file may be cut short")


def _lines(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks:
        *lines, rest = (rest + chunk).splitlines(keepends=True) or [b""]
        yield from lines
        if len(rest) > MAX_LINE:
            raise InputError(f"{name}: a line is past the limit of {MAX_LINE >> 20} MiB")
    yield rest
