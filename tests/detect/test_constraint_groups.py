"""The group of a problem with constraints and costs is exact, and keeps models and costs."""

from itertools import combinations, permutations, product
from math import factorial

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import brute
from support.problems import KINDS, Row, Stated, symmetric_problem
from support.strategies import RANDOMS

from symbreak.base.clock import Clock
from symbreak.prepare.whole_group import find_symmetries
from symbreak.problem.graph import coloured_graph
from symbreak.problem.options import Options


def group_of(stated, **settings):
    group = find_symmetries(stated.problem(), Options(**settings), Clock(), order=True)
    assert group.complete
    return group


def ones(literals):
    return tuple((1, literal) for literal in literals)


@pytest.mark.parametrize("count", [1, 2, 4])
@given(rng=RANDOMS)
def test_generators_keep_models_and_costs_and_span_the_order(count, rng):
    stated = symmetric_problem(rng, rng.sample(KINDS, count), most=7)
    group, costs = group_of(stated), stated.costs()
    for generator in group.generators:
        images = {tuple(sorted((brute.image(generator, x) for x in m), key=abs)): cost for m, cost in costs.items()}
        assert images == costs
    assert group.order == brute.sympy_order(group.generators)


@given(rng=RANDOMS)
def test_the_order_is_that_of_the_users_graph(rng):
    import igraph

    stated = symmetric_problem(rng, rng.sample(KINDS, 2), most=6)
    _, colours, edges = coloured_graph(stated.problem(), Options())
    assert group_of(stated).order == igraph.Graph(len(colours), edges).count_automorphisms(color=colours)


@given(rng=RANDOMS)
def test_the_order_under_parities_is_exact(rng):
    count = rng.randint(4, 5)
    subsets = [each for size in (3, 4) for each in combinations(range(1, count + 1), size)]
    rows = [[rng.choice((v, -v)) for v in each] for each in rng.choices(subsets, k=rng.randint(2, 8))]
    used = brute.variables_of(rows)

    def meaning(permutation):
        images = [[brute.image(permutation, x) for x in row] for row in rows]
        return {(frozenset(map(abs, row)), sum(x < 0 for x in row) % 2) for row in images}

    original = meaning({})
    order = sum(
        meaning({v: s * t for v, s, t in zip(used, signs, targets, strict=True)}) == original
        for targets in permutations(used)
        for signs in product((1, -1), repeat=len(used))
    )
    group = group_of(Stated(count, [Row("parity", ones(row)) for row in rows]))
    assert group.order == order == brute.sympy_order(group.generators)


@pytest.mark.parametrize(
    ("graph", "automorphisms"), [(networkx.petersen_graph(), 120), (networkx.complete_graph(12), factorial(12))]
)
def test_tseitin_has_its_cycles_and_its_graph(graph, automorphisms):
    edges = {frozenset(edge): v for v, edge in enumerate(graph.edges, start=1)}
    stars = [[v if (v + u) % 3 else -v for edge, v in edges.items() if u in edge] for u in graph]
    order = group_of(Stated(len(edges), [Row("parity", ones(star)) for star in stars])).order
    assert order == automorphisms << len(edges) - len(graph) + 1


@given(scale=st.sampled_from([1, 7, 2**61, 2**64 + 1, 10**90]))
def test_equal_constraints_get_equal_graphs(scale):
    forms = [
        Row("sum", ((2, 1), (1, 2), (1, 3)), ">=", 2),
        Row("sum", ((9 * scale, 4), (2 * scale, 5), (2 * scale, 6)), ">=", 3 * scale),
        Row("sum", ((-2 * scale, 7), (scale, -8), (-scale, 9)), "<=", -scale),
        Row("sum", ((scale, 10), (scale, 11), (scale, 10), (-scale, -12)), ">=", scale),
    ]
    assert group_of(Stated(12, forms)).order == factorial(4) * 2**4


def test_wide_weights_are_told_apart():
    sums = [
        Row(
            "sum",
            ((2**200 + k, 4 * k + 1), *((2**199 + 2, 4 * k + i) for i in (2, 3)), (5, 4 * k + 4)),
            ">=",
            2**200 + 9,
        )
        for k in (0, 1)
    ]
    assert group_of(Stated(8, sums)).order == 4


@pytest.mark.parametrize(("copies", "cost", "order"), [(1, 1, 8), (2, 1, 4), (2, 2, 8), (1, 2, 4)])
def test_two_copies_of_a_soft_clause_cost_twice(copies, cost, order):
    rows = [Row("soft", ones([1, 2]))] * copies + [Row("soft", ones([3, 4]), value=cost)]
    assert group_of(Stated(4, rows)).order == order
