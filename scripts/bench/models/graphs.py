"""Extremal graphs, with a variable for each edge. Without a number of edges, a model asks for the most."""

from collections.abc import Sequence
from itertools import combinations, permutations, product

from models.model import Model, Relation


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


def regular(vertices: int, degree: int) -> Model:
    """A graph in which every vertex has this degree."""
    return _with_degrees(vertices, "=", degree)[0]


def regular_with_girth_five(vertices: int, degree: int) -> Model:
    """A regular graph in which two vertices are joined by at most one path of one or two edges."""
    model, edge = _with_degrees(vertices, "=", degree)
    for u, v in combinations(range(vertices), 2):
        model.count(_short_paths(model, edge, vertices, u, v), "<=", 1)
    return model


def ramsey(clique: int, independent: int, vertices: int, degrees: tuple[int, int] | None = None) -> Model:
    """A graph without a clique of one size or an independent set of the other, perhaps with bounds on its degrees."""
    model = Model()
    edge = _edges(model, vertices)
    for size, sign in (clique, -1), (independent, 1):
        for some in combinations(range(vertices), size):
            model.clauses.append([sign * edge[pair] for pair in combinations(some, 2)])
    for u in range(vertices if degrees else 0):
        for relation, bound in zip((">=", "<="), degrees or (), strict=True):
            model.count(_incident(edge, vertices, u), relation, bound)
    return model


def diameter_two(vertices: int, degree: int) -> Model:
    """A graph of at most this degree, in which any two vertices are adjacent or have a common neighbour."""
    model, edge = _with_degrees(vertices, "<=", degree)
    for u, v in combinations(range(vertices), 2):
        model.clauses.append(_short_paths(model, edge, vertices, u, v))
    return model


def strongly_regular(vertices: int, degree: int, adjacent: int) -> Model:
    """A regular graph in which neighbours have `adjacent` common neighbours, and other pairs have one more."""
    model, edge = _with_degrees(vertices, "=", degree)
    for u, v in combinations(range(vertices), 2):
        model.count(_short_paths(model, edge, vertices, u, v), "=", adjacent + 1)
    return model


def without_transitive(vertices: int, size: int) -> Model:
    """A tournament in which any `size` vertices hold a directed triangle."""
    model = Model()
    arc = _edges(model, vertices)
    arc |= {(v, u): -arc[u, v] for u, v in combinations(range(vertices), 2)}
    cyclic = {
        (u, v, w): [model.all_of((arc[u, a], arc[a, b], arc[b, u])) for a, b in ((v, w), (w, v))]
        for u, v, w in combinations(range(vertices), 3)
    }
    for some in combinations(range(vertices), size):
        model.clauses.append([gate for three in combinations(some, 3) for gate in cyclic[three]])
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


def _with_degrees(vertices: int, relation: Relation, degree: int) -> tuple[Model, dict[tuple[int, int], int]]:
    model = Model()
    edge = _edges(model, vertices)
    for u in range(vertices):
        model.count(_incident(edge, vertices, u), relation, degree)
    return model, edge


def _incident(edge: dict[tuple[int, int], int], vertices: int, u: int) -> list[int]:
    return [edge[u, v] for v in range(vertices) if v != u]


def _short_paths(model: Model, edge: dict[tuple[int, int], int], vertices: int, u: int, v: int) -> list[int]:
    """A literal for each path of one or two edges between two vertices."""
    return [edge[u, v], *(model.all_of((edge[u, w], edge[w, v])) for w in range(vertices) if w not in (u, v))]
