"""What a search is made of, in plain values that can be sent and stored. Literals are the user's."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from symbreak.native.problems import Cnf
from symbreak.problem.options import Permutation
from symbreak.problem.problem import Problem


class Spread(NamedTuple):
    """Where a search runs, and where it keeps its progress."""

    jobs: int = 1
    checkpoint: str | None = None
    scheduler: str | None = None


class Job(NamedTuple):
    """What every worker gets once."""

    aim: Literal["solve", "count", "list"]
    problem: Problem
    #: Clauses that hold in every leader, or for solving in a best one.
    added: Cnf
    #: Cubes follow it. For counting and listing, it has every variable that tells models apart.
    order: list[int]
    generators: list[Permutation]
    #: The group's order. For solving it need not be known.
    size: int | None = None


class Cube(NamedTuple):
    """The leaders that have some literals."""

    literals: Sequence[int] = ()
    #: Those among them that have been counted already.
    counted: Sequence[Sequence[int]] = ()


class Effort(NamedTuple):
    """When a worker gives up on a cube, and into about how many parts it then splits it."""

    conflicts: int | None
    clauses: int
    parts: int


class Result(NamedTuple):
    """What a worker has done with a cube."""

    #: What is left of it.
    parts: Sequence[Cube] = ()
    classes: int = 0
    models: int = 0
    #: For listing: each leader, and the size of its class.
    leaders: Sequence[tuple[Sequence[int], int]] = ()
    #: For solving: the best model in it that is better than the worker was told.
    model: Sequence[int] | None = None
    seconds: float = 0.0
    #: A measure of the same time, which is equal in each run.
    work: int = 0


class Errand(NamedTuple):
    """Some cubes for one worker, which leaves the last ones undone if the first take long."""

    #: By their numbers.
    cubes: dict[int, Cube]
    effort: Effort
    #: The best model so far.
    best: Sequence[int] | None
    #: The leader test's shortest clauses from all workers. The list only grows.
    pruning: Sequence[tuple[int, ...]]


class Delivery(NamedTuple):
    """What came of an errand."""

    #: For each of its cubes, by number. None for one that was left undone.
    results: dict[int, Result | None]
    #: The short clauses that the leader test gave on the way. Other workers may have found the same.
    pruning: Sequence[tuple[int, ...]]
