"""An objective as a sum of literals to minimise, limits on that sum, and the best model for it so far."""

from collections.abc import Callable
from math import gcd

from pysat.card import ITotalizer

from symbreak.native.problems import Cnf, Costs
from symbreak.problem.linear import Terms, binary, positive, total
from symbreak.sat.encoding import Encoder
from symbreak.sat.oracle import Oracle

#: The most clauses, roughly, of a totalizer for the objective.
_UNARY_CLAUSES = 200_000
#: Makes the sum at most a value. Returns the literals to assume for that.
_Limit = Callable[[int], list[int]]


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
        #: The clause of each new variable.
        self.clause_of = {variable: sorted(literals) for literals, variable in falsity.items()}
        terms, shift = positive(terms)
        self._constant = constant + shift
        self._unit = gcd(*(weight for weight, _ in terms)) or 1
        self.terms = [(weight // self._unit, literal) for weight, literal in terms]
        self.clauses = Cnf(relaxed, encoder.top)

    def value(self, model: list[int]) -> int:
        """The least sum of `terms` that goes with a model of the input."""
        return self.in_own_terms(self._costs.value(model))

    def in_own_terms(self, cost: int) -> int:
        """The sum of `terms` that goes with a cost, rounded down."""
        return (self._sign * cost - self._constant) // self._unit

    def in_input_terms(self, value: int) -> int:
        """The cost that goes with a sum of `terms`."""
        return self._sign * (value * self._unit + self._constant)


class Best:
    """The best model and the lower bound, which the searches of one strategy share."""

    def __init__(
        self,
        objective: Objective,
        variables: int,
        on_model: Callable[[list[int]], None],
        on_bound: Callable[[int], None],
    ) -> None:
        """The listeners hear of each better model, and of each tighter bound in the input's own terms."""
        self._objective, self._on_model, self._on_bound = objective, on_model, on_bound
        #: How many the input has.
        self.variables = variables
        self.model: list[int] | None = None
        #: Without a model, more than any can cost.
        self.cost = 1 + sum(weight for weight, _ in objective.terms)
        self.lower = -1

    def offer(self, model: list[int]) -> int:
        """Keep a model of the input if it is better, and return its cost."""
        if (cost := self._objective.value(model)) < self.cost:
            self.model, self.cost = model, cost
            self._on_model(model)
        return cost

    def raise_lower(self, lower: int) -> None:
        """No model that is better than the best costs less than this."""
        if self.lower < lower < self.cost:
            self.lower = lower
            self._on_bound(self._objective.in_input_terms(lower))


def encode_limits(oracle: Oracle, terms: Terms, most: int, *, for_good: bool) -> _Limit:
    """Encode the sum once for all limits up to `most`. With `for_good`, each must be lower than the last."""
    most = max(0, min(most, total(terms)))
    if total(terms) * (most + 1) <= _UNARY_CLAUSES:
        literals = [literal for weight, literal in terms for _ in range(weight)]
        counter = ITotalizer(literals, ubound=most, top_id=oracle.encoder.top)
        oracle.take(counter)

        def forbid_output(value: int) -> list[int]:
            if not for_good:
                return [-output for output in counter.rhs[value:]]
            for output in counter.rhs[value:]:
                oracle.add([-output])
            return []

        return forbid_output

    # A tare, in binary, fills the room between the first limit and the present one.
    tare = oracle.encoder.fresh(most.bit_length())
    oracle.encoder.linear(terms + binary(tare), "<=", most)
    return lambda value: [bit for place, bit in enumerate(tare) if max(0, most - value) >> place & 1]
