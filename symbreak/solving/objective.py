"""An objective as a sum of literals to minimise, and the best model for it so far."""

from collections.abc import Callable
from math import gcd

from symbreak.native.problems import Cnf, Costs
from symbreak.solving.encoding import Encoder
from symbreak.solving.linear import positive
from symbreak.solving.oracle import Numbering


class Objective:
    """Positive weights on literals. A soft clause gets a new variable above `top`, which is true if it is false."""

    def __init__(self, costs: Costs, top: int) -> None:
        self._costs = costs
        self._sign = -1 if costs.maximise else 1
        relaxed: list[list[int]] = []
        encoder = Encoder(top, relaxed.append)
        falsity: dict[frozenset[int], int] = {}
        terms, constant = [], 0
        for weight, clause in costs.terms():
            literals = frozenset(clause)
            if not literals:
                constant += self._sign * weight
            elif len(literals) == 1:
                terms.append((self._sign * weight, -clause[0]))
            else:
                if literals not in falsity:
                    (falsity[literals],) = encoder.fresh(1)
                    encoder.add([*clause, falsity[literals]])
                terms.append((weight, falsity[literals]))
        terms, shift = positive(terms)
        self._constant = constant + shift
        self._unit = gcd(*(weight for weight, _ in terms)) or 1
        self.terms = [(weight // self._unit, literal) for weight, literal in terms]
        self.clauses = Cnf(relaxed, encoder.top)

    def value(self, model: list[int]) -> int:
        """The least sum of `terms` that goes with a model of the input."""
        return (self._sign * self._costs.value(model) - self._constant) // self._unit


class Best:
    """The upper bound that the searches share. `report` hears of each model that lowers it."""

    def __init__(
        self, objective: Objective, numbering: Numbering, variables: int, report: Callable[[list[int]], None]
    ) -> None:
        self._objective, self._numbering, self._variables, self._report = objective, numbering, variables, report
        #: Without a model, more than any can cost.
        self.cost = 1 + sum(weight for weight, _ in objective.terms)

    def offer(self, inner: list[int]) -> None:
        """Keep a solver's model if it is better."""
        model = self._numbering.outer(inner[: self._numbering.top], self._variables)
        if (cost := self._objective.value(model)) < self.cost:
            self.cost = cost
            self._report(model)
