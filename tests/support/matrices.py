"""Random formulas with interchangeable rows, columns or vertices, disguised as users' files are."""

from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from support.brute import closure, extendable, variables_of
from support.families import shuffled, tseitin


class Case(NamedTuple):
    clauses: list[list[int]]
    frozen: list[int]


def _grid(rows, columns, offset=0):
    return [[offset + row * columns + column + 1 for column in range(columns)] for row in range(rows)]


def _transposed(grid):
    return [list(column) for column in zip(*grid, strict=True)]


def _row_swaps(grid):
    return [dict(zip(one + other, other + one, strict=True)) for one, other in pairwise(grid)]


def _at_most_one(literals):
    return [[-one, -other] for one, other in combinations(literals, 2)]


def _some_edges(rng, vertices):
    density = rng.choice([0.3, 0.5, 0.8])
    return [edge for edge in combinations(range(vertices), 2) if rng.random() < density]


def colouring(rng):
    """Only the colours need be interchangeable. Some have a variable that tells whether a colour is in use."""
    vertices, colours = rng.randint(3, 6), rng.randint(2, 4)
    grid = _grid(vertices, colours)
    by_colour = _transposed(grid)
    clauses = grid + [[-row[v], -row[w]] for v, w in _some_edges(rng, vertices) for row in by_colour]
    share = rng.choice([0, 0.5, 1])
    clauses += [clause for row in grid if rng.random() < share for clause in _at_most_one(row)]
    if rng.random() < 0.3:
        by_colour = [[*row, vertices * colours + i + 1] for i, row in enumerate(by_colour)]
        clauses += [[-cell, row[-1]] for row in by_colour for cell in row[:-1]] + [[-row[-1] for row in by_colour]]
    return clauses, _row_swaps(by_colour)


def pigeons(rng):
    """Rows and columns are interchangeable. Some are functional, onto, or have room for two in a hole."""
    grid = _grid(rng.randint(2, 5), rng.randint(2, 4))
    holes, room = _transposed(grid), rng.choice([1, 1, 2])
    clauses = grid + [[-cell for cell in crowd] for hole in holes for crowd in combinations(hole, room + 1)]
    if rng.random() < 0.5:
        clauses += [clause for row in grid for clause in _at_most_one(row)]
    if rng.random() < 0.3:
        clauses += holes
    return clauses, rng.choice([_row_swaps(grid), _row_swaps(holes), _row_swaps(grid) + _row_swaps(holes)])


def rows(rng):
    """Interchangeable rows, in which a column may be a clause, have a way out, be exclusive, or none of those."""
    grid = _grid(rng.randint(2, 4), rng.randint(1, 4), offset=2)
    clauses = []
    for column in _transposed(grid):
        clauses += rng.choice([[], [column], [column], [[*column, rng.choice([1, -1, 2, -2])]]])
        clauses += rng.choice([[], _at_most_one(column), [[-cell for cell in column]]])
    clauses += [[-one, rng.choice([-other, -other, other])] for one, other in _some_pairs(rng, grid[0])]
    return closure(clauses, _row_swaps(grid)), _row_swaps(grid)


def _some_pairs(rng, literals):
    return [(literals[i], literals[j]) for i, j in _some_edges(rng, len(literals))]


def pairs(rng):
    """The variables are the edges of a graph: a Ramsey colouring, a perfect matching, or an order of the vertices."""
    vertices, shape = range(rng.randint(4, 6)), rng.choice(["ramsey", "matching", "order"])
    edge = {}
    for number, (v, w) in enumerate(combinations(vertices, 2), 1):
        edge[v, w], edge[w, v] = number, -number if shape == "order" else number
    if shape == "ramsey":
        sizes = {1: 3, -1: rng.choice([3, 4])}
        cliques = [(sign, clique) for sign, size in sizes.items() for clique in combinations(vertices, size)]
        clauses = [[sign * edge[pair] for pair in combinations(clique, 2)] for sign, clique in cliques]
    elif shape == "matching":
        stars = [[edge[v, w] for w in vertices if w != v] for v in vertices]
        clauses = stars + [clause for star in stars for clause in _at_most_one(star)]
    else:
        clauses = [[edge[u, v], edge[v, w], edge[w, u]] for u, v, w in permutations(vertices, 3) if u < min(v, w)]
    exchanges = [{v: v + 1, v + 1: v} for v in vertices[:-1]]
    swaps = [{edge[v, w]: edge[to.get(v, v), to.get(w, w)] for v, w in edge if v < w} for to in exchanges]
    return clauses, swaps


def parity(rng):
    """Parity constraints on the edges of a graph, which has a flip for each cycle."""
    edges = _some_edges(rng, 5) or [(0, 1)]
    return tseitin(edges, odd=rng.sample(range(5), rng.choice([0, 1, 2, 2, 4]))), []


FAMILIES = [colouring, pigeons, rows, pairs, parity]


def _with_side_constraints(rng, clauses, symmetries):
    """More clauses, on two more variables too. Most keep the symmetries, and the others leave a subgroup.

    Some formulas get all the clauses they can bear: the fewer models there are, the sooner a wrong step takes the last.
    """
    pool = range(1, max(variables_of(clauses), default=1) + 3)
    tight = rng.random() < 0.25
    for _ in range(20 if tight else rng.choice([0, 0, 1, 1, 2, 3])):
        clause = [rng.choice((v, -v)) for v in rng.sample(pool, rng.choice([1, 2, 2, 3, 3, 3]))]
        orbit = closure([clause], symmetries if tight or rng.random() < 0.8 else symmetries[1:])
        if len(orbit) <= 60 and (not tight or (len(clauses) < 150 and extendable(clauses + orbit, []))):
            clauses = clauses + orbit
    return clauses


def _formula(rng, family):
    clauses = _with_side_constraints(rng, *family(rng))
    if rng.random() < 0.2:
        # A second matrix, alone or as the alternative to the first.
        offset = max(variables_of(clauses), default=0) + 1
        other = rng.choice([clauses, rows(rng)[0]])
        other = [[literal + offset if literal > 0 else literal - offset for literal in clause] for clause in other]
        if rng.random() < 0.5:
            clauses, other = [[*clause, offset] for clause in clauses], [[*clause, -offset] for clause in other]
        clauses = clauses + other
    return clauses


def matrix_case(rng, satisfiable=True):
    """A formula with its variables renumbered and polarities flipped, and often some frozen variables."""
    while True:
        clauses = _formula(rng, rng.choice(FAMILIES))
        if clauses and bool(extendable(clauses, [])) == satisfiable:
            break
    clauses = shuffled(clauses, rng.random())
    variables = variables_of(clauses)
    return Case(clauses, sorted(rng.sample(variables, min(len(variables), rng.choice([0, 0, 0, 1, 2, 4])))))
