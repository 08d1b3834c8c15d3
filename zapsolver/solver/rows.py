"""The constraints of the front end's formulas, in the solver's numbers: the front end's literal 2v is v + 1."""

from bisect import bisect_left
from typing import NamedTuple

from symbreak.frontend import Formula
from symbreak.problem.literals import is_negative, negation, positive, variable
from zapsolver.solver.sums import Sum

#: Elimination pays if the mean variable is in so many parities. In the gates of a circuit it only slows the search.
LEAST_OVERLAP = 1.8


class Rows(NamedTuple):
    """All that a formula has besides its clauses."""

    sums: list[Sum]
    #: Each has an odd number of true literals.
    parities: list[list[int]]

    def parities_overlap(self) -> bool:
        """Whether the parities share enough variables for elimination."""
        variables = [abs(literal) for parity in self.parities for literal in parity]
        return len(variables) >= LEAST_OVERLAP * len(set(variables))


def rows_of(formula: Formula) -> Rows:
    """Read the constraints off the formula's graph."""
    rows, literals = Rows([], []), 2 * formula.variables
    vertices = range(literals, formula.vertices)
    for vertex in vertices[bisect_left(vertices, True, key=lambda v: formula.role(v) != "clause") :]:
        role, neighbours = formula.role(vertex), formula.neighbours(vertex)
        if role == "parity":
            first, *rest = (signed(each) for each in neighbours if not is_negative(each))
            odd = formula.is_odd(vertex)
            rows.parities.extend([sign * first, *rest] for sign, other in ((1, False), (-1, True)) if odd is not other)
        elif role == "sum":
            classes = [(1, neighbours)]
            if neighbours[0] >= literals:
                classes = [(formula.value(weight), formula.neighbours(weight)[1:]) for weight in neighbours]
            terms = ((weight, signed(literal)) for weight, members in classes for literal in members)
            rows.sums.append(Sum.of(terms, formula.value(vertex)))
    return rows


def signed(literal: int) -> int:
    """The solver's form of one of the front end's literals."""
    return -variable(literal) - 1 if is_negative(literal) else variable(literal) + 1


def unsigned(literal: int) -> int:
    """The front end's form of one of the solver's literals."""
    return negation(positive(-literal - 1)) if literal < 0 else positive(literal - 1)
