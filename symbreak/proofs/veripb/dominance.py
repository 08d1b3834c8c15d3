"""Clauses that hold in the lex-leader, by dominance. While its order is loaded, only the core must be symmetric."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from symbreak.native.symmetry import Lifter, OrderProof
from symbreak.problem.steps import OrderedGroup
from symbreak.proofs.veripb.writer import Writer, clause

#: The look for a chain of binary clauses ends after so many literals.
_MOST_IMPLIED = 200


class Dominance:
    """The rules for an order of literals, in which true is the better value."""

    def __init__(self, writer: Writer, order: Sequence[int], group: OrderedGroup | None) -> None:
        """`group` has the group whose members may be given only by what they do to its own literals."""
        self._writer, self._group = writer, group
        self._own = set(map(abs, group.order)) if group else set()
        self._implications: defaultdict[int, set[int]] = defaultdict(set)
        self._text = OrderProof(order, writer.literals.__getitem__)

    def load(self) -> None:
        """Define the order and load it."""
        self._writer.out.write(self._text.definition())

    def rule(self, literals: Sequence[int], moves: Sequence[int]) -> str:
        """The rule for a clause of the leader test, from its permutation of the order's literals."""
        return self._text.clause(literals, self.lifted(moves))

    def add_binary_clause(self, literal: int, other: int, moves: Sequence[int]) -> str:
        """`other` implies `literal`. That often follows from earlier ones, which spares the checker a symmetry."""
        literals = list({literal: 1, -other: 1})
        if literal in self._implied_by(other):
            return self._writer.rup(clause(literals))
        self._note(literal, other)
        return self._writer.labelled(self._text.clause(literals, moves))

    def add_predicate(self, moves: Sequence[int], bits: Sequence[int]) -> list[str]:
        """Derive the clauses of a predicate, and return their labels."""
        self._note(*bits[:2])
        before = self._text.labels
        self._writer.out.write(self._text.predicate(moves, bits))
        return [f"@k{number + 1}" for number in range(before, self._text.labels)]

    def lifted(self, moves: Sequence[int]) -> Sequence[int]:
        """A member of the group on all variables, which a witness needs."""
        if not self._own.issuperset(moves[::2]) or self._lifter is None:
            return moves
        if (whole := self._lifter.lifted(moves)) is None:
            raise RuntimeError("a permutation that prunes is not in the group")
        return whole

    def finish(self) -> None:
        """Unload the order."""
        self._writer.line("load_order")

    def _note(self, literal: int, other: int) -> None:
        self._implications[other].add(literal)
        self._implications[-literal].add(-other)

    def _implied_by(self, literal: int) -> set[int]:
        reached, queue = {literal}, [literal]
        for each in queue:
            queue += (more := self._implications[each] - reached)
            reached |= more
            if len(reached) > _MOST_IMPLIED:
                break
        return reached

    @cached_property
    def _lifter(self) -> Lifter | None:
        """None if the group moves nothing but its own variables."""
        if self._group is None or self._own.issuperset(self._group.whole.used_variables()):
            return None
        return Lifter(self._group.whole, self._group.order)
