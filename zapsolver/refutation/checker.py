"""The rules of a refutation.

Each step yields a clause and a group, and keeps this true: every image of the clause under the group follows from the
file. An input is checked against the file, and against the counts that were shown to follow from it. An instance has
the same images as its clause. A resolvent follows from its premises by unit propagation. Each element of its group
takes those premises to instances of theirs, and so takes the derivation to one of the resolvent's image. A step that
yields the empty clause thus refutes the file.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import filterfalse
from typing import TypeVar

from symbreak.problem.problem import Problem
from zapsolver.language.theory import Theory
from zapsolver.refutation.axioms import Axioms
from zapsolver.refutation.flips import Flips
from zapsolver.refutation.groups import Clause, Generated, Group, Permutation, Symmetric, permutation_of
from zapsolver.refutation.products import Product, Table
from zapsolver.refutation.reading import Parts, lines_of, parse_line
from zapsolver.stable.checker.reading import CertificateError

_Item = TypeVar("_Item")
_Step = tuple[Clause, Group]


def check_refutation(formula: Problem | Theory, text: bytes) -> Counter[str]:
    """How many lines have each keyword. Raises CertificateError with the first reason why it refutes nothing."""
    lines, checker = lines_of(text), _Checker(formula)
    counts: Counter[str] = Counter()
    for number, line in lines:
        try:
            keyword, parts = parse_line(line)
            checker.take(keyword, parts)
        except CertificateError as error:
            raise CertificateError(f"line {number}: {error}") from None
        counts[keyword] += 1
    if not checker.has_refuted():
        raise CertificateError("the last step does not yield the empty clause")
    return counts


class _Checker:
    def __init__(self, formula: Problem | Theory) -> None:
        self._variables = formula.variables
        self._axioms = Axioms(formula)
        self._permutations: list[Permutation] = []
        self._tables: list[Table] = []
        self._groups: list[Group] = []
        self._steps: list[_Step] = []
        #: For each keyword, its rule, and how many parts it has if that is fixed.
        self._rules: dict[str, tuple[Callable[..., None], int | None]] = {
            "helpers": (self._helpers, 1),
            "count": (self._count, 2),
            "permutation": (self._permutation, 1),
            "table": (self._table, None),
            "flips": (self._flips, None),
            "symmetric": (self._symmetric, None),
            "product": (self._product, 2),
            "generated": (self._generated, 1),
            "input": (self._input, 2),
            "instance": (self._instance, 2),
            "resolvent": (self._resolvent, 3),
        }

    def take(self, keyword: str, parts: Parts) -> None:
        if keyword not in self._rules:
            raise CertificateError(f"unknown keyword {keyword}")
        rule, count = self._rules[keyword]
        if count not in (None, len(parts)):
            raise CertificateError(f"a line with {keyword} has {count} parts between colons, not {len(parts)}")
        rule(*parts)

    def has_refuted(self) -> bool:
        return bool(self._steps) and not self._steps[-1][0]

    def _helpers(self, variables: list[int]) -> None:
        self._axioms.note_helpers(map(abs, self._clause(variables)))

    def _count(self, bound: list[int], literals: list[int]) -> None:
        if len(bound) != 1 or not 0 < bound[0] <= len(literals):
            raise CertificateError("the bound of a count is one number from 1 to the number of its literals")
        self._axioms.add_count(self._clause(literals), bound[0])

    def _permutation(self, pairs: list[int]) -> None:
        if len(pairs) % 2:
            raise CertificateError("a permutation is pairs of a literal and its image")
        self._permutations.append(permutation_of(zip(self._clause(pairs[::2]), self._clause(pairs[1::2]), strict=True)))

    def _table(self, sizes: list[int], *predicates: list[int]) -> None:
        if len(predicates) % 2:
            raise CertificateError("each predicate needs its arguments and its entries")
        for entries in predicates[1::2]:
            self._check_literals(list(filter(None, entries)))
        self._tables.append(Table(sizes, list(zip(predicates[::2], predicates[1::2], strict=True))))

    def _flips(self, *generators: list[int]) -> None:
        self._groups.append(Flips([list(map(abs, self._clause(variables))) for variables in generators]))

    def _symmetric(self, *blocks: list[int]) -> None:
        self._groups.append(Symmetric(list(map(self._clause, blocks))))

    def _product(self, table: list[int], classes: list[int]) -> None:
        self._groups.append(Product(_one(table, self._tables, "table"), classes))

    def _generated(self, numbers: list[int]) -> None:
        self._groups.append(Generated(_earlier(numbers, self._permutations, "permutation"), self._permutations))

    def _input(self, number: list[int], literals: list[int]) -> None:
        clause, group = self._clause(literals), _one(number, self._groups, "group")
        if not self._axioms.imply(clause, group):
            raise CertificateError("the file does not state this clause with all its instances")
        self._steps.append((clause, group))

    def _instance(self, number: list[int], witness: list[int]) -> None:
        clause, group = _one(number, self._steps, "step")
        self._steps.append((group.instance(clause, witness), group))

    def _resolvent(self, number: list[int], literals: list[int], numbers: list[int]) -> None:
        clause, group = self._clause(literals), _one(number, self._groups, "group")
        premises = _earlier(numbers, self._steps, "step")
        _check_propagation(clause, premises)
        if not _is_stable_extension(clause, group, premises):
            raise CertificateError("the group does not take the premises to their instances")
        self._steps.append((clause, group))

    def _clause(self, literals: list[int]) -> Clause:
        self._check_literals(literals)
        if len(set(map(abs, literals))) < len(literals):
            raise CertificateError("a variable stands twice")
        return tuple(literals)

    def _check_literals(self, literals: list[int]) -> None:
        if 0 in literals or max(map(abs, literals), default=0) > self._variables:
            stranger = next(literal for literal in literals if not 0 < abs(literal) <= self._variables)
            raise CertificateError(f"{stranger} is not a literal of the formula's {self._variables:,} variables")


def _earlier(numbers: list[int], items: Sequence[_Item], noun: str) -> list[_Item]:
    if numbers and not 0 < min(numbers) <= max(numbers) <= len(items):
        stranger = next(number for number in numbers if not 0 < number <= len(items))
        raise CertificateError(f"{stranger} is not the number of an earlier {noun}")
    return [items[number - 1] for number in numbers]


def _one(numbers: list[int], items: Sequence[_Item], noun: str) -> _Item:
    if len(numbers) != 1:
        raise CertificateError(f"the number of one {noun} must follow the keyword")
    return _earlier(numbers, items, noun)[0]


def _check_propagation(clause: Clause, premises: list[_Step]) -> None:
    """With the clause false, each premise in turn must imply a literal, until one is false."""
    false = set(clause)
    is_false = false.__contains__
    for literals, _ in premises:
        left = list(filterfalse(is_false, literals))
        if not left:
            return
        if len(left) > 1:
            break
        false.add(-left[0])
    raise CertificateError("the clause does not follow from its premises by unit propagation in their order")


def _is_stable_extension(clause: Clause, group: Group, premises: list[_Step]) -> bool:
    others: dict[Group, list[Clause]] = {}
    for literals, own in premises:
        if own is not group:
            others.setdefault(own, []).append(literals)
    if not others or (isinstance(group, Flips) and not group.movers(clause)):
        return True
    flipping = [(literals, own) for literals, own in premises if isinstance(own, Flips)]
    if isinstance(group, Flips) and len(flipping) == len(premises):
        return group.extends(clause, flipping)
    return all(own.is_kept_by(group, clauses) for own, clauses in others.items())
