"""What solving returns."""

from typing import Literal, NamedTuple


class Answer(NamedTuple):
    """What a solver found."""

    #: With an objective, SATISFIABLE means that the time ran out before the model was proved best.
    status: Literal["SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN"]
    #: If there is a model, a literal for at least every variable that matters. Any other is false.
    model: list[int]
    #: The model's cost in the input's own terms, if there is an objective.
    cost: int | None = None
    #: What ended the search, or failing that found the model: "input", "broken" for the formula with its breaking
    #: clauses, "leaders" for that with the leader test, "breaking" if that alone refuted it, or "zap".
    winner: str | None = None
    #: The winner's PySAT solver, if it had one.
    solver: str | None = None
