"""DIMACS files to formulas."""

from collections.abc import Iterable
from typing import NamedTuple

from symbreak.errors import InputError
from symbreak.files.chunks import read_chunks
from symbreak.files.names import input_name
from symbreak.native.problems import Cnf, Reader

__all__ = ["Dimacs", "parse_dimacs", "read_chunks", "read_dimacs"]


class Dimacs(NamedTuple):
    """What a DIMACS file holds."""

    cnf: Cnf
    #: The comment lines before the first clause, and all projection lines, ready to be written back.
    comments: bytes
    #: One line each, starting with the file's name.
    warnings: list[str]
    #: Whether a `c ind` or `c p show` line asks for models to be counted.
    projected: bool


def read_dimacs(path: str) -> Dimacs:
    """Read a file, or standard input for '-'. Raises InputError with the file, the line and the cause."""
    return parse_dimacs(read_chunks(path), input_name(path))


def parse_dimacs(chunks: Iterable[bytes], name: str) -> Dimacs:
    """Parse text that is cut into chunks anywhere. Messages start with `name`."""
    reader = Reader()
    try:
        for chunk in chunks:
            reader.feed(chunk)
        cnf, comments, warnings, projected = reader.finish()
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    return Dimacs(cnf, comments, [f"{name}: {warning}" for warning in warnings], projected)
