"""What came of one call of the command."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from symbreak.api.run import Run
from symbreak.base.clock import Clock
from symbreak.base.digits import decimal_digits
from symbreak.command.inputs import Inputs
from symbreak.files.layout import Layout
from symbreak.native.problems import Cnf
from symbreak.prepare.prepared import Prepared
from symbreak.problem.problem import Problem
from symbreak.results import Answer, Counts, Symmetries

if TYPE_CHECKING:
    from symbreak.names.description import Description
    from symbreak.proofs.files import Certified
else:
    Certified = Description = object  # a name in quotes would start the compiler, which takes 3 ms


class Outcome(NamedTuple):
    """What the summary, the statistics and the report tell."""

    problem: Problem
    layout: Layout
    breaking: Prepared
    clock: Clock
    #: The input's whole group, if the request needed it.
    group: Symmetries | None = None
    #: The group's order in decimal, if it was asked for and found.
    order: str | None = None
    #: What came of `--solve`, and its first choice of solver.
    answer: Answer | None = None
    solver: str | None = None
    #: False if the run ended without breaking, so that `breaking` is empty.
    is_prepared: bool = True
    #: The phase in which the time limit stopped a search.
    stopped_in: str | None = None
    #: With `--to cnf`, the clauses that stand for the linear and parity constraints.
    encoding: Sequence[Cnf] = ()
    #: What came of `--enumerate` or `--count`. `group` is then the one that makes the classes.
    counts: Counts | None = None
    #: If cubes were cut short, an estimate of the processor time that they had left.
    seconds_left: float | None = None
    #: What came of a proof.
    certified: Certified | None = None
    #: The group in the user's names, if there are any.
    description: Description | None = None

    @classmethod
    def of(cls, run: Run, inputs: Inputs, clock: Clock) -> "Outcome":
        """What a run that has ended has found."""
        request, group = inputs.request, run.group
        if request.lists():
            classes = run.breaking.classes
            group = Symmetries(classes.generators, classes.order, True) if classes else Symmetries([], None, False)
            group.revealed = run.breaking.revealed
        outcome = cls(inputs.problem, inputs.layout, run.breaking, clock, group, certified=run.certified)
        if group is not None and group.order is not None:
            outcome = outcome._replace(order=decimal_digits(group.order))
        if request.solve:
            outcome = outcome._replace(answer=run.answer, solver=run.solver, is_prepared=run.prepared is not None)
        if request.lists():
            outcome = outcome._replace(counts=run.counts)
        if run.is_stopped:
            outcome = outcome._replace(stopped_in=run.phase, seconds_left=run.seconds_left)
        return outcome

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
