"""The values that the public functions return. Pickles name this module."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

_NOTHING: Mapping[str, int] = MappingProxyType({})


class Structure(NamedTuple):
    """Variables that symmetric groups permute by their indices."""

    #: "rows": the matrix's rows are interchangeable. "rows and columns": so are its columns. "pairs": entry i, j
    #: is an edge of a graph with interchangeable vertices. "tuples": the variables have more indices than two.
    kind: Literal["rows", "rows and columns", "pairs", "tuples"]
    #: How many indices each symmetric group has.
    degrees: tuple[int, ...]
    #: Literals, with 0 for a cell that has none. Tuples have a row for each first index, ordered by the others.
    matrix: list[list[int]]


class _SymmetriesTuple(NamedTuple):
    #: Each one has been checked against the formula.
    generators: list[dict[int, int]]
    #: The exact order; None unless it was asked for and the search was complete.
    order: int | None
    #: False if the time limit stopped the search, so that the generators may span only a subgroup.
    complete: bool
    #: The matrices and graphs that were recognised, the largest first. The pipeline needs `Options.describe` for them.
    structures: Sequence[Structure] = ()


class Symmetries(_SymmetriesTuple):
    """The symmetry group of a formula."""

    #: For a revealed group, how often each constraint was found behind an encoding, under names such as
    #: "at most 2 of 25". It is no field of the tuple, whose length callers rely on when they unpack it.
    revealed: Mapping[str, int] = _NOTHING


class _BreakingClausesTuple(NamedTuple):
    #: The clauses to add. Only the empty clause, if breaking has refuted the formula.
    clauses: list[list[int]]
    #: The count of variables, with the new ones.
    variables: int
    #: The literals that fixing and simplification made true. Each is a unit of `clauses`, unless that is a refutation.
    fixed: list[int]
    #: The structures that were found, round by round.
    structures: list[Structure]
    #: The lines of a DSR proof of `clauses`, or None if none was asked for.
    proof: list[str] | None


class BreakingClauses(_BreakingClausesTuple):
    """What symmetry breaking adds to a formula and why, in plain Python values."""

    #: How often each constraint was found behind an encoding. As in `Symmetries`, it is no field of the tuple.
    revealed: Mapping[str, int] = _NOTHING


class ModelClass(NamedTuple):
    """The models that symmetries take to one another."""

    #: One of them: a literal for each variable of the projection, ascending.
    model: list[int]
    #: How many they are.
    size: int


class Counts(NamedTuple):
    """How many models a formula has, and in how many classes."""

    classes: int
    models: int
    #: The order of the group that makes the classes; None if the time limit came before it was known.
    order: int | None
    #: False if the time limit stopped the search, so that the numbers are only lower bounds.
    complete: bool


class _AnswerTuple(NamedTuple):
    #: With an objective, SATISFIABLE means that the time ran out before the model was proved best.
    status: Literal["SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN"]
    #: If there is a model, a literal for at least every variable that matters. Any other is false.
    model: list[int]
    #: The model's cost in the input's own terms, if there is an objective.
    cost: int | None = None
    #: What ended the search, or failing that found the model: "input", "broken" for the formula with its breaking
    #: clauses, "leaders" for that with the leader test, "breaking" if that alone refuted it, "start", "cubes", "zap",
    #: or "walk" for the local search.
    winner: str | None = None
    #: The winner's solver, if it had one.
    solver: str | None = None


class Answer(_AnswerTuple):
    """What a solver found."""

    #: A cost that no model is better than, if one is known. It is no field of the tuple, whose length callers rely on.
    bound: int | None = None

    @property
    def gap(self) -> int | None:
        """By how much the cost may still be improved."""
        return None if self.cost is None or self.bound is None else abs(self.cost - self.bound)

    def with_bound(self, bound: int | None) -> "Answer":
        """A copy with this bound."""
        other = Answer(*self)
        other.bound = bound
        return other
