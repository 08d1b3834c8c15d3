"""What the stages did, each with its reason. The output, the proof and the summary are all made from these.

Literals are the user's. Steps can be pickled.
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from symbreak.native.problems import Cnf, Costs, Sums
from symbreak.native.symmetry import Inferences

if TYPE_CHECKING:
    from symbreak.problem.programme import CountingReason
else:
    CountingReason = object  # Most runs never load that module.


class Fixed(NamedTuple):
    """Literals were made true: those that a technique chose, and those that simplification then found."""

    #: Its name in the summary, or nothing for simplification alone.
    technique: str
    chosen: int
    literals: list[int]
    #: Whether the literals led to a conflict.
    refuted: bool
    #: The reason of each literal, if the goal has a proof.
    inferences: Inferences


class Module(NamedTuple):
    """Clauses with auxiliary variables, and the constraints that have the same models without those."""

    clauses: list[list[int]]
    sums: Sequence[tuple[Sequence[tuple[int, int]], str, int]]
    #: Each row has an odd number of true literals.
    parities: list[list[int]]
    #: A literal of each auxiliary variable, in order. It is true exactly if a clause of the module has no other way to
    #: be true, among those whose other variables come earlier. Empty if the variables leave a choice.
    definitions: list[int]
    #: Its other variables, with those that are near in the encoding near each other.
    boundary: list[int]


class Replaced(NamedTuple):
    """One pass of revealing: it replaced aliases, strengthened clauses, or put constraints in the place of modules."""

    #: Rows of a variable and the literal that takes its place.
    aliases: Cnf
    clauses: Cnf
    sums: Sums
    parities: Cnf
    #: A row for each module.
    definitions: Cnf
    #: A row for each module: where its clauses, its sums and its parities end.
    ends: Cnf
    boundaries: Cnf
    #: The clauses that have lost literals, by strengthening or because aliases made two of them one.
    shortened: Cnf

    def modules(self) -> Iterator[Module]:
        """The modules in plain values."""
        starts = [0, 0, 0]
        rows = (part.clauses() for part in (self.definitions, self.ends, self.boundaries))
        for definitions, ends, boundary in zip(*rows, strict=True):
            clauses, sums, parities = zip(starts, ends, strict=True)
            constraints = self.sums.rows(*sums), self.parities.clauses(*parities)
            yield Module(self.clauses.clauses(*clauses), *constraints, definitions, boundary)
            starts = ends


class Revealed(NamedTuple):
    """The later steps work on constraints in the place of their encodings."""

    passes: Sequence[Replaced]
    #: How often each constraint was found, under names such as "at most 2 of 25".
    findings: dict[str, int]
    #: The clauses that define new variables, one for each value of an integer that was written in bits.
    values: Cnf = Cnf()
    #: For a proof: all clauses and all sums of the formula that results.
    result: Cnf = Cnf()
    result_sums: Sums = Sums()


class Restated(NamedTuple):
    """The problem on the values of its integers, or on what a proof's steps leave. Its models extend to the input's."""

    clauses: Cnf
    sums: Sums
    parities: Cnf
    #: With its constant, this is the input's objective, negated if that is maximised.
    costs: Costs
    #: The clauses that define the new variables by the input's.
    definitions: Cnf
    #: The variables that are left. The others of the input were auxiliary, or are settled by these.
    kept: list[int]
    #: Whether a solver does better on it than on the input. If not, it only serves to check the objective.
    replaces: bool


class Counted(NamedTuple):
    """A counting argument has bounded the objective, or has refuted the formula."""

    #: No model has a better cost, in the input's own terms. None if there is no model.
    bound: int | None
    #: For a proof of a refutation.
    reason: CountingReason | None = None


class Covered(NamedTuple):
    """Row covers, which follow from the formula before the fixing that comes next."""

    clauses: Sequence[list[int]]


class Ordered(NamedTuple):
    """Binary clauses from a stabiliser chain along the lex-leader's order."""

    clauses: Cnf
    inferences: Inferences


class Predicates(NamedTuple):
    """Lex-leader predicates."""

    clauses: Cnf
    #: The literals that the lex-leader makes true as far as it can, first to last.
    order: list[int]
    #: A row for each predicate: each variable that its symmetry moves, followed by the image. What a
    #: learned permutation does to gates is left out.
    permutations: Cnf
    #: A row for each predicate. Each bit is a literal, what it is compared with, and the variable that says "equal so
    #: far", or for the last bit the literal again.
    bits: Cnf


class Counters(NamedTuple):
    """Revealed cardinality constraints, encoded once more along the lex-leader's order."""

    clauses: Cnf
    #: For each counter: its literals, how many of them may be true, and the variable after which its own begin.
    counts: Sequence[tuple[list[int], int, int]]


class OrderedGroup(NamedTuple):
    """A group on an order of literals. As a step, it says that a search may add the leader test's clauses."""

    #: The leader of a class makes the earliest of these literals true.
    order: list[int]
    #: Each maps the literals of the order that it moves to their images.
    generators: list[dict[int, int]]
    #: The group order, if it is known.
    size: int | None = None
    #: For a proof: the generators on all variables, in rows like those of predicates.
    whole: Cnf = Cnf()


class Settled(NamedTuple):
    """A search has decided the input. Its result takes the place of all that other steps would add."""

    #: Its name in the summary.
    strategy: str
    #: A checked model of the input, or None if there is none.
    model: list[int] | None


NO_GROUP = OrderedGroup([], [])
Step: TypeAlias = (
    Fixed | Revealed | Restated | Counted | Covered | Ordered | Predicates | Counters | OrderedGroup | Settled
)


def findings_in(steps: Sequence[Step]) -> dict[str, int]:
    """How often revealing found each constraint."""
    return {name: count for step in steps if isinstance(step, Revealed) for name, count in step.findings.items()}
