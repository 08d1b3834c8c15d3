"""Tseitin's formulas, all unsatisfiable: edges are variables, and just one vertex has an odd number of true ones."""

from collections.abc import Callable, Iterable
from itertools import combinations, pairwise, product
from math import comb
from random import Random

from zapsolver.compare.families.family import Clauses, Counts, Family, Form, Size

#: Pairs of vertices, which count from 0.
_Edges = Iterable[tuple[int, int]]


def _stars(edges: list[tuple[int, int]]) -> list[list[int]]:
    """The numbers of the edges at each vertex, from 1 up."""
    stars: list[list[int]] = [[] for _ in range(max(map(max, edges)) + 1)]
    for number, edge in enumerate(edges, 1):
        for vertex in edge:
            stars[vertex].append(number)
    return stars


def _family(
    name: str,
    summary: str,
    sizes: tuple[Size, ...],
    shape: Callable[..., tuple[int, int, int]],
    graph: Callable[..., _Edges],
    objection: Callable[..., str | None] | None = None,
) -> Family:
    """`shape` gives the graph's numbers of vertices and edges, and a bound on its degrees."""

    def ground_counts(*sizes: int) -> Counts:
        vertices, edges, degree = shape(*sizes)
        return Counts(edges, vertices << (degree - 1), 2 * edges << (degree - 1))

    def clauses(random: Random, *sizes: int) -> Clauses:
        return [
            [sign * variable for sign, variable in zip(signs, star, strict=True)]
            for vertex, star in enumerate(_stars(list(graph(random, *sizes))))
            for signs in product((1, -1), repeat=len(star))
            if signs.count(-1) % 2 != (vertex == 0)
        ]

    def written_counts(*sizes: int) -> Counts:
        vertices, edges, _ = shape(*sizes)
        return Counts(edges, vertices, 2 * edges)

    def constraints(random: Random, *sizes: int) -> list[str]:
        edges = list(graph(random, *sizes))
        names = ["", *(f"e{one + 1}_{other + 1}" for one, other in edges)]
        return [f"{' '.join(names[e] for e in star)} %2= {int(v == 0)} ;" for v, star in enumerate(_stars(edges))]

    return Family(
        name, summary, sizes, Form(ground_counts, clauses), {"zap": Form(written_counts, constraints)}, objection
    )


def _regular(random: Random, vertices: int, degree: int) -> _Edges:
    import networkx

    # The generator retries until it has a simple graph, which is rare among dense ones.
    sparse = min(degree, vertices - 1 - degree)
    graph = networkx.random_regular_graph(sparse, vertices, seed=random)
    return sorted((min(edge), max(edge)) for edge in (graph if sparse == degree else networkx.complement(graph)).edges)


def _no_regular_graph(vertices: int, degree: int) -> str | None:
    if degree >= vertices or vertices * degree % 2:
        return "the degree must be less than the number of vertices, and one of the two must be even"
    return None


def _grid(_: Random, rows: int, columns: int) -> _Edges:
    cells = range(rows * columns)
    return [(c, c + 1) for c in cells if (c + 1) % columns] + [(c, c + columns) for c in cells[:-columns]]


def _chains(random: Random, length: int) -> _Edges:
    """Two paths of xor gates, and an edge between them for each of the variables that both add up."""
    first, second = range(length), range(length, 2 * length)
    return [*pairwise(first), *pairwise(second), *zip(first, random.sample(second, length), strict=True)]


FAMILIES = [
    _family(
        "tseitin-complete",
        "Parity constraints on a complete graph.",
        (Size("vertices", 8, least=2),),
        lambda vertices: (vertices, comb(vertices, 2), vertices - 1),
        lambda _, vertices: combinations(range(vertices), 2),
    ),
    _family(
        "tseitin-regular",
        "Parity constraints on a random regular graph.",
        (Size("vertices", 30, least=2, most=100_000), Size("degree", lambda vertices: min(4, vertices - 1), most=100)),
        lambda vertices, degree: (vertices, vertices * degree // 2, degree),
        _regular,
        _no_regular_graph,
    ),
    _family(
        "tseitin-grid",
        "Parity constraints on a grid.",
        (Size("rows", 6, least=2), Size("columns", lambda rows: rows, least=2)),
        lambda rows, columns: (rows * columns, 2 * rows * columns - rows - columns, 4),
        _grid,
    ),
    _family(
        "xor-chain",
        "Two chains of xor gates add up the same variables in different orders, with different results.",
        (Size("length", 30, most=100_000),),
        lambda length: (2 * length, 3 * length - 2, 3),
        _chains,
    ),
]
