"""What solving returns."""

from typing import Literal, NamedTuple


class _AnswerTuple(NamedTuple):
    #: With an objective, SATISFIABLE means that the time ran out before the model was proved best.
    status: Literal["SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN"]
    #: If there is a model, a literal for at least every variable that matters. Any other is false.
    model: list[int]
    #: The model's cost in the input's own terms, if there is an objective.
    cost: int | None = None
    #: What ended the search, or failing that found the model: "input", "broken" for the formula with its breaking
    #: clauses, "leaders" for that with the leader test, "breaking" if that alone refuted it, "start", "cubes" or "zap".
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
