"""The values that the pipeline returns."""

from typing import NamedTuple

from symbreak.native.dimacs import Cnf
from symbreak.options import Permutation


class Symmetries(NamedTuple):
    """The symmetry group of a formula."""

    #: Each one has been checked against the clauses.
    generators: list[Permutation]
    #: The exact order; None unless it was asked for and the search was complete.
    order: int | None
    #: False if the time limit stopped the search, so that the generators may span only a subgroup.
    complete: bool


class Breaking(NamedTuple):
    """What symmetry breaking adds to a formula."""

    #: The clauses to append. Its `variables` is the count for the whole output.
    added: Cnf
    #: The input is unsatisfiable; `added` is then the empty clause, and may stand alone as the output.
    refuted: bool
    #: How many generators were found.
    generators: int
    #: How much each technique did, under names fit for a summary, such as "lex-leader predicates".
    counts: dict[str, int]
