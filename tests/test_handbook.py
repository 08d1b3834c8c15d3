"""The examples of Sakallah, "Symmetry and Satisfiability" (Handbook of Satisfiability, chapter 10)."""

from math import factorial

import networkx
import pytest
from pysat.solvers import Solver
from support import brute
from support.families import channel, pigeonhole, shuffled, tseitin

from symbreak import break_symmetries, detect_symmetries

both_engines = pytest.mark.parametrize("engine", ["nauty", "bliss"])
A, B, C = 1, 2, 3
VARIABLE, VALUE, MIXED = {A: B, B: A}, {A: -A, B: -B}, {A: -B, B: -A}

# Formulas for a'bc + ab'c. Rows 1, 3 and 7 are recomputed, to have that function and the groups of the table.
TABLE_10_6 = [
    ([[A, B, C], [A, B, -C], [A, -B, C], [-A, B, C], [-A, -B, C], [-A, -B, -C]], [VARIABLE, VALUE, MIXED]),
    ([[A, B], [-A, -B], [C]], [VARIABLE, VALUE, MIXED]),
    ([[A, B], [-A, -B], [-A, C], [A, C], [-B, C], [B, C]], [VARIABLE, VALUE, MIXED]),
    ([[A, B], [-A, -B, -C], [C]], [VARIABLE]),
    ([[A, C], [-A, C], [-A, -B, -C], [A, B, -C]], [VALUE]),
    ([[A, B], [-A, -B], [A, -B, C], [C]], [MIXED]),
    ([[A, B], [-B, C], [-A, -B, -C], [C]], []),
]


@both_engines
@pytest.mark.parametrize(("clauses", "symmetries"), TABLE_10_6)
def test_table_10_6_equivalent_formulas_have_different_groups(clauses, symmetries, engine):
    assert brute.models(clauses, 3) == {(-A, B, C), (A, -B, C)}
    assert sorted(map(str, brute.group(clauses))) == sorted(map(str, [{}, *symmetries]))
    for kind in ("mixed", "variable", "value"):
        expected = [symmetry for symmetry in symmetries if brute.is_of_kind(symmetry, kind)]
        found = detect_symmetries(clauses, symmetries=kind, engine=engine, order=True)
        assert found.order == 1 + len(expected)
        assert all(generator in expected for generator in found.generators)


# The formula is recomputed from the table's group: it is false on the orbit {0, 3, 5}. Points are numbered as abc.
TABLE_10_9_FORMULA = [[A, B, C], [A, -B, -C], [-A, B, -C]]
TABLE_10_9 = [
    ({A: B, B: A}, [{0}, {1}, {2, 4}, {3, 5}, {6}, {7}]),
    ({A: -C, C: -A}, [{0, 5}, {1}, {2, 7}, {3}, {4}, {6}]),
    ({B: -C, C: -B}, [{0, 3}, {1}, {2}, {4, 7}, {5}, {6}]),
    ({A: B, B: -C, C: -A}, [{0, 3, 5}, {1}, {2, 4, 7}, {6}]),
    ({A: -C, B: A, C: -B}, [{0, 3, 5}, {1}, {2, 4, 7}, {6}]),
]
POINTS = list(brute.assignments([A, B, C]))


def orbits(generators):
    found = [{POINTS.index(tuple(sorted(x, key=abs))) for x in brute.closure([point], generators)} for point in POINTS]
    return [orbit for number, orbit in enumerate(found) if number == min(orbit)]


def surviving_points(**options):
    output = break_symmetries(TABLE_10_9_FORMULA, mode="lex", **options)
    return {POINTS.index(point) for point in brute.extendable(output, [A, B, C])}


@both_engines
def test_table_10_9_group_and_orbits(engine):
    found = detect_symmetries(TABLE_10_9_FORMULA, engine=engine, order=True)
    assert found.order == 6
    assert all(generator in [permutation for permutation, _ in TABLE_10_9] for generator in found.generators)
    assert orbits(found.generators) == [{0, 3, 5}, {1}, {2, 4, 7}, {6}]
    assert {1, 6} < surviving_points(engine=engine) < {1, 2, 4, 6, 7}


@pytest.mark.parametrize(("permutation", "expected"), TABLE_10_9)
def test_table_10_9_lex_leader_predicates(permutation, expected):
    """Which point leads an orbit depends on the variable order, which is symbreak's to choose."""
    assert orbits([permutation]) == expected
    survivors = surviving_points(generators=[permutation])
    for orbit in expected:
        if not orbit & {0, 3, 5}:
            assert 1 <= len(orbit & survivors) <= max(1, len(orbit) - 1)


@both_engines
def test_table_10_8_hole7(engine):
    assert detect_symmetries(pigeonhole(8, 7), engine=engine, order=True).order == 203212800


@both_engines
def test_table_10_8_chnl10_11(engine):
    order = detect_symmetries(shuffled(channel(10, 11)), engine=engine, order=True).order
    assert order == 2 * (factorial(10) * factorial(11)) ** 2
    assert f"{order:.2e}" == "4.20e+28"


@both_engines
def test_a_tseitin_formula_has_a_flip_for_each_independent_cycle(engine):
    graph = networkx.frucht_graph()  # cubic, and without automorphisms
    clauses = tseitin(list(graph.edges), odd={0})
    for kind in ("mixed", "value"):
        assert detect_symmetries(clauses, symmetries=kind, engine=engine, order=True).order == 2 ** (18 - 12 + 1)


@pytest.mark.parametrize(
    "clauses",
    [pigeonhole(13, 12), channel(10, 11), tseitin(list(networkx.random_regular_graph(4, 60, seed=1).edges), odd={0})],
    ids=["hole12", "chnl10_11", "tseitin"],
)
def test_table_10_12_hard_formulas_become_easy(clauses):
    with Solver(name="glucose4", bootstrap_with=break_symmetries(clauses, mode="lex")) as solver:
        solver.conf_budget(20_000)
        assert solver.solve_limited() is False
