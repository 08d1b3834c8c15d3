"""A prepared problem: the steps that were taken, and what they add to the input."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from symbreak.native.problems import Cnf
from symbreak.problem.options import Permutation
from symbreak.problem.steps import (
    NO_GROUP,
    Counted,
    Counters,
    Covered,
    Fixed,
    Ordered,
    OrderedGroup,
    Predicates,
    Restated,
    Revealed,
    Settled,
    Step,
    findings_in,
)
from symbreak.results import Structure

if TYPE_CHECKING:
    from symbreak.prepare.classes.unused import Unused
else:
    Unused = object  # Most runs never load that module.


class Classes(NamedTuple):
    """What is known of the classes before the first is found."""

    #: Those of the group that makes the classes, on the projection, and its group order.
    generators: list[Permutation]
    order: int
    #: The projection's literals that hold in every model.
    constants: list[int]
    unused: Unused


class Prepared(NamedTuple):
    """The result of the pipeline. Without arguments, that of a run which did nothing."""

    steps: Sequence[Step] = ()
    #: The clauses to append. Its `variables` is the count for the whole output.
    added: Cnf = Cnf()
    #: How many generators were found.
    generators: int = 0
    #: With `Options.describe`, the structures that were found, round by round.
    structures: Sequence[Structure] = ()
    #: With `Options.describe`, the input's gates and auxiliaries. Their structures only echo others.
    gates: frozenset[int] = frozenset()
    #: For counting and listing.
    classes: Classes | None = None
    #: For the proof of an answer: what the steps leave of the problem.
    left: Restated | None = None
    #: For symmetric models: the first group that was found, before fixing used it up, if it moves most variables.
    symmetries: OrderedGroup = NO_GROUP

    def settled_by(self, step: Settled, variables: int) -> "Prepared":
        """With the result of a search in the place of the added clauses. What was found on the way stays."""
        findings = [Revealed([], dict(self.revealed))] if self.revealed else []
        return self._replace(steps=[*findings, step], added=added_clauses([step], variables))

    @property
    def settled(self) -> Settled | None:
        """The result of a search that has decided the input."""
        return next((step for step in self.steps if isinstance(step, Settled)), None)

    @property
    def refuted(self) -> bool:
        """Whether the input is unsatisfiable. `added` is then the empty clause, and may stand alone as the output."""
        return _is_refuted(self.steps)

    @property
    def fixed(self) -> list[int]:
        """The literals that fixing and simplification made true, also if that refuted the input."""
        return _fixed(self.steps)

    @property
    def revealed(self) -> Mapping[str, int]:
        """The constraints that took the place of encodings, and how often each did."""
        return findings_in(self.steps)

    @property
    def bounds(self) -> list[int]:
        """Costs that no model is better than."""
        return [step.bound for step in self.steps if isinstance(step, Counted) and step.bound is not None]

    @property
    def restated(self) -> Restated | None:
        """The problem on the values of its integers, if they have been revealed for solving."""
        return next((step for step in self.steps if isinstance(step, Restated)), None)

    @property
    def group(self) -> OrderedGroup | None:
        """The group for a search with the leader test, if that is worth it."""
        return next((step for step in self.steps if isinstance(step, OrderedGroup)), None)

    @property
    def order(self) -> list[int]:
        """The literals that predicates make true as far as they can, first to last."""
        return next((step.order for step in self.steps if isinstance(step, Predicates)), [])

    @property
    def open_covers(self) -> list[list[int]]:
        """The row covers that no fixed literal satisfies."""
        return _open_covers(self.steps)

    @property
    def counts(self) -> dict[str, int]:
        """How much each technique did, under names fit for a summary, such as "lex-leader predicates"."""
        counts: dict[str, int] = {}
        for step in self.steps:
            if isinstance(step, Fixed):
                counts[step.technique] = counts.get(step.technique, 0) + step.chosen
        counts["counting arguments"] = sum(map(_is_counted_out, self.steps))
        counts["row covers"] = 0 if self.refuted else len(_open_covers(self.steps))
        counts["binary clauses"] = sum(len(step.clauses) for step in self.steps if isinstance(step, Ordered))
        counts["lex-leader predicates"] = sum(len(s.permutations) for s in self.steps if isinstance(s, Predicates))
        counts["counters"] = sum(len(step.counts) for step in self.steps if isinstance(step, Counters))
        return {name: count for name, count in counts.items() if count}


def added_clauses(steps: Sequence[Step], variables: int) -> Cnf:
    """The clauses that the steps append to an input with so many variables."""
    if _is_refuted(steps):
        return Cnf([[]])
    values = [step.values for step in steps if isinstance(step, Revealed)]
    implied = Cnf([*zip(_fixed(steps)), *_open_covers(steps)], variables)
    return Cnf.joined(
        [*values, implied, *(step.clauses for step in steps if isinstance(step, Ordered | Predicates | Counters))]
    )


def _is_refuted(steps: Sequence[Step]) -> bool:
    return any(map(_refutes, steps))


def _refutes(step: Step) -> bool:
    if isinstance(step, Settled):
        return step.model is None
    return step.refuted if isinstance(step, Fixed) else _is_counted_out(step)


def _is_counted_out(step: Step) -> bool:
    return isinstance(step, Counted) and step.bound is None


def _fixed(steps: Sequence[Step]) -> list[int]:
    models = [literal for step in steps if isinstance(step, Settled) for literal in step.model or ()]
    return models + [literal for step in steps if isinstance(step, Fixed) for literal in step.literals]


def _open_covers(steps: Sequence[Step]) -> list[list[int]]:
    covers = [clause for step in steps if isinstance(step, Covered) for clause in step.clauses]
    return list(filter(set(_fixed(steps)).isdisjoint, covers)) if covers else []
