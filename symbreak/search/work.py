"""What the coordinator and the strategies tell each other, in plain values that can be sent and stored.

Literals are the user's. *Work* is counted in propagations, so that it is equal in each run: see `Oracle.work`.
"""

import gc
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol, TypeAlias

from symbreak.base.pools import Handler
from symbreak.native.problems import Cnf
from symbreak.problem.options import Condition
from symbreak.problem.problem import Problem
from symbreak.problem.steps import NO_GROUP, OrderedGroup, Restated
from symbreak.sat.solvers import LEADER_SOLVER

if TYPE_CHECKING:
    from symbreak.proofs.draft import Fragment, Logging
else:
    Fragment = Logging = object  # Most searches never load that module.

#: A clause of the leader test in the test's codes. For a proof, the moves of its permutation follow.
Pruning: TypeAlias = tuple[tuple[int, ...], Sequence[tuple[int, int]]]


class Job(NamedTuple):
    """What a strategy gets once."""

    problem: Problem
    #: Clauses that hold in every leader, or for solving in a best one.
    added: Cnf = Cnf()
    #: For the leader test. Cubes follow its order, which for classes has every variable that tells models apart.
    group: OrderedGroup = NO_GROUP
    aim: Literal["solve", "count", "list"] = "solve"
    #: The order of literals that encodings follow.
    order: Sequence[int] = ()
    restated: Restated | None = None
    #: For listing: literals that go with every leader, of the variables that take no search.
    constants: Sequence[int] = ()
    #: How to log a proof, if there is to be one.
    logging: Logging | None = None
    #: The user's condition on leaders.
    condition: Condition | None = None


class Cube(NamedTuple):
    """The leaders that have some literals."""

    literals: Sequence[int] = ()
    #: Those among them that have been counted already.
    counted: Sequence[Sequence[int]] = ()


class Effort(NamedTuple):
    """When a strategy stops. By default it goes on to the end."""

    #: The conflicts and the clauses of the leader test for one cube.
    conflicts: int | None = None
    clauses: int = 2**62
    #: A cube that takes more is split into about so many parts. With 1 it is left undone.
    parts: int = 1
    #: The work after which a strategy that can pause does so. A cube gets its conflicts again until then.
    work: float = math.inf


class Result(NamedTuple):
    """What a strategy has done with a cube, or has found on the way."""

    #: What is left of the cube.
    parts: Sequence[Cube] = ()
    classes: int = 0
    models: int = 0
    #: For a list or its proof: each leader, and the size of its class.
    leaders: Sequence[tuple[Sequence[int], int]] = ()
    #: For solving: a model that is better than the strategy was told.
    model: Sequence[int] | None = None
    seconds: float = 0.0
    work: int = 0
    #: No model has a better cost than this, in the input's own terms.
    bound: int | None = None
    #: Whether it ends the search although other cubes are open, since it is about the whole problem.
    is_final: bool = False
    proof: Fragment | None = None


class Batch(NamedTuple):
    """Some cubes for one strategy. A strategy that cannot split gets the empty cube, which has the number 0."""

    cubes: dict[int, Cube]
    effort: Effort = Effort()
    #: The best model and the best bound so far.
    best: Sequence[int] | None = None
    bound: int | None = None
    #: The leader test's shortest clauses from all workers. The list only grows.
    shared: Sequence[Pruning] = ()
    #: Whether classes are reported as they are found, in the place of coming with the cube's result.
    streams: bool = False
    #: The lives of solvers that must end, since one of their fragments has been lost.
    broken: Sequence[bytes] = ()


class Reply(NamedTuple):
    """What came of a batch."""

    #: For each of its cubes, by number. None for one that was left undone.
    results: dict[int, Result | None]
    work: int = 0
    #: Whether another strategy should have the job, since this one has little or nothing more to offer.
    gives_up: bool = False
    #: The short clauses that the leader test gave on the way.
    shared: Sequence[Pruning] = ()
    #: With a fragment: what tells the solver's life from others, and the fragment's place in that life, from 1.
    life: bytes = b""
    place: int = 0


Report: TypeAlias = Callable[[Result], None]


class Strategy(Protocol):
    """A way to search. It lives in a process of its own, and keeps what it learns from one batch to the next."""

    def search(self, batch: Batch, report: Report) -> Reply:
        """Work on the batch, and report models, bounds and classes at once."""


class Member(NamedTuple):
    """A strategy in a portfolio."""

    #: As `Answer.winner` and `Answer.solver`.
    kind: str
    solver: str | None = None
    make: Callable[[], Strategy] | None = None
    #: For a companion of the cubes: the work that it gets before them, and its share of their later work.
    lead: int = 0
    share: float = 1.0

    @property
    def name(self) -> str:
        """What messages call it."""
        if self.solver is None:
            return {"zap": "ZAP", "walk": "local search"}.get(self.kind, self.kind)
        if self.kind in ("start", "cubes"):
            return f"the {self.kind}"
        if self.kind == "leaders" and self.solver != LEADER_SOLVER:
            return f"{self.solver} on symmetric models"
        if self.kind == "leaders":
            return f"{self.solver} with the leader test"
        return f"{self.solver} on the {'input' if self.kind == 'input' else 'broken formula'}"


def handler_of(member: Member) -> Handler:
    """Make the member's strategy, in the process that runs it."""
    assert member.make is not None  # Only the preparation wins without a strategy.
    gc.disable()  # The collector would walk each batch of clauses, and nothing in a search makes many cycles.
    return member.make().search
