"""Sorts, predicates and undeclared atoms, and the variable number of each atom."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from lark import Token

from zapsolver.groups.layout import Layout
from zapsolver.language.syntax import Literal, PredicateStatement, SortStatement, error_at
from zapsolver.limits import MAX_ARITY, MAX_DEGREE, MAX_VARIABLES


class Sort(NamedTuple):
    """A domain. Its members count from 1 in the text, and from 0 here."""

    name: str
    size: int


class Predicate(NamedTuple):
    """Atoms with consecutive numbers, the last argument changing fastest. An undeclared atom has no arguments."""

    name: str
    first: int
    sorts: tuple[Sort, ...]
    #: How far apart the atoms are whose arguments differ by one, for each argument.
    strides: tuple[int, ...]


class Signature:
    """The names of one text. Atoms are numbered as they are added."""

    def __init__(self) -> None:
        self.variables = 0
        self._sorts: dict[str, Sort] = {}
        self._predicates: dict[str, Predicate] = {}

    def add_sort(self, statement: SortStatement) -> None:
        """Declare a sort."""
        name, size = statement.name, int(statement.size)
        if name in self._sorts:
            raise error_at(name, f"the sort {name} is declared twice")
        if not 1 <= size <= MAX_VARIABLES:
            raise error_at(statement.size, f"a sort has 1 to {MAX_VARIABLES:,} members, not {size:,}")
        self._sorts[name.value] = Sort(name.value, size)

    def add_predicate(self, statement: PredicateStatement) -> None:
        """Declare a predicate, and number its atoms."""
        name = statement.name
        if name in self._predicates:
            raise error_at(name, f"the predicate {name} is declared twice")
        if len(statement.sorts) > MAX_ARITY:
            raise error_at(name, f"{name} has {len(statement.sorts):,} arguments; the limit is {MAX_ARITY}")
        for sort in statement.sorts:
            if sort not in self._sorts:
                raise error_at(sort, f"unknown sort {sort}")
        self._number(name, tuple(self._sorts[sort] for sort in statement.sorts))

    def predicate_of(self, literal: Literal) -> Predicate:
        """The predicate, whose arity the literal must have. A new bare name becomes an atom."""
        name, given = literal.name, len(literal.arguments)
        predicate = self._predicates.get(name.value)
        if predicate is None:
            if given:
                raise error_at(name, f"unknown predicate {name}")
            return self._number(name, ())
        if len(predicate.sorts) != given:
            raise error_at(name, f"{name} has arity {len(predicate.sorts)}, but {literal} has arity {given}")
        return predicate

    def ground(self, literal: Literal) -> int:
        """A literal without variables, as in DIMACS."""
        predicate = self.predicate_of(literal)
        places = zip(literal.arguments, predicate.sorts, predicate.strides, strict=True)
        return literal.sign * (predicate.first + sum(member(word, sort) * stride for word, sort, stride in places))

    def names(self) -> Iterator[str]:
        """The name of each variable, from 1 up."""
        for name, _, sorts, _ in self._predicates.values():
            for members in product(*(range(1, sort.size + 1) for sort in sorts)):
                yield f"{name}[{' '.join(map(str, members))}]" if members else name

    def layout(self, quantifier: Token) -> tuple[Layout, dict[Sort, int]]:
        """The layout of all predicates, and the number that it gives to each sort."""
        sorts = dict.fromkeys(sort for predicate in self._predicates.values() for sort in predicate.sorts)
        for name, size in sorts:
            if size > MAX_DEGREE:
                raise error_at(
                    quantifier, f"the sort {name} has {size:,} members; with quantifiers, the limit is {MAX_DEGREE:,}"
                )
        numbers = {sort: number for number, sort in enumerate(sorts)}
        predicates = [(p.first, [numbers[sort] for sort in p.sorts]) for p in self._predicates.values() if p.sorts]
        return Layout([sort.size for sort in sorts], predicates), numbers

    def _number(self, name: Token, sorts: tuple[Sort, ...]) -> Predicate:
        sizes = [sort.size for sort in sorts]
        strides = tuple(math.prod(sizes[i + 1 :]) for i in range(len(sizes)))
        predicate = self._predicates[name.value] = Predicate(name.value, self.variables + 1, sorts, strides)
        self.variables += math.prod(sizes)
        if self.variables > MAX_VARIABLES:
            raise error_at(name, f"with {name} there are {self.variables:,} atoms; the limit is {MAX_VARIABLES:,}")
        return predicate


def member(word: Token, sort: Sort) -> int:
    """The member of the sort that an index names."""
    if word.type != "NUMBER":
        raise error_at(word, f"no quantifier binds the variable {word}")
    if not 1 <= (index := int(word)) <= sort.size:
        raise error_at(word, f"index {word} is out of range: the sort {sort.name} has the members 1 to {sort.size}")
    return index - 1
