"""The parts of a problem, and their text."""

from collections.abc import Iterable, Sequence
from typing import Literal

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

    def first_even(self, model: Sequence[int]) -> int | None:
        """The index of the first row with an even number of true literals. A variable is true if the model has it."""

class Sums:
    """Immutable linear constraints, each as its terms (weight, literal), its relation and its bound."""

    def __init__(self, rows: Iterable[tuple[Iterable[tuple[int, int]], str, int]] = ()) -> None:
        """Copy the rows. Raises ValueError with the index of a bad one and the cause."""

    @property
    def variables(self) -> int:
        """The highest variable in use."""

    def __len__(self) -> int: ...
    def rows(
        self, start: int = 0, stop: int | None = None
    ) -> list[tuple[list[tuple[int, int]], Literal[">=", "<=", "="], int]]:
        """A slice of the constraints."""

    def first_falsified(self, model: Sequence[int]) -> int | None:
        """The index of the first constraint that fails. A variable is true if the model has it."""

class Costs:
    """An immutable objective: each term (weight, clause) counts its weight if the clause is false."""

    def __init__(self, terms: Iterable[tuple[int, Iterable[int]]] = (), maximise: bool = False) -> None:
        """Copy the terms. A clause of two literals or more can be neither maximised nor of negative weight."""

    @property
    def variables(self) -> int:
        """The highest variable in use."""

    @property
    def maximise(self) -> bool: ...
    def __len__(self) -> int: ...
    def terms(self, start: int = 0, stop: int | None = None) -> list[tuple[int, list[int]]]:
        """A slice of the terms."""

    def value(self, model: Sequence[int]) -> int:
        """The cost in the input's own terms. A variable is true if the model has it."""

class Reader:
    """Parses one file, cut into chunks anywhere. Raises ValueError with the line and the cause."""

    def __init__(self) -> None: ...
    def feed(self, chunk: bytes) -> None: ...
    def finish(self) -> tuple[Cnf, bytes, list[str], bool]:
        """The formula, the comments to keep, the warnings, and whether a comment declares a projection."""

def format_clauses(cnf: Cnf, start: int) -> tuple[bytes, int]:
    """A chunk of clause lines from index `start` on, and the index at which the next chunk starts."""
