"""Incremental CNF: clauses, and among them lines of assumptions that each ask for an answer."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from symbreak.errors import InputError
from symbreak.native.problems import Cnf

#: A model is written with a literal for each variable up to the highest.
MOST_VARIABLES = 100_000_000


class Statement(NamedTuple):
    """A clause, or a question."""

    is_question: bool
    literals: list[int]


class IncrementalInputError(InputError):
    """The file is iCNF. Whoever can answer its questions takes them from here, since a pipe cannot be read again."""

    def __init__(self, name: str, statements: Iterable[Statement] = (), warnings: Sequence[str] = ()) -> None:
        super().__init__(f"{name}: incremental CNF (iCNF, 'p inccnf' or 'a' lines) is read only by symbreak --solve")
        self.statements = statements
        self.warnings = list(warnings)


def statements_of(rows: Cnf, questions: set[int], name: str) -> Iterator[Statement]:
    """The rows in the file's order. `questions` holds the positions of the lines of assumptions."""
    if (highest := max(rows.used_variables(), default=0)) > MOST_VARIABLES:
        raise InputError(f"{name}: variable {highest} is past the limit of {MOST_VARIABLES:,}")
    for position, literals in enumerate(rows.clauses()):
        yield Statement(position in questions, literals)
