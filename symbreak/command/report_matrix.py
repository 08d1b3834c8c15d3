"""The picture of a structure and its fixed cells, as SVG."""

from collections.abc import Iterator
from itertools import groupby

from symbreak.results import Structure

MOST_ROWS = 64
MOST_COLUMNS = 128
#: The page's width for a picture, and the largest picture whose cells show their literals.
_WIDTH = 860
_LABELLED_CELLS = 600


def matrix_svg(structure: Structure, fixed: set[int]) -> str:
    """At most MOST_ROWS by MOST_COLUMNS cells, in the classes `true`, `false` and `free`."""
    matrix = [row[:MOST_COLUMNS] for row in _arranged(structure, fixed)[:MOST_ROWS]]
    rows, columns = len(matrix), len(matrix[0])
    width, height = 10 + 6 * max(len(str(literal)) for row in matrix for literal in row), 20
    labelled = rows * columns <= _LABELLED_CELLS and columns * width <= _WIDTH
    if not labelled:
        width = height = min(16, _WIDTH // columns, 480 // rows)
    right, bottom = columns * width, rows * height
    shapes = {"true": "", "false": "", "free": ""}
    for i, j, length, state in _runs(matrix, fixed):
        shapes[state] += f"M{j * width} {i * height}h{length * width}v{height}h-{length * width}z"
    parts = [f'<path class="{state}" d="{shape}"/>' for state, shape in shapes.items() if shape]
    lines = [f"M0 {i * height}H{right}" for i in range(1, rows)] + [
        f"M{j * width} 0V{bottom}" for j in range(1, columns)
    ]
    parts.append(f'<path class="grid" d="{"".join(lines)}"/>')
    if labelled:
        parts += [
            f'<text class="on-{_state(literal, fixed)}" x="{j * width + width // 2}" y="{i * height + 14}">'
            f"{literal}</text>"
            for i, row in enumerate(matrix)
            for j, literal in enumerate(row)
            if literal
        ]
    size = f'width="{right}" height="{bottom}" viewBox="0 0 {right} {bottom}"'
    return f'<svg role="img" aria-label="a matrix of {rows} by {columns} cells" {size}>{"".join(parts)}</svg>'


def _state(literal: int, fixed: set[int]) -> str:
    return "true" if literal in fixed else "false" if -literal in fixed else "free" if literal else ""


def _runs(matrix: list[list[int]], fixed: set[int]) -> Iterator[tuple[int, int, int, str]]:
    """Row, first column, length and state of each stretch of like cells."""
    for i, row in enumerate(matrix):
        j = 0
        for state, cells in groupby(_state(literal, fixed) for literal in row):
            length = len(list(cells))
            if state:
                yield i, j, length, state
            j += length


def _arranged(structure: Structure, fixed: set[int]) -> list[list[int]]:
    """The matrix with its fixed cells towards the top left, and true ones along the diagonal."""

    def most_fixed(line: list[int] | tuple[int, ...]) -> tuple[int, int]:
        return -sum(literal in fixed for literal in line), -sum(-literal in fixed for literal in line)

    def first_true(line: tuple[int, ...]) -> int:
        return next((i for i, literal in enumerate(line) if literal in fixed), len(line))

    matrix = structure.matrix
    if structure.kind == "tuples":
        return matrix
    order = sorted(range(len(matrix)), key=lambda i: most_fixed(matrix[i]))
    if structure.kind == "pairs":
        return [[matrix[i][j] for j in order] for i in order]
    columns = sorted(zip(*(matrix[i] for i in order), strict=True), key=lambda c: (first_true(c), most_fixed(c)))
    return [list(row) for row in zip(*columns, strict=True)]
