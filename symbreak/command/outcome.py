"""What came of one call of the command."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from symbreak.base.clock import Clock
from symbreak.files.layout import Layout
from symbreak.native.problems import Cnf
from symbreak.prepare.prepared import Breaking
from symbreak.problem.problem import Problem
from symbreak.results import Counts, Symmetries

if TYPE_CHECKING:
    from symbreak.names.description import Description
    from symbreak.proofs.files import Certified
    from symbreak.search.plan import Solved
else:
    Certified = Description = Solved = object  # a name in quotes would start the compiler, which takes 3 ms


class Outcome(NamedTuple):
    """What the summary, the statistics and the report tell."""

    problem: Problem
    layout: Layout
    breaking: Breaking
    clock: Clock
    #: The input's whole group, if the request needed it.
    group: Symmetries | None = None
    #: The group's order in decimal, if it was asked for and found.
    order: str | None = None
    #: What came of `--solve`. If that ended without breaking, `breaking` is empty.
    solved: Solved | None = None
    #: With `--to cnf`, the clauses that stand for the linear and parity constraints.
    encoding: Sequence[Cnf] = ()
    #: What came of `--enumerate` or `--count`. `group` is then the one that makes the classes.
    counts: Counts | None = None
    #: If cubes were cut short, an estimate of the processor time that they had left.
    seconds_left: float | None = None
    #: What came of a proof for VeriPB.
    certified: Certified | None = None
    #: The group in the user's names, if there are any.
    description: Description | None = None

    @property
    def generators(self) -> int:
        """How many generators the group has, or failing that, how many breaking came across."""
        if self.group is None or (self.group.revealed and not self.group.generators):
            return self.breaking.generators
        return len(self.group.generators)

    @property
    def revealed(self) -> Mapping[str, int]:
        """The constraints behind encodings that breaking used, or failing that, the search for the group."""
        return self.breaking.revealed or ({} if self.group is None else self.group.revealed)

    @property
    def group_is_as_written(self) -> bool:
        """Whether `group` leaves out the symmetries that breaking found behind encodings."""
        return self.group is not None and bool(self.breaking.revealed) and not self.group.revealed

    @property
    def added_variables(self) -> int:
        """By how much the output's count of variables exceeds the input's."""
        return max(0, self.breaking.added.variables - self.problem.variables)

    @property
    def encoding_size(self) -> tuple[int, int]:
        """The variables and the clauses that `--to cnf` adds to those of the input and of breaking."""
        before = self.problem.variables + self.added_variables
        after = max((part.variables for part in self.encoding), default=before)
        return after - before, sum(map(len, self.encoding))
