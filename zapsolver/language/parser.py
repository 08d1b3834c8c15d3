"""The grammar, and the messages for text that does not follow it."""

import re
from functools import cache
from typing import Any, cast

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from symbreak.errors import InputError
from zapsolver.language.limits import MAX_WORD
from zapsolver.language.syntax import (
    AxiomStatement,
    Count,
    GroupStatement,
    Literal,
    PredicateStatement,
    Quantifier,
    SortStatement,
    Statement,
    error_at,
)

_GRAMMAR = rf"""
start: ((sort | predicate | group | axiom) ";")*

sort: "SORT" NAME NUMBER
predicate: "PREDICATE" NAME "(" NAME* ")"
group: "GROUP" NAME "<" generator* ">"
generator: "(" ("(" literals ")")* ")"

axiom: quantifiers literals [count] [groups]
quantifiers: quantifier*
quantifier: (FORALL | NOTEQ | EXISTS) "(" NAME+ ")"
literals: literal+
literal: [MINUS] NAME ("[" (NAME | NUMBER)+ "]")?
count: operator [MINUS] NUMBER
!operator: "<" | ">" | COMPARISON
groups: "GROUP" NAME+

FORALL: "FORALL"
NOTEQ: "NOTEQ"
EXISTS: "EXISTS"
COMPARISON: /[<>!]?=|%\s*2\s*=/
MINUS: "-"
NAME: /[^\W\d]\w{{0,{MAX_WORD - 1}}}(?!\w)/
NUMBER: /[0-9]{{1,{MAX_WORD}}}(?!\w)/

%ignore /(?:[\s,]+|\/\/[^\n\x00]*){{1,1000}}/
"""

_EXPECTED = {
    "NAME": "a name",
    "NUMBER": "a number",
    "LPAR": "'('",
    "RPAR": "')'",
    "RSQB": "']'",
    "LESSTHAN": "'<'",
    "MORETHAN": "'>'",
    "SEMICOLON": "';'",
}
_KEYWORDS = ("SORT", "PREDICATE", "GROUP", "FORALL", "NOTEQ", "EXISTS")


def parse_statements(text: str) -> list[Statement]:
    """The statements in order. Raises InputError with the line, the column and the cause."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    try:
        return cast(list[Statement], _parser().parse(text))
    except UnexpectedCharacters as error:
        raise InputError(f"line {error.line}, column {error.column}: {_odd(text, error.pos_in_stream or 0)}") from None
    except UnexpectedToken as error:
        raise error_at(error.token, _misplaced(error.token, set(error.accepts or error.expected), text)) from None


@cache
def _parser() -> Lark:
    # The basic lexer, unlike the contextual one, never takes a keyword for a name.
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Statements())


def _odd(text: str, position: int) -> str:
    character = text[position]
    if character in "\0\ufffd":
        return "this is not UTF-8 or UTF-16 text"
    if re.match(rf"\w{{{MAX_WORD + 1}}}", text[position:]):
        return f"a name or a number may have at most {MAX_WORD} characters"
    if character in "0123456789":
        return "a name cannot start with a digit"
    hints = {"%": "; the parity operator is %2="} | dict.fromkeys("#/", "; comments start with //")
    code = "" if character.isascii() else f" (U+{ord(character):04X})"
    return f"unexpected character {character!r}{code}{hints.get(character, '')}"


def _misplaced(word: Token, accepted: set[str], text: str) -> str:
    if "$END" in accepted:
        expected = "a declaration or an axiom"
    elif {"SEMICOLON", "COMPARISON"} <= accepted:
        expected = "a literal, a comparison, GROUP or ';'"
    else:
        expected = " or ".join(words for kind, words in _EXPECTED.items() if kind in accepted)
    if word.type == "$END":
        return f"expected {expected} after this, but the text ends"
    hint = ""
    if miscased := re.search(rf"(?i:\b({'|'.join(_KEYWORDS)}))\s*(\w+\s*)?$", text[: word.start_pos][-2 * MAX_WORD :]):
        hint = "" if miscased[1].isupper() else f"; write {miscased[1].upper()} in capitals"
    if not hint and word.type == "NUMBER" and "MINUS" in accepted:
        hint = "; atoms are names, such as x1"
    return f"expected {expected}, but found {' '.join(word.split())!r}{hint}"


class _Statements(Transformer[Token, list[Statement]]):
    """Makes each rule's value as soon as it is parsed, so that no tree is built."""

    def start(self, parts: list[Any]) -> list[Any]:
        return parts

    generator = quantifiers = literals = groups = start

    def sort(self, parts: list[Token]) -> SortStatement:
        return SortStatement(*parts)

    def predicate(self, parts: list[Token]) -> PredicateStatement:
        return PredicateStatement(parts[0], parts[1:])

    def group(self, parts: list[Any]) -> GroupStatement:
        return GroupStatement(parts[0], parts[1:])

    def axiom(self, parts: list[Any]) -> AxiomStatement:
        quantifiers, literals, count, groups = parts
        return AxiomStatement(quantifiers, literals, count, groups or [])

    def quantifier(self, parts: list[Token]) -> Quantifier:
        return Quantifier(parts[0], parts[1:])

    def literal(self, parts: list[Token]) -> Literal:
        return Literal(-1 if parts[0] else 1, parts[1], tuple(parts[2:]))

    def count(self, parts: list[str]) -> Count:
        operator, minus, number = parts
        return Count(operator, -int(number) if minus else int(number))

    def operator(self, parts: list[Token]) -> str:
        return "".join(parts[0].split())
