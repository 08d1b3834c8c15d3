"""Satisfiable problems whose counts hide their symmetry once they are encoded.

Each family has three sizes, of which the last has about ten times the variables of the first.
"""

from collections.abc import Callable
from itertools import combinations, pairwise, product
from math import comb
from random import Random
from typing import NamedTuple

from models import assignments, designs, graphs
from models.model import Model


class Family(NamedTuple):
    """A model, and the arguments for each of its sizes."""

    build: Callable[..., Model]
    sizes: tuple[tuple[object, ...], ...]


def turan(points: int) -> Model:
    """Five ninths of all triples, without a tetrahedron."""
    model = Model()
    triple = dict(zip(combinations(range(points), 3), model.booleans(comb(points, 3)), strict=True))
    model.clauses = [[-triple[each] for each in combinations(four, 3)] for four in combinations(range(points), 4)]
    return model.most(triple.values(), len(triple) * 5 // 9)


def gripper(balls: int, steps: int) -> Model:
    """A robot with two hands carries all balls from one room to the other."""
    model = Model()
    robot = model.booleans(steps + 1)
    # The places are the two rooms and the two hands.
    places = [[model.choice(4) for _ in range(balls)] for _ in robot]
    model.clauses += [[-robot[0]], *([ball[0]] for ball in places[0]), *([ball[1]] for ball in places[-1])]
    for state, hand in product(places, (2, 3)):
        model.count((ball[hand] for ball in state), "<=", 1)
    for (before, after), rooms in zip(pairwise(places), pairwise(robot), strict=True):
        for (old, new), p, q in product(zip(before, after, strict=True), range(4), range(4)):
            if p != q and (p < 2) == (q < 2):
                model.clauses.append([-old[p], -new[q]])
            elif p != q:
                model.clauses += [[-old[p], -new[q], room if 1 in (p, q) else -room] for room in rooms]
    return model


def balanced_colouring(vertices: int, colours: int) -> Model:
    """A random graph that has a colouring with classes of equal size."""
    model, random = Model(), Random(vertices)
    choices = [model.choice(colours) for _ in range(vertices)]
    for u, v in combinations(range(vertices), 2):
        if (u - v) % colours and random.random() < 8 / vertices:
            model.clauses += [[-a, -b] for a, b in zip(choices[u], choices[v], strict=True)]
    for column in zip(*choices, strict=True):
        model.count(column, "<=", vertices // colours)
    return model


def cap(dimension: int, size: int) -> Model:
    """Points of a ternary affine space, no three on a line."""
    model = Model()
    point = dict(zip(product(range(3), repeat=dimension), model.booleans(3**dimension), strict=True))
    for a, b in combinations(point, 2):
        if b < (c := tuple((-x - y) % 3 for x, y in zip(a, b, strict=True))):
            model.clauses.append([-point[a], -point[b], -point[c]])
    return model.most(point.values(), size)


def dominating(length: int, size: int) -> Model:
    """At most so many vertices that dominate a hypercube."""
    model = designs.covering_code(2, length)
    model.soft = []
    model.count(range(1, model.variables + 1), "<=", size)
    return model


def triangle_free_regular(vertices: int, degree: int) -> Model:
    """A regular graph without triangles."""
    model = graphs.regular(vertices, degree)
    model.clauses += graphs.without_cycles(vertices, [3]).clauses
    return model


#: The families on which the method was developed.
DEVELOPMENT = {
    "turan": Family(turan, ((8,), (11,), (16,))),
    "mantel": Family(graphs.without_cycles, ((10, [3], 25), (17, [3], 72), (30, [3], 225))),
    "gripper": Family(gripper, ((5, 14), (9, 24), (16, 44))),
    "roster": Family(assignments.roster, ((10, 7, (3, 2, 2), 5), (16, 14, (4, 4, 3), 10), (25, 28, (7, 6, 4), 20))),
    "block-design": Family(designs.block_design, ((7, 3, 1), (9, 3, 1), (13, 4, 1))),
    "balanced-colouring": Family(balanced_colouring, ((20, 4), (48, 6), (100, 10))),
    "cap": Family(cap, ((3, 9), (4, 20), (5, 40))),
    "dominating": Family(dominating, ((5, 7), (7, 16), (8, 32))),
    "regular": Family(triangle_free_regular, ((10, 3), (18, 5), (30, 8))),
    "exams": Family(assignments.bin_packing, (([1] * 15, 5, 3), ([1] * 32, 8, 4), ([1] * 60, 12, 5))),
}
#: The families that were written after the method was settled.
HELD_OUT: dict[str, Family] = {}
