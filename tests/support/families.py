"""Formulas whose answers and groups are known."""

import random
from itertools import combinations, permutations, product

from support.brute import image, variables_of


def pigeonhole(pigeons, holes, offset=0):
    """Each pigeon has a hole, and no hole has two. The group has order pigeons! holes!."""
    rows = [[offset + pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(pigeons)]
    return rows + [[-one[hole], -other[hole]] for hole in range(holes) for one, other in combinations(rows, 2)]


def channel(tracks, nets):
    """Channel routing, the family chnl: two pigeonhole formulas side by side."""
    return pigeonhole(nets, tracks) + pigeonhole(nets, tracks, offset=nets * tracks)


def tseitin(edges, odd):
    """Edge i is variable i + 1. The vertices in `odd` have an odd number of true edges, the others an even number."""
    clauses = []
    for vertex in sorted({vertex for edge in edges for vertex in edge}):
        incident = [index + 1 for index, edge in enumerate(edges) if vertex in edge]
        for signs in product((1, -1), repeat=len(incident)):
            if signs.count(-1) % 2 != (vertex in odd):
                clauses.append([sign * variable for sign, variable in zip(signs, incident, strict=True)])
    return clauses


def edges(vertices):
    """A variable for each pair of vertices, under both of its orders."""
    edge = {pair: number for number, pair in enumerate(combinations(range(vertices), 2), start=1)}
    return edge | {(v, u): number for (u, v), number in edge.items()}


def ramsey(clique, independent, vertices):
    """Graphs without a clique of one size or an independent set of the other."""
    edge = edges(vertices)
    return [
        [sign * edge[pair] for pair in combinations(some, 2)]
        for size, sign in ((clique, -1), (independent, 1))
        for some in combinations(range(vertices), size)
    ]


def random_3sat(variables, clauses, seed=0):
    """Almost surely without symmetry, and hard at 4.3 clauses per variable."""
    rng = random.Random(seed)
    return [[rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), 3)] for _ in range(clauses)]


def shuffled(clauses, seed=0):
    """The same formula with variables renumbered, polarities flipped and clauses reordered."""
    rng = random.Random(seed)
    variables = variables_of(clauses)
    targets = rng.sample(variables, len(variables))
    renaming = {variable: rng.choice((new, -new)) for variable, new in zip(variables, targets, strict=True)}
    return [[image(renaming, literal) for literal in clause] for clause in rng.sample(clauses, len(clauses))]


def van_der_waerden(colours, length, numbers):
    """Colourings without a progression in one colour. The group permutes the colours and reflects the numbers."""
    rows = [[1 + number * colours + colour for colour in range(colours)] for number in range(numbers)]
    starts = ((first, step) for step in range(1, numbers) for first in range(numbers - (length - 1) * step))
    return rows + [
        [-rows[first + i * step][colour] for i in range(length)] for first, step in starts for colour in range(colours)
    ]


def gripper(balls, steps):
    """A robot with two hands carries all balls to the other room. Also returns the step of each ball's variable."""
    names = {}

    def named(*key):
        return names.setdefault(key, len(names) + 1)

    clauses = [[-named(0)], *([named(0, b, 0)] for b in range(balls)), *([named(steps, b, 1)] for b in range(balls))]
    for t in range(steps + 1):
        places = [[named(t, b, p) for p in range(4)] for b in range(balls)]
        hands = list(zip(*places, strict=True))[2:]
        clauses += places + [[-x, -y] for each in (*places, *hands) for x, y in combinations(each, 2)]
    for t, b, p, q in product(range(steps), range(balls), range(4), range(4)):
        moved = [-named(t, b, p), -named(t + 1, b, q)]
        if p != q and (p < 2) == (q < 2):
            clauses.append(moved)
        elif p != q:
            clauses += [[*moved, named(s) if 1 in (p, q) else -named(s)] for s in (t, t + 1)]
    return clauses, {v: key[0] for key, v in names.items() if len(key) > 1}


def forbidden_patterns(rng):
    """A few random clauses on a graph or a matrix, each with all its images."""
    if rng.random() < 0.5:
        cells = list(combinations(range(size := rng.choice([5, 6])), 2))
        images = [[tuple(sorted((p[a], p[b]))) for a, b in cells] for p in permutations(range(size))]
    else:
        cells = list(product(range(4), repeat=2))
        images = [[(p[a], q[b]) for a, b in cells] for p, q in product(permutations(range(4)), repeat=2)]
    numbers, clauses = {cell: number for number, cell in enumerate(cells, start=1)}, set()
    for sign in [1, -1, 1, -1][: rng.randint(2, 4)]:
        places = rng.sample(range(len(cells)), rng.randint(3, 6))
        signs = [sign if rng.random() < 0.95 else -sign for _ in places]
        clauses |= {frozenset(s * numbers[image[i]] for s, i in zip(signs, places, strict=True)) for image in images}
    return shuffled(sorted(map(sorted, clauses)), rng.randrange(1000))
