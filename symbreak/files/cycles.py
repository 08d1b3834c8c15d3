"""Permutations of literals in cycle notation, such as `( 1 2 ) ( -1 -2 )`."""

import re

from symbreak.errors import InputError
from symbreak.options import Permutation

_TOKEN = re.compile(r"[()]|[^\s(),]+")
_LITERAL = re.compile(r"-?[0-9]{1,18}")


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


def parse_generators(text: str, name: str, variables: int) -> dict[int, Permutation]:
    """The permutations of a generator file by line number, without identities. Errors call the file `name`."""
    generators = {}
    for number, line in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), start=1):
        content = line.partition("#")[0].strip()
        if content.split(maxsplit=1)[:1] == ["c"]:
            continue
        try:
            if permutation := parse_cycles(content, variables):
                generators[number] = permutation
        except InputError as error:
            raise InputError(f"{name}: line {number}: {error}") from None
    return generators


def parse_cycles(text: str, variables: int) -> Permutation:
    """The permutation that disjoint cycles and their mirror images, written or not, describe."""
    images: Permutation = {}
    written: set[int] = set()
    for cycle in _split_cycles(text, variables):
        for literal in cycle:
            if literal in written:
                raise InputError(f"literal {literal} appears twice; cycles must be disjoint")
            written.add(literal)
        for literal, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            positive_image = image if literal > 0 else -image
            if images.setdefault(abs(literal), positive_image) != positive_image:
                raise InputError(f"{literal} goes to {image}, but {-literal} does not go to {-image}")
    return {variable: image for variable, image in images.items() if image != variable}


def _split_cycles(text: str, variables: int) -> list[list[int]]:
    cycles: list[list[int]] = []
    inside = False
    for token in _TOKEN.findall(text):
        if token == "(" and not inside:
            cycles.append([])
            inside = True
        elif not inside:
            raise InputError(f"expected '(' but found {token[:20]!r}; a generator looks like ( 1 2 ) ( -1 -2 )")
        elif token == ")":
            inside = False
        else:
            cycles[-1].append(_literal(token, variables))
    if inside:
        raise InputError("')' is missing; each generator takes one line")
    return cycles


def _literal(token: str, variables: int) -> int:
    if not _LITERAL.fullmatch(token) or not (literal := int(token)):
        raise InputError(f"expected a literal or ')' but found {token[:20]!r}")
    if abs(literal) > variables:
        raise InputError(f"variable {abs(literal)} is not in the formula, whose highest is {variables}")
    return literal
