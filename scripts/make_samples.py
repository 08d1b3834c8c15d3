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


def pigeonhole_zap(holes: int) -> list[str]:
    """The pigeonhole formula with quantifiers."""
    declarations = [f"SORT pigeon {holes + 1} ;", f"SORT hole {holes} ;", "PREDICATE in(pigeon hole) ;"]
    return [*declarations, "FORALL(p) EXISTS(h) in[p h] ;", "NOTEQ(p q h) -in[p h] -in[q h] ;"]


def tseitin_zap(vertices: int) -> list[str]:
    """A parity constraint on the edges at each vertex of a complete graph. Only the first is odd."""
    everyone = range(1, vertices + 1)
    edges = {v: " ".join(f"e{min(v, w)}_{max(v, w)}" for w in everyone if w != v) for v in everyone}
    return [f"{edges[v]} %2= {int(v == 1)} ;" for v in everyone]


def clique_zap(nodes: int, members: int, colours: int) -> list[str]:
    """A graph that has a clique and a colouring."""
    return [
        f"SORT node {nodes} ;",
        f"SORT member {members} ;",
        f"SORT colour {colours} ;",
        "PREDICATE edge(node node) ;",
        "PREDICATE clique(member node) ;",
        "PREDICATE colour(node colour) ;",
        "FORALL(n) EXISTS(c) colour[n c] ;",
        "FORALL(m) EXISTS(n) clique[m n] ;",
        "NOTEQ(a b c) -edge[a b] -colour[a c] -colour[b c] ;",
        "NOTEQ(k m n) -clique[k n] -clique[m n] ;",
        "NOTEQ(k m a b) -clique[k a] -clique[m b] edge[a b] ;",
    ]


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
    (Path(__file__).parent.parent / "data" / name).write_text("\n".join(lines) + "\n")


def write(name: str, description: str, clauses: Clauses) -> None:
    """Save one sample, with its description as the leading comment."""
    variables = max(abs(literal) for clause in clauses for literal in clause)
    lines = [f"c {description}", f"p cnf {variables} {len(clauses)}"]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    save(name, lines)


if __name__ == "__main__":
    write("pigeonhole-12.cnf", "13 pigeons, 12 holes: 12 (p - 1) + h says that pigeon p is in hole h", pigeonhole(12))
    write("queens-8.cnf", "8 queens: 8 (r - 1) + c says that a queen is in row r and column c", queens(8))
    save("pigeonhole-12.zap", ["// 13 pigeons do not fit into 12 holes.", *pigeonhole_zap(12)])
    save("tseitin-12.zap", ["// No graph on 12 vertices has just one vertex of odd degree.", *tseitin_zap(12)])
    save("clique-8.zap", ["// No graph of 9 nodes has a clique of 8 and a colouring with 7.", *clique_zap(9, 8, 7)])
    save("rota.zap", ["// Two workers a day, three days each at most, and never 1 with 2.", *rota_zap()])
