"""Write the samples in data/. Run it where the project is installed."""

from itertools import combinations, product
from pathlib import Path

from pysat.card import CardEnc, EncType

from zapsolver.compare.families import FAMILIES

Clauses = list[list[int]]


def pigeonhole(holes: int) -> Clauses:
    """One pigeon more than there are holes."""
    return FAMILIES["pigeonhole"].instance([holes + 1]).cnf().clauses()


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


def exams(slots: int, rooms: int) -> Clauses:
    """One exam more than fits, with a sequential counter for each slot."""
    top = (slots * rooms + 1) * slots
    clauses = [list(range(first, first + slots)) for first in range(1, top, slots)]
    for slot in list(zip(*clauses, strict=True)):
        counter = CardEnc.atmost(list(slot), rooms, top_id=top, encoding=EncType.seqcounter)
        clauses += counter.clauses
        top = counter.nv
    return clauses


def listing(family: str, size: int) -> list[str]:
    """A member of a family in the ZAP language."""
    return FAMILIES[family].instance([size]).statements()


def rota_zap() -> list[str]:
    """A satisfiable problem with cardinality constraints and a constant."""
    return [
        "SORT worker 5 ;",
        "SORT day 7 ;",
        "PREDICATE works(worker day) ;",
        "FORALL(d) EXISTS(w) works[w d] = 2 ;",
        "FORALL(w) EXISTS(d) works[w d] <= 3 ;",
        "FORALL(d) -works[1 d] -works[2 d] ;",
    ]


def save(name: str, lines: list[str]) -> None:
    """Put a file into data/."""
    (Path(__file__).parents[2] / "data" / name).write_text("\n".join(lines) + "\n")


def write(name: str, description: str, clauses: Clauses) -> None:
    """Save one sample, with its description as the leading comment."""
    variables = max(abs(literal) for clause in clauses for literal in clause)
    lines = [f"c {description}", f"p cnf {variables} {len(clauses)}"]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    save(name, lines)


if __name__ == "__main__":
    write("pigeonhole-12.cnf", "13 pigeons, 12 holes: 12 (p - 1) + h says that pigeon p is in hole h", pigeonhole(12))
    write("queens-8.cnf", "8 queens: 8 (r - 1) + c says that a queen is in row r and column c", queens(8))
    write("exams-13.cnf", "13 exams, 4 slots of 3: 4 (e - 1) + s says that exam e is in slot s", exams(4, 3))
    write("exams-28.cnf", "28 exams, 9 slots of 3: 9 (e - 1) + s says that exam e is in slot s", exams(9, 3))
    save("pigeonhole-12.zap", ["// 13 pigeons do not fit into 12 holes.", *listing("pigeonhole", 13)])
    save(
        "tseitin-12.zap",
        ["// No graph on 12 vertices has just one vertex of odd degree.", *listing("tseitin-complete", 12)],
    )
    save(
        "clique-8.zap",
        ["// No graph of 9 nodes has a clique of 8 and a colouring with 7.", *listing("clique-colouring", 8)],
    )
    save("rota.zap", ["// Two workers a day, three days each at most, and never 1 with 2.", *rota_zap()])
