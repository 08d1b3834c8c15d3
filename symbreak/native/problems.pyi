"""The CNF value, and its DIMACS text."""

from collections.abc import Iterable, Sequence

#: The highest variable number of an input.
MAX_VARIABLE: int

class Cnf:
    """An immutable formula, with clauses and literals in the order given."""

    def __init__(self, clauses: Iterable[Iterable[int]] = (), variables: int = 0) -> None:
        """Copy the clauses. Raises ValueError with the index of a bad clause and the cause."""

    @property
    def variables(self) -> int:
        """The count that was given or the highest variable in use, whichever is greater."""

    @property
    def literal_count(self) -> int:
        """The sum of the clauses' lengths."""

    def __len__(self) -> int: ...
    def clauses(self, start: int = 0, stop: int | None = None) -> list[list[int]]:
        """A slice of the clauses."""

    def first_falsified(self, model: Sequence[int]) -> int | None:
        """The index of the first clause that has no literal in the model."""

class Reader:
    """Parses one file, cut into chunks anywhere. Raises ValueError with the line and the cause."""

    def __init__(self) -> None: ...
    def feed(self, chunk: bytes) -> None: ...
    def finish(self) -> tuple[Cnf, bytes, list[str], bool]:
        """The formula, the comments to keep, the warnings, and whether a comment declares a projection."""

def format_clauses(cnf: Cnf, start: int) -> tuple[bytes, int]:
    """A chunk of clause lines from index `start` on, and the index at which the next chunk starts."""
