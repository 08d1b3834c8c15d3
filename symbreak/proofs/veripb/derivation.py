"""Writes the proof of each kind of step."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING

from symbreak.native.problems import Cnf
from symbreak.problem.linear import at_least
from symbreak.problem.problem import Problem
from symbreak.problem.steps import Counted, Counters, Covered, Fixed, Ordered, OrderedGroup, Predicates, Revealed, Step
from symbreak.proofs.veripb.dominance import Dominance
from symbreak.proofs.veripb.encodings import derive_counter, encode
from symbreak.proofs.veripb.sums import Sums, key_of
from symbreak.proofs.veripb.writer import Sum, Writer, clause
from symbreak.sat.encoding import clauses_of

if TYPE_CHECKING:
    from symbreak.proofs.veripb.revealing import Revealing

#: The rules of `inferences.hpp`.
_PROPAGATION, _PURE, _CONFLICT, _DOMINANCE, _SHIFT, _CLAUSE = range(6)


class Derivation:
    """The steps for a problem that the checker has loaded.

    With `checked`, each deletion from the core has a proof. The deletions of revealing cannot have one.
    """

    def __init__(self, writer: Writer, problem: Problem, steps: Sequence[Step], checked: bool) -> None:
        self._writer, self._problem, self._steps = writer, problem, steps
        self._units: dict[int, str] = {}
        self._dominance: Dominance | None = None
        self._predicates = next((step for step in steps if isinstance(step, Predicates)), None)
        self.sums = Sums(writer, checked)
        #: The order that the checker has loaded.
        self.loaded: list[int] = []
        #: The labels of the added clauses that are not yet in the core.
        self._added: list[str] = []

    def start(self) -> None:
        """Write the steps. The order stays loaded until `finish`, for the clauses of the leader test."""
        self.sums.add_written(Sum(*side) for row in self._problem.sums.rows() for side in at_least(*row))
        for step in self._steps:
            if isinstance(step, Fixed):
                self._fix(step)
            elif isinstance(step, Revealed):
                self._revealing.take(step)
            elif isinstance(step, Counted) and step.reason is not None:
                from symbreak.proofs.veripb.counting import refute_by_counting

                refute_by_counting(self._writer, step.reason, self.sums.live)
            elif isinstance(step, Ordered) and self._predicates is None:
                self._added += self._infer(clauses_of([step.inferences.rows]))
        if self._predicates is not None:
            self._order(self._predicates)

    def finish(self, covers: Sequence[list[int]] = ()) -> None:
        """Unload the order, and derive these row covers, which come last since they are not symmetric."""
        if self._dominance is not None:
            self._dominance.finish()
        if covers:
            from symbreak.proofs.veripb.counting import derive_covers

            known = [each for step in self._steps if isinstance(step, Covered) for each in step.clauses]
            self._added += derive_covers(self._writer, known, covers)

    def encode_sums(self) -> Cnf:
        """After `finish`, derive clauses for the sums that are left. Their encodings follow the lex-leader's order."""
        places = {
            abs(literal): place for place, literal in enumerate(self._predicates.order if self._predicates else ())
        }
        sums = self.sums.live.items()
        return Cnf(each for label, row in sums for each in encode(self._writer, label, row.along(places)))

    def end_in_output(self) -> None:
        """After `finish`, make the core the input's constraints and the added clauses."""
        labels = {key_of(each): label for label, each in self.sums.live.items()}
        for literals, most, top in (each for step in self._steps if isinstance(step, Counters) for each in step.counts):
            label = labels[key_of(Sum([(1, -each) for each in literals], len(literals) - most))]
            self._added += derive_counter(self._writer, label, literals, most, top)[1]
        if any(isinstance(step, Revealed) for step in self._steps):
            self._revealing.undo()
        self.sums.restore()
        self._writer.to_core(self._added)

    @cached_property
    def _revealing(self) -> "Revealing":
        from symbreak.proofs.veripb.revealing import Revealing

        return Revealing(self._writer, self._problem.cnf, self.sums, self._units)

    def _fix(self, step: Fixed) -> None:
        writer = self._writer
        with writer.scratch():
            self._infer(clauses_of([step.inferences.rows]))
            with writer.lasting():
                if step.refuted:
                    writer.rup(clause([]))
                    return
                units = {literal: writer.rup(clause([literal])) for literal in step.literals}
        writer.to_core(units.values())
        self._units |= units
        self.sums.reduce(self._units)

    def _infer(self, inferences: Iterable[list[int]]) -> list[str]:
        """The labels of the clauses that they leave."""
        writer, labels = self._writer, list[str]()
        for is_pure, rows in groupby(inferences, key=lambda row: row[0] == _PURE):
            if is_pure:
                # They are set at once, since the checker propagates all units again after each such rule.
                pure = [row[1] for row in rows]
                witness = " ".join(map(writer.setting, pure))
                labels.append(writer.red(Sum([(1, each) for each in pure], len(pure)), witness))
            else:
                self._infer_by_symmetry(rows, labels)
        return labels

    def _infer_by_symmetry(self, inferences: Iterable[list[int]], labels: list[str]) -> None:
        writer = self._writer
        for rule, literal, other, *moves in inferences:
            if rule == _DOMINANCE:
                labels.append(writer.red(clause({literal: 1, -other: 1}), writer.witness(moves)))
            elif rule == _SHIFT:
                pairs = zip(moves[::2], moves[1::2], strict=True)
                rest = [each for pair in pairs if pair[0] not in (abs(literal), abs(other)) for each in pair]
                witness = f"{writer.setting(literal)} {writer.setting(-other)} {writer.witness(rest)}"
                labels.append(writer.red(clause([-other]), witness))
            elif rule == _CLAUSE:
                unit = writer.rup(clause([literal]))
                writer.delete(labels[len(labels) - other :])
                labels[len(labels) - other :] = [unit]

    def _order(self, predicates: Predicates) -> None:
        group = next((step for step in self._steps if isinstance(step, OrderedGroup)), None)
        pairs = [row for step in self._steps if isinstance(step, Ordered) for row in clauses_of([step.inferences.rows])]
        bits = predicates.bits.clauses()
        # Literals that nothing compares are left out, since each step of dominance goes through the whole order.
        compared = {*(row[1] for row in pairs), *(left for row in bits for left in row[::3])}
        compared.update(group.order if group else ())
        if not compared:
            return
        order = [literal for literal in predicates.order if literal in compared]
        self._dominance = dominance = Dominance(self._writer, order, group)
        self.loaded = order
        dominance.load()
        for moves, row in zip(clauses_of([predicates.permutations]), bits, strict=True):
            self._added += dominance.add_predicate(dominance.lifted(moves), row)
        for _, literal, other, *moves in reversed(pairs):
            self._added.append(dominance.add_binary_clause(literal, other, moves))
