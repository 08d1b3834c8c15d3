"""Statements as they are written. Each word remembers its place, for messages."""

from typing import NamedTuple

from lark import Token

from symbreak.errors import InputError


class Literal(NamedTuple):
    """`-in[x 2]`, or a bare name."""

    sign: int
    name: Token
    arguments: tuple[Token, ...]

    def __str__(self) -> str:
        return "-" * (self.sign < 0) + self.name + (f"[{' '.join(self.arguments)}]" if self.arguments else "")


class SortStatement(NamedTuple):
    """`SORT hole 8 ;`"""

    name: Token
    size: Token


class PredicateStatement(NamedTuple):
    """`PREDICATE in(pigeon hole) ;`"""

    name: Token
    sorts: list[Token]


class GroupStatement(NamedTuple):
    """`GROUP G < ((a b) (c d)) ((a c)) > ;`, where each generator is a list of cycles."""

    name: Token
    generators: list[list[list[Literal]]]


class Quantifier(NamedTuple):
    """`FORALL(x y)`, `NOTEQ(x y)` or `EXISTS(x y)`."""

    keyword: Token
    variables: list[Token]


class Count(NamedTuple):
    """The right-hand side of a cardinality or parity constraint, such as `<= 1` or `%2= 0`."""

    operator: str
    bound: int


class AxiomStatement(NamedTuple):
    """A clause or a constraint, with its quantifiers or its groups."""

    quantifiers: list[Quantifier]
    literals: list[Literal]
    right_side: Count | None
    groups: list[Token]

    @property
    def start(self) -> Token:
        """The word that stands for the whole axiom in messages."""
        return self.quantifiers[0].keyword if self.quantifiers else self.literals[0].name


Statement = SortStatement | PredicateStatement | GroupStatement | AxiomStatement


def error_at(word: Token, cause: str) -> InputError:
    """An error that says where the word stands."""
    return InputError(f"line {word.line}, column {word.column}: {cause}")
