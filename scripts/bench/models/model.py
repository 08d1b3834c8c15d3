"""A model as plain lists over DIMACS literals."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

Relation = Literal[">=", "<=", "="]
#: Pairs (weight, literal).
Terms = list[tuple[int, int]]


@dataclass
class Model:
    """Constraints, and at most one of `objective` and `soft`."""

    variables: int = 0
    clauses: list[list[int]] = field(default_factory=list)
    sums: list[tuple[Terms, Relation, int]] = field(default_factory=list)
    #: Integers, each as one variable per value, of which exactly one is true. `sums` does not repeat that.
    choices: list[list[int]] = field(default_factory=list)
    #: A sum of variables to minimise.
    objective: Terms = field(default_factory=list)
    #: Pairs (weight, clause). The weight of the false clauses is minimised.
    soft: list[tuple[int, list[int]]] = field(default_factory=list)
    #: The variables that others determine. The rest are the problem's own.
    gates: set[int] = field(default_factory=set)

    def booleans(self, count: int) -> list[int]:
        """New variables."""
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))

    def choice(self, values: int) -> list[int]:
        """A new integer."""
        self.choices.append(self.booleans(values))
        return self.choices[-1]

    def count(self, literals: Iterable[int], relation: Relation, bound: int) -> None:
        """Bound the number of true literals."""
        self.sums.append(([(1, literal) for literal in literals], relation, bound))

    def all_of(self, literals: Iterable[int]) -> int:
        """A new variable that equals the conjunction."""
        inputs, (gate,) = list(literals), self.booleans(1)
        self.clauses += [[-gate, literal] for literal in inputs] + [[gate, *(-literal for literal in inputs)]]
        self.gates.add(gate)
        return gate

    def any_of(self, literals: Iterable[int]) -> int:
        """A literal that equals the disjunction."""
        return -self.all_of(-literal for literal in literals)

    def differ(self, one: int, other: int) -> int:
        """A new variable that equals the exclusive or."""
        (gate,) = self.booleans(1)
        self.clauses += [[-gate, one, other], [-gate, -one, -other], [gate, -one, other], [gate, one, -other]]
        self.gates.add(gate)
        return gate

    def most(self, variables: Iterable[int], wanted: int | None) -> "Model":
        """Ask for so many true variables, or without a number for as many as possible, at a cost of -1 each."""
        if wanted is None:
            self.objective = [(-1, variable) for variable in variables]
        else:
            self.count(variables, ">=", wanted)
        return self
