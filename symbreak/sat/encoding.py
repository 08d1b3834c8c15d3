"""Linear and parity constraints as clauses. PySAT encodes counts, and pindakaas encodes weighted sums."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, combinations, product
from math import gcd, prod

from symbreak.errors import InputError
from symbreak.native.problems import MAX_VARIABLE, Cnf, Costs, Sums
from symbreak.problem.linear import Terms, binary, negated, positive, total
from symbreak.problem.problem import Problem

#: How many clauses or constraints exist as Python lists at once.
BATCH = 10_000
#: The most literals of an at-most-one, and of a parity, that are written without auxiliary variables.
_PAIRS = 8
_DIRECT_PARITY = 4
#: The most cells of a sequential counter or a decision diagram. Both propagate fully, but grow with the bound.
_CELLS = 5_000
#: The most bits, over all weights, for a watchdog, whose counters grow with the square. Adders take the rest.
_WATCHDOG_BITS = 1_500
#: pindakaas computes in 64 bits, so heavier weights are cut into digits of this base.
_DIGIT = 1 << 30


def as_cnf(problem: Problem, added: Cnf) -> list[Cnf]:
    """The parts of one CNF whose models, without the encodings' variables, are those of the constraints and `added`.

    The encodings' variables lie above all others, and the last part counts them all. The objective is left out.
    """
    parts = [problem.cnf, added]
    if not problem.sums and not problem.parities:
        return parts
    clauses: list[list[int]] = []

    def close_part() -> None:
        if clauses:
            parts.append(Cnf(clauses))
            clauses.clear()

    def add(clause: list[int]) -> None:
        if len(clauses) == BATCH:
            close_part()
        clauses.append(clause)

    def add_part(part: Cnf) -> None:
        close_part()
        parts.append(part)

    encoder = Encoder(max(problem.variables, added.variables), add, add_part)
    for start in range(0, len(problem.sums), BATCH):
        for terms, relation, bound in problem.sums.rows(start, min(start + BATCH, len(problem.sums))):
            encoder.linear(terms, relation, bound)
    for row in clauses_of([problem.parities]):
        encoder.odd(row)
    add_part(Cnf([], encoder.top))
    return [*parts[:2], Cnf.joined(parts[2:])]


def along(problem: Problem, order: Sequence[int]) -> Problem:
    """The same problem, with the terms of its sums and of its objective in the lex-leader's order.

    Breaking makes a solver settle the first literals first, and an encoding in that order can tell their sum.
    """
    if not order or (not problem.sums and problem.costs is None):
        return problem
    place = places_in(order)
    rows = (
        (sorted(terms, key=lambda term: place(term[1])), relation, bound)
        for terms, relation, bound in problem.sums.rows()
    )
    if (costs := problem.costs) is not None:
        costs = Costs(sorted(costs.terms(), key=lambda term: max(map(place, term[1]), default=0)), costs.maximise)
    return problem._replace(sums=Sums(rows), costs=costs)


def places_in(order: Sequence[int]) -> Callable[[int], int]:
    """The place of a literal's variable. Those outside the order share the last."""
    places = {abs(literal): place for place, literal in enumerate(order)}
    return lambda literal: places.get(abs(literal), len(order))


def clauses_of(parts: Iterable[Cnf]) -> Iterator[list[int]]:
    """The clauses of all parts, made as they are needed."""
    return chain.from_iterable(
        part.clauses(start, min(start + BATCH, len(part))) for part in parts for start in range(0, len(part), BATCH)
    )


def counter(size: int, most: int, *, is_sequential: bool = True) -> Cnf:
    """The clauses by which at most so many of the variables from 1 to `size` are true. Its own variables follow.

    This is Sinz's sequential counter, or else a modulo totalizer.
    """
    from pysat.card import CardEnc, EncType

    kind = EncType.seqcounter if is_sequential else EncType.kmtotalizer
    return Cnf(CardEnc.atmost(range(1, size + 1), most, encoding=kind).clauses)


class Encoder:
    """Hands the clauses of each constraint to `add`, or to `add_part` many at a time. New variables are above `top`."""

    def __init__(
        self, top: int, add: Callable[[list[int]], object], add_part: Callable[[Cnf], None] | None = None
    ) -> None:
        self._add_part = add_part
        #: The encodings of counts so far, by size and bound.
        self._counters: dict[tuple[int, int], Cnf] = {}
        self.top = top
        self.add = add

    def fresh(self, count: int) -> range:
        """New variables."""
        if self.top + count > MAX_VARIABLE:
            raise InputError(f"the encoding needs variables above {MAX_VARIABLE}; number the input's without gaps")
        self.top += count
        return range(self.top - count + 1, self.top + 1)

    def odd(self, row: Iterable[int]) -> None:
        """An odd number of the literals are true."""
        literals = list(row)
        start = 0
        while len(literals) - start > _DIRECT_PARITY:
            # Each link joins the end of the queue, which makes the tree balanced.
            (link,) = self.fresh(1)
            self._odd_directly([*literals[start : start + _DIRECT_PARITY - 1], -link])
            literals.append(link)
            start += _DIRECT_PARITY - 1
        self._odd_directly(literals[start:])

    def linear(self, row: Iterable[tuple[int, int]], relation: str, bound: int) -> None:
        """The sum of any terms is `>=`, `<=` or `=` the bound."""
        terms, constant = positive(row)
        bound -= constant
        if relation == "=" and any(weight >= _DIGIT for weight, _ in terms) and 0 <= bound <= total(terms):
            # Both directions share their carries, so that equal sums are seen to be equal digit by digit.
            self._by_digits(terms, relation, bound)
            return
        if relation != ">=":
            self._at_most(terms, bound)
        if relation != "<=":
            self._at_most(negated(terms), total(terms) - bound)

    def _odd_directly(self, literals: Sequence[int]) -> None:
        for signs in product((1, -1), repeat=len(literals)):
            if prod(signs) == 1:
                self.add([sign * literal for sign, literal in zip(signs, literals, strict=True)])

    def _at_most(self, terms: Terms, bound: int) -> None:
        if bound < 0:
            self.add([])
            return
        for weight, literal in terms:
            if weight > bound:
                self.add([-literal])
        terms = [term for term in terms if term[0] <= bound]
        excess = total(terms) - bound
        if excess <= 0:
            return
        # Saturation: one false literal can do no more than make up the whole excess.
        divisor = gcd(*(min(weight, excess) for weight, _ in terms))
        terms = [(min(weight, excess) // divisor, literal) for weight, literal in terms]
        bound = total(terms) + -excess // divisor
        heaviest = max(terms)[0]
        if heaviest == 1:
            self._count([literal for _, literal in terms], bound)
        elif heaviest < _DIGIT:
            self._weigh(terms, bound)
        else:
            self._by_digits(terms, "<=", bound)

    def _count(self, literals: list[int], bound: int) -> None:
        size = len(literals)
        if bound == size - 1 or (bound == 1 and size <= _PAIRS):
            for too_many in combinations(literals, bound + 1):
                self.add([-literal for literal in too_many])
            return
        if (size, bound) not in self._counters:
            self._counters[size, bound] = counter(size, bound, is_sequential=bound * (size - bound) <= _CELLS)
        self._adopt(self._counters[size, bound], literals)

    def _weigh(self, terms: Terms, bound: int) -> None:
        import pindakaas

        if len(terms) * min(bound, total(terms) - bound, 1 << len(terms) // 2) <= _CELLS:
            kind = pindakaas.Encoder.DECISION_DIAGRAM
        elif sum(weight.bit_count() for weight, _ in terms) <= _WATCHDOG_BITS:
            kind = pindakaas.Encoder.WATCHDOG
        else:
            kind = pindakaas.Encoder.ADDER
        cnf = pindakaas.CNF()
        sums = [each * weight for each, (weight, _) in zip(cnf.new_vars(len(terms)), terms, strict=True)]
        while len(sums) > 1:  # each addition copies its operands, so a running sum would take quadratic time
            sums = [sum(sums[index + 1 : index + 2], sums[index]) for index in range(0, len(sums), 2)]
        cnf.add_encoding(sums[0] <= bound, encoder=kind)
        self._adopt(Cnf(map(int, clause) for clause in cnf.clauses()), [literal for _, literal in terms])

    def _by_digits(self, terms: Terms, relation: str, bound: int) -> None:
        """Compare as in long addition: each digit passes a carry, in new variables, to the next."""
        base = _DIGIT >> len(terms).bit_length() + 1 or 2
        carry: Terms = []
        while any(weight >= base for weight, _ in terms):
            bound, digit = divmod(bound, base)
            low = [(weight % base, literal) for weight, literal in terms] + carry
            bits = self.fresh((-((digit - total(low)) // base)).bit_length())
            self.linear(low + binary(bits, -base), relation, digit)
            terms, carry = [(weight // base, literal) for weight, literal in terms if weight >= base], binary(bits)
        self.linear(terms + carry, relation, bound)

    def _adopt(self, encoding: Cnf, inputs: list[int]) -> None:
        """Add a library's clauses, in which the variables from 1 on stand for the inputs and the rest are new."""
        top = self.fresh(max(0, encoding.variables - len(inputs))).start - 1
        part = encoding.renamed(inputs, top)
        if self._add_part is not None:
            self._add_part(part)
            return
        for clause in clauses_of([part]):
            self.add(clause)
