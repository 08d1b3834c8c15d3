"""The parts of a problem, which can be pickled, and their text."""

from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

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
    def used_variables(self) -> list[int]:
        """Those that occur, ascending."""

    def renamed(self, inputs: Sequence[int], top: int) -> Cnf:
        """A copy with these literals for the first variables, and with the others numbered on from `top`."""

    def shifted(self, above: int, by: int) -> Cnf:
        """A copy with room for so many variables right above that one."""

    @staticmethod
    def joined(parts: Sequence[Cnf]) -> Cnf:
        """The clauses of all the parts, in order."""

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
    def used_variables(self) -> list[int]: ...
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

class Names:
    """OPB's names: variable `first + i` is called `others[i]`. The rest are called x1, x2 and so on, without a gap."""

    def __init__(self) -> None: ...
    @property
    def first(self) -> int: ...
    @property
    def others(self) -> list[bytes]: ...

class Labels:
    """The labels of OPB's clauses, or of its sums."""

    def __init__(self) -> None: ...

#: The fields of a `Problem`, those of a `Layout`, the later comments that start with a keyword, the warnings,
#: and the clauses that are iCNF's lines of assumptions.
_Parsed: TypeAlias = tuple[
    tuple[Cnf, Sums, Cnf, Costs | None],
    tuple[
        Literal["DIMACS", "KNF", "cnf+", "WCNF", "wcnf+", "iCNF", "OPB"],
        bytes,
        bool,
        bool,
        int | None,
        Names,
        int,
        int,
        Labels,
        Labels,
    ],
    bytes,
    list[str],
    list[int],
]

class Reader:
    """Parses one file of the DIMACS family, cut into chunks anywhere. Raises ValueError with the line and the cause."""

    def __init__(self, named_wcnf: bool, keywords: Sequence[str]) -> None:
        """`named_wcnf` settles a file that has no header and is well formed both as DIMACS and as WCNF."""

    def feed(self, chunk: bytes) -> None: ...
    def finish(self) -> _Parsed: ...

class OpbReader:
    """Parses one OPB file, cut into chunks anywhere. Raises ValueError with the line and the cause."""

    def __init__(self, keywords: Sequence[str]) -> None: ...
    def feed(self, chunk: bytes) -> None: ...
    def finish(self) -> _Parsed: ...

def complete_aspif(
    text: bytes,
) -> tuple[
    Cnf, Sums, Costs, int, tuple[int, int, Sums, list[tuple[int, int]], list[int], bool, list[tuple[int, bytes]]]
]:
    """A logic program's completion, the place of its closing 0, and the other fields of a `Program`.

    Raises ValueError with the line and the cause.
    """

def format_clauses(cnf: Cnf, start: int, lead: str = "") -> tuple[bytes, int]:
    """A chunk of lines from row `start` on, each after `lead`, and the row at which the next chunk starts."""

def format_soft_clauses(costs: Costs, start: int) -> tuple[bytes, int]:
    """A chunk of WCNF's weighted lines."""

def format_knf(sums: Sums, start: int) -> tuple[bytes, int]:
    """A chunk of `k` lines. The sums must be at-least constraints with weights of 1."""

def format_cnf_plus(sums: Sums, start: int, lead: str = "") -> tuple[bytes, int]:
    """A chunk of cnf+ lines. No sum may be an equation."""

def format_opb(part: Cnf | Sums, start: int, names: Names, labels: Labels) -> tuple[bytes, int]:
    """A chunk of constraints."""

def format_opb_parities(parities: Cnf, start: int, names: Names, /) -> tuple[bytes, int]:
    """A chunk of `* xor` lines."""

def format_opb_objective(costs: Costs, start: int, names: Names, /) -> tuple[bytes, int]:
    """A chunk of an objective's terms, whose clauses must have one literal each."""

def greatest_row_sum(part: Cnf | Sums | Costs) -> int:
    """The greatest sum of the magnitudes of the numbers in one statement of OPB. An objective is one statement."""

def count_equations(sums: Sums) -> int:
    """How many rows have the relation `=`."""

def tune_heap() -> None:
    """Keep freed memory for reuse. This changes the whole process, so only the commands call it."""
