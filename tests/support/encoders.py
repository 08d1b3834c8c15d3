"""Constraints as clauses, in the ways that libraries and people write them."""

from functools import reduce
from itertools import combinations, pairwise

import pindakaas
from pysat.card import CardEnc, EncType

#: PySAT has these for at-most-one only.
ONE_ONLY = ("pairwise", "bitwise", "ladder")
COUNTERS = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer")
#: From pindakaas, for any weights.
WEIGHTED = ("ADDER", "DECISION_DIAGRAM", "SEQUENTIAL_COUNTER", "TOTALIZER")
INTEGERS = ("direct", "order", "ladder", "binary")


class Writer:
    """Collects clauses. With `sharing`, equal gates are one."""

    def __init__(self, sharing=False):
        self.clauses, self.top = [], 0
        self._gates = {} if sharing else None

    def new(self, count):
        self.top += count
        return list(range(self.top - count + 1, self.top + 1))

    def matrix(self, height, width):
        """New variables, by rows and by columns."""
        rows = [self.new(width) for _ in range(height)]
        return rows, [list(column) for column in zip(*rows, strict=True)]

    def sum(self, encoding, literals, relation, bound, weights=None, unless=()):
        """A count or a weighted sum, which need not hold if a literal of `unless` is true."""
        if encoding in WEIGHTED:
            new = self._pindakaas(encoding, literals, weights or [1] * len(literals), relation, bound)
        else:
            encode = {"<=": CardEnc.atmost, ">=": CardEnc.atleast, "=": CardEnc.equals}[relation]
            new = encode(list(literals), bound, top_id=self.top, encoding=getattr(EncType, encoding)).clauses
        self.top = max([self.top, *(abs(literal) for clause in new for literal in clause)])
        self.clauses += [[*clause, *unless] for clause in new]

    def _pindakaas(self, encoding, literals, weights, relation, bound):
        cnf = pindakaas.CNF()
        first, *others = (each * weight for each, weight in zip(cnf.new_vars(len(literals)), weights, strict=True))
        total = sum(others, first)
        constraint = total <= bound if relation == "<=" else total >= bound if relation == ">=" else total == bound
        try:
            cnf.add_encoding(constraint, getattr(pindakaas.Encoder, encoding))
        except pindakaas.Unsatisfiable:
            return [[literals[0]], [-literals[0]]]

        def ours(literal):
            index = abs(literal) - 1
            named = literals[index] if index < len(literals) else self.top + 1 + index - len(literals)
            return named if literal > 0 else -named

        return [[ours(int(each)) for each in clause] for clause in cnf.clauses()]

    def gate(self, kind, a, b):
        """A literal that equals the "and", "or" or "xor" of two."""
        if kind == "or":
            return -self.gate("and", -a, -b)
        key = (kind, min(a, b), max(a, b))
        if self._gates and key in self._gates:
            return self._gates[key]
        (g,) = self.new(1)
        if kind == "and":
            self.clauses += [[-g, a], [-g, b], [g, -a, -b]]
        else:
            self.clauses += [[-g, a, b], [-g, -a, -b], [g, -a, b], [g, a, -b]]
        if self._gates is not None:
            self._gates[key] = g
        return g

    def chain(self, kind, literals):
        return reduce(lambda a, b: self.gate(kind, a, b), literals)

    def at_least(self, literals, bound):
        """A literal that is true exactly if so many are, from a counter of gates."""
        reached = []
        for literal in literals:
            raised = [literal, *(self.gate("and", each, literal) for each in reached[: bound - 1])]
            reached = [*(self.gate("or", *two) for two in zip(reached, raised, strict=False)), *raised[len(reached) :]]
        return reached[bound - 1]

    def integer(self, encoding, values):
        """Make exactly one of these literals true, as the values of an integer."""
        if encoding == "direct":
            self.clauses += [list(values), *([-a, -b] for a, b in combinations(values, 2))]
            return
        if encoding == "binary":
            bits = self.new((len(values) - 1).bit_length())
            codes = [[bit if i >> k & 1 else -bit for k, bit in enumerate(bits)] for i in range(2 ** len(bits))]
            self.clauses += [[-each for each in code] for code in codes[len(values) :]]
        else:
            above = self.new(len(values) - 1)
            self.clauses += [[low, -high] for low, high in pairwise(above)]
            codes = [[-above[0]], *([low, -high] for low, high in pairwise(above)), [above[-1]]]
        for value, code in zip(values, codes, strict=False):
            self.clauses += [[-value, each] for each in code]
            if encoding != "ladder":
                self.clauses.append([value, *(-each for each in code)])
        if encoding == "ladder":
            self.clauses.append(list(values))
