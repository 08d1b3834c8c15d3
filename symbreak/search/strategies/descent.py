"""Lowering the upper bound: ask for a better model until there is none."""

from collections.abc import Callable

from pysat.card import ITotalizer

from symbreak.problem.linear import Terms, binary, total
from symbreak.sat.objective import Best
from symbreak.sat.oracle import Oracle, Steps

#: The most clauses, roughly, of a totalizer for the objective.
_UNARY_CLAUSES = 200_000
#: Makes the sum at most a value. Returns the literals to assume for that.
_Limit = Callable[[int], list[int]]


def descend(oracle: Oracle, terms: Terms, lower: int, best: Best) -> Steps[None]:
    """Ends when no model is better than the best. A model costs `lower` plus the terms."""
    if best.cost <= lower:
        return
    # The encoding is paid for in advance, so that a problem with easy cores never needs it.
    oracle.charge(50 * sum(weight.bit_count() for weight, _ in terms))
    yield
    limit = encode_limits(oracle, terms, best.cost - lower - 1, for_good=True)
    while best.cost > lower and (yield from oracle.decide(limit(best.cost - lower - 1))):
        best.offer(oracle.outer_model(best.variables))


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
