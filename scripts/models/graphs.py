"""Extremal graphs, with a variable for each edge. Without a number of edges, a model asks for the most."""

from collections.abc import Sequence
from itertools import combinations, permutations, product

from models.model import Model


def without_cycles(vertices: int, lengths: Sequence[int], edges: int | None = None) -> Model:
    """A graph that has no cycle of these lengths."""
    model = Model()
    edge = _edges(model, vertices)
    for length in lengths:
        for cycle in permutations(range(vertices), length):
            if cycle[0] == min(cycle) and cycle[1] < cycle[-1]:
                model.clauses.append([-edge[cycle[index - 1], cycle[index]] for index in range(length)])
    return model.most(range(1, model.variables + 1), edges)


def zarankiewicz(side: int, block: int, edges: int | None = None) -> Model:
    """A square matrix in which no `block` rows and as many columns meet in ones only."""
    model = Model()
    rows = [model.booleans(side) for _ in range(side)]
    for some, columns in product(combinations(rows, block), combinations(range(side), block)):
        model.clauses.append([-row[column] for row in some for column in columns])
    return model.most(range(1, model.variables + 1), edges)


def regular_with_girth_five(vertices: int, degree: int) -> Model:
    """A regular graph in which two vertices are joined by at most one path of one or two edges."""
    model = Model()
    edge = _edges(model, vertices)
    for u in range(vertices):
        model.count((edge[u, v] for v in range(vertices) if v != u), "=", degree)
    for u, v in combinations(range(vertices), 2):
        paths = [model.all_of((edge[u, w], edge[w, v])) for w in range(vertices) if w not in (u, v)]
        model.count([edge[u, v], *paths], "<=", 1)
    return model


def fewest_plain_triangles(vertices: int) -> Model:
    """Two colours on the edges of a complete graph, with the fewest triangles of one colour."""
    model = Model()
    edge = _edges(model, vertices)
    for corners, sign in product(combinations(range(vertices), 3), (1, -1)):
        model.soft.append((1, [sign * edge[pair] for pair in combinations(corners, 2)]))
    return model


def _edges(model: Model, vertices: int) -> dict[tuple[int, int], int]:
    edge = {}
    for u, v in combinations(range(vertices), 2):
        edge[u, v] = edge[v, u] = model.booleans(1)[0]
    return edge
