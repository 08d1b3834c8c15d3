"""A search of the short clauses alone finds the group of the whole formula, also where theirs is larger."""

from itertools import combinations
from math import factorial

import networkx as nx
import pytest
from support.brute import image
from support.families import edges, ramsey, shuffled
from support.seeds import seeded

from symbreak import detect_symmetries
from symbreak.api.conversion import to_problem
from symbreak.native.symmetry import light_part
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options

VERTICES = 15
EDGE = edges(VERTICES)
PLAIN = ramsey(3, 6, VERTICES)
ORDERED = [[-EDGE[0, v], -EDGE[0, v + 1]] for v in range(1, VERTICES - 1)]


def circulant(*steps):
    return [EDGE[v, (v + step) % VERTICES] for step in steps for v in range(VERTICES)]


@pytest.mark.parametrize(
    ("more", "is_light", "order"),
    [
        ([], True, factorial(VERTICES)),
        (ORDERED, True, 2),
        # Each edge is in one more long clause, so the numbers of clauses do not show that the group is smaller.
        ([circulant(1), circulant(2, 3, 4, 5, 6, 7)], True, 2 * VERTICES),
        ([[EDGE[pair] for pair in combinations(range(7), 2)]], False, factorial(7) * factorial(VERTICES - 7)),
    ],
    ids=["whole", "nearly rigid", "hidden in long clauses", "shown by long clauses"],
)
def test_the_group_is_exact(more, is_light, order):
    clauses = shuffled(PLAIN + more)
    assert (light_part(build_graph(to_problem(clauses), Options())) is not None) == is_light
    group, rows = detect_symmetries(clauses, order=True), set(map(frozenset, clauses))
    assert group.order == order
    assert all(frozenset(image(g, literal) for literal in row) in rows for g in group.generators for row in rows)


@seeded(4)
def test_long_clauses_that_draw_a_graph_leave_its_automorphisms(rng):
    steps = [1, rng.randint(2, 7)]
    drawn = nx.circulant_graph(VERTICES, steps) if rng.random() < 0.5 else nx.random_regular_graph(4, VERTICES, rng)
    inside = [EDGE[pair] for pair in drawn.edges]
    clauses = shuffled([*PLAIN, inside, sorted(set(EDGE.values()) - set(inside))], rng.random())
    assert light_part(build_graph(to_problem(clauses), Options())) is not None
    assert detect_symmetries(clauses, order=True).order == len(list(nx.vf2pp_all_isomorphisms(drawn, drawn)))
