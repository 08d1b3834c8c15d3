"""Permutations of literals in cycle notation, such as `( 1 2 ) ( -1 -2 )`."""

import re
from collections.abc import Iterable

from symbreak.errors import InputError
from symbreak.problem.options import Permutation

_TOKEN = re.compile(r"[()]|[^\s(),]+")
_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")


def format_cycles(permutation: Permutation) -> str:
    """Each cycle from its least variable, followed by its mirror image unless it is its own."""
    cycles = []
    seen: set[int] = set()
    for start in sorted(permutation):
        if start in seen or permutation[start] == start:
            continue
        cycle = [start]
        literal = permutation[start]
        while literal != start:
            cycle.append(literal)
            literal = permutation[literal] if literal > 0 else -permutation[-literal]
        seen.update(map(abs, cycle))
        cycles.append(cycle)
        if -start not in cycle:
            cycles.append([-literal for literal in cycle])
    return " ".join(f"( {' '.join(map(str, cycle))} )" for cycle in cycles) or "( )"


def parse_cycles(text: str, variables: int) -> Permutation:
    """The permutation that cycles in this notation describe."""
    return from_cycles(_split_cycles(text, variables))


def from_cycles(cycles: Iterable[list[int]]) -> Permutation:
    """The permutation of disjoint cycles and their mirror images, written or not. A whole cycle may be repeated."""
    images: Permutation = {}
    written: dict[int, int] = {}
    for cycle in cycles:
        seen = set()
        for literal, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if literal in seen or written.setdefault(literal, image) != image:
                raise InputError(f"literal {literal} appears twice; cycles must be disjoint")
            seen.add(literal)
            positive_image = image if literal > 0 else -image
            if images.setdefault(abs(literal), positive_image) != positive_image:
                raise InputError(f"{literal} goes to {image}, but {-literal} does not go to {-image}")
    return {variable: image for variable, image in images.items() if image != variable}


def _split_cycles(text: str, variables: int) -> list[list[int]]:
    cycles: list[list[int]] = []
    inside = False
    for token in (match[0] for match in _TOKEN.finditer(text)):
        if token == "(" and not inside:
            cycles.append([])
            inside = True
        elif not inside:
            raise InputError(f"expected '(' but found {token[:20]!r}; a generator looks like ( 1 2 ) ( -1 -2 )")
        elif token == ")":
            inside = False
        else:
            cycles[-1].append(parse_literal(token, variables, "a literal or ')'"))
    if inside:
        raise InputError("')' is missing; each generator takes one line")
    return cycles


def parse_literal(token: str, variables: int, expected: str = "a literal") -> int:
    """A literal of a formula with so many variables."""
    if not _LITERAL.fullmatch(token) or not (literal := int(token)):
        raise InputError(f"expected {expected} but found {token[:20]!r}")
    if abs(literal) > variables:
        raise InputError(f"variable {abs(literal)} is not in the formula, whose highest is {variables}")
    return literal
