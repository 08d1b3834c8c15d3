"""What a caller can ask of a run: its goal, its options, and where it searches."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Literal, NamedTuple

Mode = Literal["auto", "lex", "fix"]
Kind = Literal["mixed", "variable", "value"]
GoalKind = Literal["break", "solve", "count", "list", "group"]
ProofFormat = Literal["dsr", "veripb"]
Engine = Literal["auto", "nauty", "bliss"]

#: Maps each moved variable to the literal that is its image; -v goes to the negation of that.
Permutation = dict[int, int]

#: Hears the projection's literals in a model. It accepts the model, rejects its class, or gives clauses against it.
Condition = Callable[[list[int]], bool | Iterable[Iterable[int]]]

DEFAULT_TIME_LIMIT = 60.0
DEFAULT_CHAIN_LENGTH = 500


class Goal(NamedTuple):
    """What a run is for. With "group", every model stays, so that symmetries of the whole problem can be told."""

    kind: GoalKind = "break"
    #: With a format, only the steps are taken that it can certify, and they keep their reasons.
    proof: ProofFormat | None = None

    @property
    def lists(self) -> bool:
        """Whether it asks for the classes of models."""
        return self.kind in ("count", "list")


class Options(NamedTuple):
    """The settings of one run."""

    mode: Mode = "auto"
    symmetries: Kind = "mixed"
    engine: Engine = "auto"
    #: Inclusive ranges of variables that no symmetry may move.
    frozen: Sequence[tuple[int, int]] = ()
    #: Generators to use in place of a search.
    generators: Sequence[Permutation] | None = None
    #: Seconds for detection and breaking, after which the run goes on with what it has.
    time_limit: float = DEFAULT_TIME_LIMIT
    #: The most bits that one lex-leader predicate compares.
    chain_length: int = DEFAULT_CHAIN_LENGTH
    #: Describe the structures that breaking finds, for a report.
    describe: bool = False
    #: Use only the symmetries of the constraints as written, and look behind no encoding.
    as_written: bool = False
    #: The problem's own variables, as sorted and disjoint ranges. Classes are of the models cut to these.
    projection: Sequence[tuple[int, int]] | None = None
    #: The techniques that are switched off, for an ablation.
    without: Collection[str] = ()
    #: Only the models that it accepts are wanted. It must give the same verdict on all images under `generators`.
    condition: Condition | None = None
    #: For the completion of a logic program: how many of the first variables are atoms.
    atoms: int | None = None
    #: Whether that program has loops. Only the symmetries of the whole completion are then known to keep answer sets.
    has_loops: bool = False


class Spread(NamedTuple):
    """Where a search runs, and where it keeps its progress."""

    jobs: int = 1
    checkpoint: str | None = None
    scheduler: str | None = None

    @property
    def goes_by_cubes(self) -> bool:
        """Whether a search is split from its start."""
        return self.checkpoint is not None or self.scheduler is not None
