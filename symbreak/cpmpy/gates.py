"""A growing problem on literals, with shared gates. Nothing here depends on the order of a gate's inputs."""

from collections.abc import Iterable, Sequence

from symbreak.problem.constraints import Constraints
from symbreak.problem.linear import Terms

#: A literal that always holds. It is folded away, and never reaches a clause.
TRUE = 2**62
FALSE = -TRUE


class Gates:
    """A constraint need not hold if a literal of its `unless` does. Each gate is defined in both directions."""

    def __init__(self) -> None:
        self.variables = 0
        self._clauses: list[list[int]] = []
        self._sums: list[tuple[Terms, int]] = []
        self._parities: list[list[int]] = []
        self._outputs: dict[object, int] = {}

    def constraints(self, objective: Terms) -> Constraints:
        """All that has been added."""
        return Constraints(
            clauses=self._clauses.copy(),
            linear=[(terms, ">=", bound) for terms, bound in self._sums],
            parities=self._parities.copy(),
            minimise=objective,
            variables=self.variables,
        )

    def fresh(self) -> int:
        """A new variable."""
        self.variables += 1
        return self.variables

    def clause(self, literals: list[int]) -> None:
        """Add a clause, and keep the list."""
        if TRUE not in literals:
            self._clauses.append([each for each in literals if each != FALSE] if FALSE in literals else literals)

    def at_least(self, terms: Iterable[tuple[int, int]], bound: int, unless: Sequence[int] = ()) -> None:
        """Add a sum with weights of any sign."""
        own, least = _positive(terms, bound)
        if least <= 0 or TRUE in unless:
            return
        if least == (total := sum(weight for weight, _ in own)):
            for _, literal in own:
                self.clause([*unless, literal])
        elif least > total or all(weight >= least for weight, _ in own):
            self.clause([*unless, *(literal for _, literal in own if least <= total)])
        else:
            self._sums.append(([*own, *((least, each) for each in unless if each != FALSE)], least))

    def at_most_one(self, literals: Sequence[int], unless: Sequence[int] = ()) -> None:
        """Add the constraint that no two of the literals hold."""
        self.at_least([(-1, each) for each in literals], -1, unless)

    def any_of(self, literals: Iterable[int]) -> int:
        """The literal that holds if any of these does."""
        inputs = frozenset(literals) - {FALSE}
        if TRUE in inputs or any(-each in inputs for each in inputs):
            return TRUE
        if len(inputs) <= 1:
            return next(iter(inputs), FALSE)
        if inputs not in self._outputs:
            self._outputs[inputs] = output = self.fresh()
            self._clauses += [[-output, *inputs], *([output, -each] for each in inputs)]
        return self._outputs[inputs]

    def all_of(self, literals: Iterable[int]) -> int:
        """The literal that holds if all of these do."""
        return -self.any_of(-each for each in literals)

    def is_odd(self, literals: Iterable[int]) -> int:
        """The literal that holds if an odd number of these do."""
        inputs, sign = set[int](), 1
        for each in literals:
            inputs ^= {abs(each)}
            sign *= 1 if each > 0 else -1
        if TRUE in inputs:
            inputs, sign = inputs - {TRUE}, -sign
        if len(inputs) <= 1:
            return sign * next(iter(inputs), FALSE)
        if (key := ("odd", frozenset(inputs))) not in self._outputs:
            self._outputs[key] = output = self.fresh()
            self._parities.append([-output, *inputs])
        return sign * self._outputs[key]

    def is_at_least(self, terms: Iterable[tuple[int, int]], bound: int) -> int:
        """The literal that holds if the sum reaches the bound."""
        own, least = _positive(terms, bound)
        total = sum(weight for weight, _ in own)
        if least <= 0 or least > total:
            return TRUE if least <= 0 else FALSE
        if all(weight >= least for weight, _ in own):
            return self.any_of(literal for _, literal in own)
        if all(weight > total - least for weight, _ in own):
            return self.all_of(literal for _, literal in own)
        opposite = [(weight, -literal) for weight, literal in own], total - least + 1
        if (key := (frozenset(own), least)) not in self._outputs:
            self._outputs[key] = output = self.fresh()
            self._outputs[frozenset(opposite[0]), opposite[1]] = -output
            self.at_least(own, least, [-output])
            self.at_least(*opposite, [output])
        return self._outputs[key]


def _positive(terms: Iterable[tuple[int, int]], bound: int) -> tuple[list[tuple[int, int]], int]:
    """The same inequality with positive weights, and with each variable once."""
    weights: dict[int, int] = {}
    for weight, literal in terms:
        weights[abs(literal)] = weights.get(abs(literal), 0) + (weight if literal > 0 else -weight)
        bound -= 0 if literal > 0 else weight
    bound -= weights.pop(TRUE, 0)
    bound -= sum(weight for weight in weights.values() if weight < 0)
    return [(abs(weight), v if weight > 0 else -v) for v, weight in weights.items() if weight], bound
