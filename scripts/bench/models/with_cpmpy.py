"""Models in CPMpy. Each function gives a model without symmetry breaking, and the breaking that a person would add."""

from collections.abc import Callable
from functools import partial
from itertools import combinations, pairwise
from random import Random
from typing import Any

import cpmpy as cp
import numpy as np

Built = tuple[Any, list[Any]]


def bins(items: int, count: int) -> Built:
    """The fewest bins for items of three sizes."""
    sizes, place = np.array([(34, 35, 51)[i % 3] for i in range(items)]), cp.intvar(0, count - 1, shape=items, name="x")
    model = cp.Model([cp.sum((place == b) * sizes) <= 100 for b in range(count)], minimize=cp.NValue(place))
    return model, [cp.Precedence(place, list(range(count)))]


def machines(jobs: int, count: int) -> Built:
    """The shortest schedule on identical machines."""
    times, place = np.array(Random(jobs).choices(range(20, 99), k=jobs)), cp.intvar(0, count - 1, shape=jobs, name="x")
    model = cp.Model(minimize=cp.max([cp.sum((place == m) * times) for m in range(count)]))
    return model, [cp.Precedence(place, list(range(count)))]


def colouring(edges: list[tuple[int, int]], colours: int) -> Built:
    """A proper colouring of a graph's vertices."""
    colour = cp.intvar(0, colours - 1, shape=max(map(max, edges)) + 1, name="colour")
    return cp.Model([colour[a] != colour[b] for a, b in edges]), [cp.Precedence(colour, list(range(colours)))]


def kneser(points: int, colours: int) -> Built:
    """Disjoint pairs get different colours."""
    pairs = list(enumerate(combinations(range(points), 2)))
    return colouring([(i, j) for (i, a), (j, b) in combinations(pairs, 2) if not set(a) & set(b)], colours)


def edge_colouring(points: int) -> Built:
    """The edges of an odd clique in one colour too few."""
    pairs = list(enumerate(combinations(range(points), 2)))
    return colouring([(i, j) for (i, a), (j, b) in combinations(pairs, 2) if set(a) & set(b)], points - 1)


def _graph(points: int) -> tuple[dict[tuple[int, int], Any], list[Any]]:
    edge = {pair: cp.boolvar(name=f"edge[{pair[0]},{pair[1]}]") for pair in combinations(range(points), 2)}
    rows = [[edge[min(a, b), max(a, b)] if a != b else 0 for b in range(points)] for a in range(points)]
    return edge, [cp.LexLessEq(low, high) for low, high in pairwise(rows)]


def ramsey(clique: int, apart: int, points: int) -> Built:
    """A graph without a clique or an independent set of these sizes."""
    edge, by_hand = _graph(points)
    model = cp.Model([cp.any(~edge[e] for e in combinations(s, 2)) for s in combinations(range(points), clique)])
    model += [cp.any(edge[e] for e in combinations(s, 2)) for s in combinations(range(points), apart)]
    return model, by_hand


def square_free(points: int) -> Built:
    """The most edges without a cycle of four."""
    edge, by_hand = _graph(points)
    model = cp.Model(maximize=cp.sum(list(edge.values())))
    for a, b in edge:
        others = set(range(points)) - {a, b}
        model += cp.sum([edge[min(a, c), max(a, c)] & edge[min(b, c), max(b, c)] for c in others]) <= 1
    return model, by_hand


def rectangle_free(size: int) -> Built:
    """The most cells of a grid of which no four are the corners of a rectangle."""
    cell = cp.boolvar(shape=(size, size), name="cell")
    model = cp.Model([cp.sum(one & other) <= 1 for one, other in combinations(cell, 2)], maximize=cp.sum(cell))
    return model, [cp.LexChainLessEq(cell), cp.LexChainLessEq(cell.T)]


def covering_array(rows: int, columns: int) -> Built:
    """Any two binary columns show all four pairs of values."""
    cell = cp.boolvar(shape=(rows, columns), name="cell")
    pairs = [(x, y) for one, other in combinations(cell.T, 2) for x in (one, ~one) for y in (other, ~other)]
    return cp.Model([cp.any(x & y) for x, y in pairs]), [cp.LexChainLessEq(cell), cp.LexChainLessEq(cell.T)]


def code(words: int, length: int, distance: int) -> Built:
    """Ternary words at a distance from each other."""
    letter = cp.intvar(0, 2, shape=(words, length), name="letter")
    model = cp.Model([cp.sum(one != other) >= distance for one, other in combinations(letter, 2)])
    return model, [cp.LexChainLessEq(letter), cp.LexChainLessEq(letter.T)]


def tour(cities: int) -> Built:
    """The shortest round trip."""
    points = np.array(Random(cities).choices(range(100), k=2 * cities)).reshape(-1, 2)
    distance = cp.cpm_array(np.abs(points[:, None] - points).sum(axis=2))
    after = cp.intvar(0, cities - 1, shape=cities, name="after")
    return cp.Model(cp.Circuit(after), minimize=cp.sum(distance[i][after[i]] for i in range(cities))), []


def job_shop(size: int) -> Built:
    """The shortest schedule of as many jobs as machines."""
    rng = Random(size)
    times = np.array(rng.choices(range(1, 60), k=size * size)).reshape(size, size)
    start = cp.intvar(0, int(times.sum()), shape=(size, size), name="start")
    model = cp.Model([cp.NoOverlap(start[:, m], times[:, m]) for m in range(size)], minimize=cp.max(start + times))
    for job in range(size):
        model += [start[job, a] + times[job, a] <= start[job, b] for a, b in pairwise(rng.sample(range(size), size))]
    return model, []


def magic_square(size: int) -> Built:
    """Different numbers with equal sums in rows, columns and diagonals."""
    cell = cp.intvar(1, size * size, shape=(size, size), name="cell")
    lines = [*cell, *cell.T, cell.diagonal(), cell[::-1].diagonal()]
    model = cp.Model(cp.AllDifferent(cell), [cp.sum(each) == size * (size * size + 1) // 2 for each in lines])
    return model, [cell[0, 0] < cell[0, -1], cell[0, -1] < cell[-1, 0], cell[0, 0] < cell[-1, -1]]


def knapsacks(items: int) -> Built:
    """The best choice under five limits."""
    numbers = np.array(Random(items).choices(range(1, 1000), k=6 * items)).reshape(6, items)
    taken = cp.boolvar(shape=items, name="taken")
    limits = [cp.sum(taken * each) <= int(each.sum()) // 2 for each in numbers[1:]]
    return cp.Model(limits, maximize=cp.sum(taken * numbers[0])), []


MODELS: dict[str, Callable[[], Built]] = {
    "-".join([build.__name__, *map(str, sizes)]): partial(build, *sizes)
    for build, *sizes in [
        (bins, 24, 16),
        (machines, 22, 7),
        (kneser, 12, 9),
        (edge_colouring, 11),
        (ramsey, 3, 5, 14),
        (ramsey, 4, 4, 18),
        (square_free, 11),
        (rectangle_free, 8),
        (covering_array, 7, 16),
        (code, 11, 7, 5),
        (tour, 25),
        (job_shop, 8),
        (magic_square, 6),
        (knapsacks, 40),
    ]
}
