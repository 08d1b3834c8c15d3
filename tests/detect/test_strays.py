"""Stray clauses are told from the symmetric formula that they were added to."""

import random
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from support import brute
from support.families import pigeonhole, random_3sat, shuffled, tseitin
from support.kernels import native_formula
from support.strategies import RANDOMS

from symbreak.base.clock import Clock
from symbreak.detect.strays import split_strays


def colouring(graph, colours):
    rows = {node: [index * colours + c + 1 for c in range(colours)] for index, node in enumerate(graph)}
    return [*rows.values(), *([-x, -y] for a, b in graph.edges for x, y in zip(rows[a], rows[b], strict=True))]


def ramsey(vertices, size):
    edges = {pair: index + 1 for index, pair in enumerate(combinations(range(vertices), 2))}
    cliques = [[edges[pair] for pair in combinations(each, 2)] for each in combinations(range(vertices), size)]
    return cliques + [[-edge for edge in clique] for clique in cliques]


FAMILIES = {
    "pigeonhole": pigeonhole(16, 15),
    "tseitin": tseitin(list(nx.random_regular_graph(4, 40, seed=1).edges), {0}),
    "colouring": colouring(nx.gnp_random_graph(30, 0.4, seed=1), 12),
    "ramsey": ramsey(14, 3),
}


def random_clauses(clauses, count, rng):
    variables = brute.variables_of(clauses)
    return [[rng.choice((v, -v)) for v in rng.sample(variables, rng.randint(1, 3))] for _ in range(count)]


def clauses_of(formula):
    literals = 2 * formula.variables
    binaries = [(a, b) for a in range(literals) for b in formula.neighbours(a) if b < literals]
    others = map(formula.neighbours, range(literals, formula.vertices))
    return {frozenset(map(formula.dimacs, clause)) for clause in [*binaries, *others]}


@pytest.mark.parametrize("count", [1, 5, 20])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_added_clauses_are_found(family, count):
    clauses = FAMILIES[family]
    added = random_clauses(clauses, count, random.Random(count))
    rest, strays = split_strays(native_formula(shuffled(clauses + added)), Clock())
    new = set(map(frozenset, added)) - set(map(frozenset, clauses))
    assert (len(clauses_of(rest)), len(clauses_of(strays))) == (len(clauses), len(new))


@pytest.mark.parametrize("clauses", [*FAMILIES.values(), random_3sat(100, 420), [], [[]]], ids=len)
def test_a_formula_without_strays_stays_whole(clauses):
    assert split_strays(native_formula(clauses), Clock()) is None


@given(rng=RANDOMS)
def test_the_two_parts_are_the_formula(rng):
    clauses = pigeonhole(rng.randint(3, 7), rng.randint(3, 7))
    formula = native_formula(clauses + random_clauses([*clauses, [50, 51]], rng.randint(1, 6), rng))
    parts = split_strays(formula, Clock()) or [formula]
    assert set().union(*map(clauses_of, parts)) == clauses_of(formula)
