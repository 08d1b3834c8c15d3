"""Reads the list of a count: for each assignment a selector that implies it, and then a clause of all selectors."""

import re
from collections.abc import Mapping

from zapsolver.stable.checker.reading import CertificateError

_LINE = re.compile(r"\s*((?:\+?\d{1,9}\s+~?[^\s~;]+\s+)*)>=\s*\+?(\d{1,9})\s*;\s*")


def read_list(text: str, variables: Mapping[str, int]) -> list[list[int]]:
    """The assignments, as literals of the input's `variables`. Each has the same variables, ascending."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()[:1] not in ("", "*")]
    if not lines:
        raise CertificateError("the list is empty")
    *rows, (last, least) = (_constraint(number, line) for number, line in lines)
    assignments, selectors = [], []
    for (number, _), (terms, bound) in zip(lines, rows, strict=False):
        (weight, selector), *others = terms or [(0, "")]
        literals = [literal_of(name, variables) for each, name in others if each == 1]
        is_implication = selector.startswith("~") and selector[1:] not in variables and bound == len(others) <= weight
        if not is_implication or 0 in literals or len(set(map(abs, literals))) < len(others):
            raise CertificateError(f"line {number} does not say that a new variable implies an assignment")
        selectors.append(selector[1:])
        assignments.append(sorted(literals, key=abs))
        if list(map(abs, assignments[-1])) != list(map(abs, assignments[0])):
            raise CertificateError(f"line {number} assigns other variables than the first line does")
    if least != 1 or not assignments or sorted(last) != sorted((1, each) for each in selectors):
        raise CertificateError("the last line does not say that one of the assignments is selected")
    return assignments


def _constraint(number: int, line: str) -> tuple[list[tuple[int, str]], int]:
    if (parts := _LINE.fullmatch(line)) is None:
        raise CertificateError(f"line {number} is no constraint with positive weights")
    words = parts[1].split()
    return list(zip(map(int, words[::2]), words[1::2], strict=True)), int(parts[2])


def literal_of(name: str, variables: Mapping[str, int]) -> int:
    """The literal that a name such as "~x3" stands for, or zero if the input lacks its variable."""
    return variables.get(name.removeprefix("~"), 0) * (-1 if name.startswith("~") else 1)
