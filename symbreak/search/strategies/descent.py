"""Lowering the upper bound: ask for a better model until there is none."""

from symbreak.problem.linear import Terms
from symbreak.sat.objective import Best, encode_limits
from symbreak.sat.oracle import Oracle, Steps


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
