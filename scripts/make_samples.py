"""Write the samples in data/. Run it with any Python 3.10 or later."""

from itertools import combinations, product
from pathlib import Path

Clauses = list[list[int]]


def pigeonhole(holes: int) -> Clauses:
    """One pigeon more than there are holes."""
    pigeons = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return pigeons + [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]


def queens(size: int) -> Clauses:
    """A queen in each row, and no two that attack each other."""
    cells = {(row, column): row * size + column + 1 for row, column in product(range(size), repeat=2)}
    rows = [[cells[row, column] for column in range(size)] for row in range(size)]
    columns = [list(column) for column in zip(*rows, strict=True)]
    attacks = [
        [-cells[a, b], -cells[c, d]]
        for (a, b), (c, d) in combinations(cells, 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    ]
    return rows + columns + attacks


def write(name: str, description: str, clauses: Clauses) -> None:
    """Save one sample, with its description as the leading comment."""
    variables = max(abs(literal) for clause in clauses for literal in clause)
    lines = [f"c {description}", f"p cnf {variables} {len(clauses)}"]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    (Path(__file__).parent.parent / "data" / name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write("pigeonhole-12.cnf", "13 pigeons, 12 holes: 12 (p - 1) + h says that pigeon p is in hole h", pigeonhole(12))
    write("queens-8.cnf", "8 queens: 8 (r - 1) + c says that a queen is in row r and column c", queens(8))
