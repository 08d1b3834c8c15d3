"""A formula as the searches see it: variables without gaps, a starting point, and clauses in order of preference."""

from collections import Counter
from collections.abc import Iterable

from symbreak.errors import InputError
from symbreak.native.problems import Cnf
from zapsolver.stable.index import Cube, CubeIndex

#: The most variables in use times clauses. The index of the clauses takes up to two bits for each such pair.
MAX_SIZE = 4_000_000_000

Clause = tuple[int, ...]


def unsat(clause: Iterable[int]) -> Cube:
    """The cube of the points that falsify a clause (Goldberg, Definition 11)."""
    return frozenset(-literal for literal in clause)


def clause_of(cube: Cube) -> Clause:
    """The clause that exactly the points of the cube falsify."""
    return tuple(sorted(unsat(cube), key=abs))


class Formula:
    """The clauses of a CNF without repeats and tautologies, over the variables 1 to `variables`."""

    def __init__(self, cnf: Cnf) -> None:
        distinct = dict.fromkeys(map(frozenset, cnf.clauses()))
        given = [clause for clause in distinct if clause.isdisjoint(unsat(clause))]
        #: The input's number for each variable.
        self.names = sorted({abs(literal) for clause in given for literal in clause})
        self.variables = len(self.names)
        if self.variables * len(given) > MAX_SIZE:
            raise InputError(
                f"{self.variables:,} variables times {len(given):,} clauses is past the limit of {MAX_SIZE:,}"
            )
        number = {sign * name: sign * v for v, name in enumerate(self.names, start=1) for sign in (1, -1)}
        clauses = [tuple(sorted(map(number.__getitem__, clause), key=abs)) for clause in given]

        #: The weightier literal of each variable whose two differ. Every symmetry keeps this set.
        self.major = _major_literals(clauses)
        #: The starting point. For the pigeonhole formula it places no pigeon, whatever the signs.
        self.start = frozenset(v if v in self.major else -v for v in range(1, self.variables + 1))
        #: First come those with the fewest neighbours that lead away from the start, which keeps stable sets small.
        self.clauses = sorted(clauses, key=lambda clause: (len(set(clause) - self.start), len(clause)))
        #: The cube that falsifies each clause, in that order.
        self.falsifying = CubeIndex(self.variables, map(unsat, self.clauses))

    def named(self, literals: Iterable[int]) -> list[int]:
        """The literals in the input's numbering."""
        return [self.names[literal - 1] if literal > 0 else -self.names[-literal - 1] for literal in literals]


def _major_literals(clauses: list[Clause]) -> frozenset[int]:
    """The literals that occur more often than their negations, or as often and in longer clauses."""
    count: Counter[int] = Counter()
    length: Counter[int] = Counter()
    for clause in clauses:
        for literal in clause:
            count[literal] += 1
            length[literal] += len(clause)
    return frozenset(x for x in count if (count[x], length[x]) > (count[-x], length[-x]))
