"""Generator files: a permutation a line, BreakID's matrices of interchangeable rows, and GAP's lists."""

import re
from collections.abc import Iterator
from itertools import pairwise

from symbreak.errors import InputError
from symbreak.files.cycles import from_cycles, parse_cycles, parse_literal
from symbreak.problem.options import Permutation

#: The most bytes of a generator file, after unpacking.
MAX_BYTES = 64 * 2**20

_COMMENT = r"#.*|^[ \t]*[cC](?!\S).*"
_MATRIX = r"(?i)rows\s+([0-9]{1,9})\s+columns\s+([0-9]{1,9})"
_LIST_START = r"(?:\w+\s*:=\s*)?(?:Group\s*\(\s*\[?|\[)"
_LIST_TOKEN = r"[][(),;]|[^][(),;]+"


def parse_generators(text: str, name: str, variables: int) -> list[tuple[int, Permutation]]:
    """The permutations of a generator file, each after its line number, without identities."""
    lines = _Lines(text)
    generators: list[tuple[int, Permutation]] = []
    try:
        for line in lines:
            if matrix := re.fullmatch(_MATRIX, line):
                generators += _row_swaps(lines, int(matrix[1]), int(matrix[2]), variables)
            elif start := re.match(_LIST_START, line):
                generators += _listed(lines, start[0], line[start.end() :], variables)
            else:
                generators.append((lines.number, parse_cycles(line, variables)))
    except InputError as error:
        raise InputError(f"{name}: line {lines.number}: {error}") from None
    return [(number, permutation) for number, permutation in generators if permutation]


def why_empty(text: str) -> str:
    """The warning about a file without generators."""
    if re.search(r"(?m)(?:^|\r)[ \t]*c[ \t]+\([ \t]*-?\d", text):
        return "the file has no generator; its 'c ( ... )' lines are comments, so remove the 'c' to use them"
    return "the file has no generator"


class _Lines(Iterator[str]):
    """The lines that are neither blank nor comments. `number` is that of the last one taken."""

    def __init__(self, text: str) -> None:
        text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
        self._text = re.sub(_COMMENT, "", text, flags=re.MULTILINE)
        self._matches = re.finditer(r"\S.*", self._text)
        self._position = 0
        self.number = 1

    def __next__(self) -> str:
        match = next(self._matches)
        self.number += self._text.count("\n", self._position, match.start())
        self._position = match.end()
        return match[0].rstrip()


def _row_swaps(lines: _Lines, count: int, columns: int, variables: int) -> Iterator[tuple[int, Permutation]]:
    """The swap of each row of a matrix with the one above it."""

    def rows() -> Iterator[list[int]]:
        for found in range(count):
            if (line := next(lines, None)) is None:
                raise InputError(f"the matrix ends after {found} of its {count} rows")
            row = [parse_literal(word, variables) for word in line.replace(",", " ").split()]
            if len(row) != columns:
                raise InputError(f"the matrix has {columns} columns, but this row has {len(row)}")
            yield row

    for above, row in pairwise(rows()):
        yield lines.number, from_cycles(map(list, zip(above, row, strict=True)))


def _listed(lines: _Lines, opening: str, rest: str, variables: int) -> Iterator[tuple[int, Permutation]]:
    """The generators of a list, which commas outside the cycles separate. It may go on over several lines."""
    closing = "]" * ("[" in opening) + ")" * ("(" in opening)
    item: list[str] = []
    number, inside = lines.number, False
    line: str | None = rest
    while line is not None:
        for token in (match[0] for match in re.finditer(_LIST_TOKEN, line)):
            if token.isspace() or (token == ";" and not closing):
                continue
            if not closing:
                raise InputError(f"found {token[:20]!r} after the end of the list")
            if not inside and token in (",", closing[0]):
                yield number, parse_cycles(" ".join(item), variables)
                item, closing = [], closing.removeprefix(token)
            else:
                number = number if item else lines.number
                item.append(token)
                inside = token == "(" or (inside and token != ")")
        if not closing:
            return
        line = next(lines, None)
    raise InputError(f"the list lacks its closing {closing[0]!r}")
