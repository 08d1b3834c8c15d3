"""nauty and bliss, called directly and through the child process."""

import array
from math import factorial

import networkx
import psutil
import pytest
from hypothesis import given
from support import brute
from support.strategies import RANDOMS

from symbreak.base.clock import Clock
from symbreak.detect.engines import ColouredGraph, automorphisms
from symbreak.detect.worker import TINY, search_all

both_engines = pytest.mark.parametrize("engine", ["nauty", "bliss"])


def coloured(graph, colours=None):
    """The graph on the even vertices, which are those an engine reports, each with an odd vertex hung from it."""
    ends = [2 * v for edge in graph.edges for v in edge] + list(range(2 * len(graph)))
    palette = [colour for v in range(len(graph)) for colour in (1 + (colours[v] if colours else 0), 0)]
    return ColouredGraph(len(palette), palette, array.array("i", ends).tobytes())


@both_engines
@given(rng=RANDOMS)
def test_generators_and_order_are_those_of_networkx(rng, engine):
    graph = networkx.gnp_random_graph(rng.randint(2, 6), rng.choice([0.2, 0.5, 0.8]), seed=rng)
    colours = [0, *(int(rng.random() < 0.2) for _ in range(len(graph) - 1))]
    everything = networkx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter()
    expected = [
        {v + 1: g[v] + 1 for v in g if g[v] != v} for g in everything if colours == [colours[g[v]] for v in graph]
    ]
    found = automorphisms(coloured(graph, colours), engine, count=True)
    generators = [{v // 2 + 1: image // 2 + 1 for v, image in moves} for moves in found.generators]
    assert all(generator in expected for generator in generators)
    assert found.order == len(expected) == brute.sympy_order(generators)


@both_engines
def test_orders_beyond_a_float_are_exact(engine):
    graph = coloured(networkx.complete_bipartite_graph(19, 23))
    assert automorphisms(graph, engine, count=True).order == factorial(19) * factorial(23)
    assert automorphisms(graph, engine, count=False).order is None


@both_engines
def test_the_child_answers_for_each_graph_in_its_place(engine):
    sizes, clock = [TINY + 1, 5, TINY], Clock()
    found = search_all([coloured(networkx.cycle_graph(size)) for size in sizes], engine, True, clock)
    assert [each.order for each in found] == [2 * size for size in sizes]
    assert not clock.cut_short


@both_engines
def test_the_time_limit_kills_an_engine_and_keeps_earlier_results(engine):
    before = psutil.Process().children()
    # Each engine would return 9,000 generators with 18,000 entries each.
    graphs, clock = [coloured(networkx.empty_graph(9000)), coloured(networkx.cycle_graph(5))], Clock()
    search_all(graphs[1:], engine, False, clock)
    automorphisms(graphs[1], engine, count=False)  # so that no import counts against the limit
    clock.limit(0.7)
    hard, easy = search_all(graphs, engine, True, clock)
    assert (hard, easy.order, clock.cut_short) == (None, 10, True)
    assert psutil.Process().children() == before
