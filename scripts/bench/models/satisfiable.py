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
    model.clauses += [[-robot[0]], [robot[-1]]]
    model.clauses += [[ball[0]] for ball in places[0]] + [[ball[1]] for ball in places[-1]]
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


def magic_squares(side: int, ones: int) -> Model:
    """A square of bits with so many ones in each row and each column."""
    model = Model()
    rows = [model.booleans(side) for _ in range(side)]
    for line in (*rows, *zip(*rows, strict=True)):
        model.count(line, "=", ones)
    return model


def independent_set(points: int, size: int) -> Model:
    """Triples of which no two are disjoint: an independent set in Kneser's graph."""
    model = Model()
    triple = dict(zip(combinations(range(points), 3), model.booleans(comb(points, 3)), strict=True))
    model.clauses = [[-triple[a], -triple[b]] for a, b in combinations(triple, 2) if set(a).isdisjoint(b)]
    return model.most(triple.values(), size)


def facilities(sites: int, clients: int, opened: int) -> Model:
    """Each client goes to an open site. Only some sites are opened, and each serves an equal share."""
    model = Model()
    is_open, served = model.booleans(sites), [model.choice(sites) for _ in range(clients)]
    for site, column in zip(is_open, zip(*served, strict=True), strict=True):
        model.clauses += [[-client, site] for client in column]
        model.count(column, "<=", clients // opened)
    model.count(is_open, "<=", opened)
    return model


def hitting_set(points: int, size: int) -> Model:
    """Few edges that meet each set of four points in a complete graph."""
    model = Model()
    edge = dict(zip(combinations(range(points), 2), model.booleans(comb(points, 2)), strict=True))
    model.clauses = [[edge[pair] for pair in combinations(four, 2)] for four in combinations(range(points), 4)]
    model.count(edge.values(), "<=", size)
    return model


def timetable(classes: int, periods: int, lessons: int) -> Model:
    """Each of as many teachers as classes gives each class so many lessons, and nobody is in two places at once."""
    model = Model()
    meets = {pair: model.booleans(periods) for pair in product(range(classes), repeat=2)}
    for times in meets.values():
        model.count(times, "=", lessons)
    for one, period in product(range(classes), range(periods)):
        model.count((meets[one, other][period] for other in range(classes)), "<=", 1)
        model.count((meets[other, one][period] for other in range(classes)), "<=", 1)
    return model


def committees(people: int, count: int, size: int) -> Model:
    """Committees of at least a size, on which nobody has more than three seats or sits with their partner."""
    model = Model()
    seats = [model.booleans(count) for _ in range(people)]
    for own in seats:
        model.count(own, "<=", 3)
    for members in zip(*seats, strict=True):
        model.count(members, ">=", size)
        model.clauses += [[-a, -b] for a, b in zip(members[::2], members[1::2], strict=True)]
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
HELD_OUT = {
    "magic-squares": Family(magic_squares, ((8, 3), (14, 5), (25, 9))),
    "independent-set": Family(independent_set, ((7, 15), (10, 36), (14, 78))),
    "facilities": Family(facilities, ((5, 12, 3), (9, 24, 4), (15, 42, 7))),
    "hitting-set": Family(hitting_set, ((8, 7), (14, 26), (24, 84))),
    "timetable": Family(timetable, ((3, 8, 2), (5, 12, 2), (6, 20, 3))),
    "committees": Family(committees, ((12, 6, 4), (24, 10, 6), (44, 16, 7))),
    "zarankiewicz": Family(graphs.zarankiewicz, ((5, 2, 12), (9, 2, 29), (16, 2, 60))),
    "duty-teams": Family(assignments.duty_teams, ((7, 7, 3, 1), (10, 12, 3, 1), (15, 20, 3, 1))),
    "constant-weight": Family(designs.constant_weight_code, ((8, 4, 3, 6), (11, 4, 4, 10), (16, 6, 5, 16))),
    "covering-design": Family(designs.covering_design, ((7, 3, 7), (10, 4, 10), (15, 5, 16))),
}
