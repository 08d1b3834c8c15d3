"""Writes the proof of each kind of step."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from symbreak.formula.problem import Problem
from symbreak.native.symmetry import Lifter
from symbreak.proofs.veripb.counting import refute_by_counting
from symbreak.proofs.veripb.dominance import Dominance
from symbreak.proofs.veripb.sums import Sums
from symbreak.proofs.veripb.writer import Sum, UncertifiableError, Writer, clause
from symbreak.solving.encoding import clauses_of
from symbreak.solving.linear import at_least
from symbreak.steps import Counted, Fixed, Ordered, Predicates, Ranked, Revealed, Step

#: The rules of `inferences.hpp`.
_PROPAGATION, _PURE, _CONFLICT, _DOMINANCE, _SHIFT, _CLAUSE = range(6)


class Derivation:
    """The steps for a problem that the checker has loaded. With `checked`, they can end in the output's constraints."""

    def __init__(self, writer: Writer, problem: Problem, steps: Sequence[Step], checked: bool) -> None:
        self._writer, self._problem, self._steps = writer, problem, steps
        self._units: dict[int, str] = {}
        self._ranked = next((step for step in steps if isinstance(step, Ranked)), None)
        self._dominance: Dominance | None = None
        self.sums = Sums(writer, checked)
        #: The labels of the added clauses that are not yet in the core.
        self.added: list[str] = []

    def start(self) -> None:
        """Write all steps. The order stays loaded until `finish`, for the clauses of the leader test."""
        self.sums.add_written(Sum(*side) for row in self._problem.sums.rows() for side in at_least(*row))
        predicates = next((step for step in self._steps if isinstance(step, Predicates)), None)
        for step in self._steps:
            if isinstance(step, Fixed):
                self._fix(step)
            elif isinstance(step, Revealed):
                self._reveal(step)
            elif isinstance(step, Counted) and step.reason is not None:
                refute_by_counting(self._writer, step.reason, self.sums.live)
            elif isinstance(step, Ordered) and predicates is None:
                self.added += self._infer(clauses_of([step.inferences.rows]))
        if predicates is not None:
            self._order(predicates)

    def add_leader_clause(self, literals: Sequence[int], moves: Sequence[int]) -> None:
        """A clause of the leader test, with its permutation of the order's literals."""
        assert self._dominance is not None  # The test goes with predicates.
        self._dominance.add_clause(literals, self._lifted(moves))

    def finish(self) -> None:
        """Unload the order."""
        if self._dominance is not None:
            self.added += self._dominance.finish()

    def _fix(self, step: Fixed) -> None:
        writer = self._writer
        with writer.scratch():
            self._infer(clauses_of([step.inferences.rows]))
            with writer.lasting():
                if step.refuted:
                    writer.rup(clause([]))
                    return
                units = {literal: writer.rup(clause([literal])) for literal in step.literals}
        writer.line(f"core id {' '.join(units.values())}")
        self._units |= units
        self.sums.reduce(self._units)

    def _infer(self, inferences: Iterable[list[int]]) -> list[str]:
        """The labels of the clauses that they leave."""
        writer, labels = self._writer, []
        for rule, literal, other, *moves in inferences:
            if rule == _PURE:
                labels.append(writer.red(clause([literal]), writer.setting(literal)))
            elif rule == _DOMINANCE:
                labels.append(writer.red(clause({literal: 1, -other: 1}), writer.witness(moves)))
            elif rule == _SHIFT:
                pairs = zip(moves[::2], moves[1::2], strict=True)
                rest = [each for pair in pairs if pair[0] not in (abs(literal), abs(other)) for each in pair]
                witness = f"{writer.setting(literal)} {writer.setting(-other)} {writer.witness(rest)}"
                labels.append(writer.red(clause([-other]), witness))
            elif rule == _CLAUSE:
                unit = writer.rup(clause([literal]))
                if other:
                    writer.line(f"del id {' '.join(labels[-other:])}")
                labels[len(labels) - other :] = [unit]
        return labels

    def _reveal(self, step: Revealed) -> None:
        """Derive the constraints and the clauses of the result, and delete all other clauses."""
        from symbreak.proofs.veripb.modules import derive_module

        writer = self._writer
        old = [frozenset(each) for each in (*clauses_of([self._problem.cnf]), *self.sums.clauses)]
        new = dict.fromkeys(map(frozenset, clauses_of([step.result])))
        with writer.scratch():
            found = [
                pair for each in step.passes for module in each.modules() for pair in derive_module(writer, module)
            ]
            with writer.lasting():
                sums = [(writer.pol(label), each) for label, each in found if not _is_clause(each)]
                known = set(old)
                labels = [writer.rup(clause(sorted(each))) for each in new if each not in known]
        if labels := labels + [label for label, _ in sums]:
            writer.line(f"core id {' '.join(labels)}")
        for literals in old:
            if literals not in new and len(literals) > 1 and not any(-each in literals for each in literals):
                writer.delete_copy(clause(sorted(literals)))
        for label, constraint in sums:
            self.sums.add(label, constraint, self._units)

    def _order(self, predicates: Predicates) -> None:
        pairs = [row for step in self._steps if isinstance(step, Ordered) for row in clauses_of([step.inferences.rows])]
        bits = predicates.bits.clauses()
        # Literals that nothing compares are left out, which keeps the weights short.
        compared = {*(row[1] for row in pairs), *(left for row in bits for left in row[::3])}
        compared.update(self._ranked.order if self._ranked else ())
        if not compared:
            return
        self._dominance = Dominance(self._writer, [literal for literal in predicates.order if literal in compared])
        for _, literal, other, *moves in pairs:
            self.added.append(self._dominance.add_clause(list({literal: 1, -other: 1}), moves))
        own = set(map(abs, self._ranked.order)) if self._ranked else set()
        for moves, row in zip(clauses_of([predicates.permutations]), bits, strict=True):
            self._dominance.add_predicate(self._lifted(moves) if own.issuperset(moves[::2]) else moves, row)

    @cached_property
    def _lifter(self) -> Lifter | None:
        """None if the group moves nothing but the order's variables."""
        assert self._ranked is not None  # Only then are there permutations to lift.
        order, _, whole = self._ranked
        return None if len(whole.used_variables()) <= len(order) else Lifter(whole, order)

    def _lifted(self, moves: Sequence[int]) -> Sequence[int]:
        if (whole := moves if self._lifter is None else self._lifter.lifted(moves)) is None:
            raise UncertifiableError("leader-test")
        return whole


def _is_clause(constraint: Sum) -> bool:
    return all(weight >= constraint.bound for weight, _ in constraint.terms)
