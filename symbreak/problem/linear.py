"""Linear expressions over literals, in the form that encodings take."""

from collections.abc import Iterable

#: Pairs (weight, literal).
Terms = list[tuple[int, int]]


def positive(terms: Iterable[tuple[int, int]]) -> tuple[Terms, int]:
    """The same sum as terms with positive weights and distinct variables, and a constant to add to them."""
    weights: dict[int, int] = {}
    constant = 0
    for weight, literal in terms:
        weights[abs(literal)] = weights.get(abs(literal), 0) + (weight if literal > 0 else -weight)
        constant += weight if literal < 0 else 0
    constant += sum(weight for weight in weights.values() if weight < 0)
    return [(abs(weight), each if weight > 0 else -each) for each, weight in weights.items() if weight], constant


def total(terms: Terms) -> int:
    """The sum of the weights."""
    return sum(weight for weight, _ in terms)


def negated(terms: Terms) -> Terms:
    """The terms that count what these leave of their total."""
    return [(weight, -literal) for weight, literal in terms]


def binary(literals: Iterable[int], unit: int = 1) -> Terms:
    """The number whose bits are the literals, the lowest first, times `unit`."""
    return [(unit << place, literal) for place, literal in enumerate(literals)]


def at_least(row: Iterable[tuple[int, int]], relation: str, bound: int) -> list[tuple[Terms, int]]:
    """A constraint as terms with positive weights and what they add up to at least, without a trivial side."""
    terms, constant = positive(row)
    sides = {"<=": (terms, bound - constant), ">=": (negated(terms), total(terms) - bound + constant)}
    return [side for other, side in sides.items() if relation != other and side[1] > 0]
