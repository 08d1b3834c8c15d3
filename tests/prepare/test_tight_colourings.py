"""Colourings with a clique that needs every colour: their row covers, and the colours of queen graphs."""

import random
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Solver
from support import brute
from support.families import shuffled
from support.matrices import Case
from support.runs import preprocess
from support.soundness import check_added, check_derivation
from support.strategies import RANDOMS

from symbreak import detect_symmetries
from symbreak.base.clock import Clock
from symbreak.detect.search import Search
from symbreak.native.problems import Cnf
from symbreak.prepare.breaking.fixing import fix_cliques
from symbreak.prepare.simplify import Reduction
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem


def colouring(vertices, edges, colours, exclusive=False):
    cells = [[v * colours + c + 1 for c in range(colours)] for v in range(vertices)]
    conflicts = [[-cells[v][c], -cells[w][c]] for v, w in edges for c in range(colours)]
    return cells + conflicts + [[-a, -b] for row in cells if exclusive for a, b in combinations(row, 2)]


def tight_colouring(rng):
    """Satisfiable and disguised. Its cliques have a vertex of each hidden colour, or lack one."""
    colours, share = rng.randint(3, 5), rng.randint(2, 3)
    classes = [range(c * share, (c + 1) * share) for c in range(colours)]
    sizes = [colours, *(rng.choice([colours, colours, colours - 1]) for _ in range(rng.randint(2, 4)))]
    cliques = [sorted(map(rng.choice, rng.sample(classes, size))) for size in sizes]
    edges = sorted({edge for clique in cliques for edge in combinations(clique, 2)})
    return shuffled(colouring(colours * share, edges, colours, rng.random() < 0.5), rng.random())


def queen_colouring(size, colours):
    squares = enumerate(product(range(size), repeat=2))
    attacks = [
        (v, w) for (v, (a, b)), (w, (c, d)) in combinations(squares, 2) if a == c or b == d or abs(a - c) == abs(b - d)
    ]
    return colouring(size * size, attacks, colours)


def first_covers(clauses):
    """Those of one step on the input itself, before anything is fixed or simplified."""
    clock, formula = Clock(), build_graph(Problem(Cnf(clauses)), Options())
    step = fix_cliques(Reduction(formula, proving=False).assignment(), Search(formula, "auto", clock), clock)
    return [[formula.dimacs(literal) for literal in cover] for cover in step.covers]


def not_implied(clauses, candidates):
    with Solver(name="minisat22", bootstrap_with=clauses) as solver:
        assert solver.solve()
        return [clause for clause in candidates if solver.solve([-literal for literal in clause])]


@given(rng=RANDOMS)
def test_row_covers_follow_from_the_input(rng):
    clauses = tight_colouring(rng)
    assert not_implied(clauses, first_covers(clauses)) == []


def test_most_tight_colourings_have_row_covers():
    assert sum(bool(first_covers(tight_colouring(random.Random(seed)))) for seed in range(20)) > 10


def test_two_triangles_have_a_cover_for_each_colour_and_none_with_a_colour_to_spare():
    edges = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)]
    expected = [[1, 4, 7], [2, 5, 8], [3, 6, 9], [4, 7, 10], [5, 8, 11], [6, 9, 12]]
    assert sorted(map(sorted, first_covers(colouring(5, edges, 3)))) == expected
    assert first_covers(colouring(5, edges, 4)) == []


@given(rng=RANDOMS, count=st.sampled_from([0, 0, 1, 3]))
def test_row_covers_of_all_rounds_follow_from_the_input_and_the_units(rng, count):
    clauses = tight_colouring(rng)
    frozen = sorted(rng.sample(brute.variables_of(clauses), count))
    breaking = preprocess(Problem(Cnf(clauses)), Options(frozen=[(v, v) for v in frozen]))
    added, units = breaking.added.clauses(), [[literal] for literal in breaking.fixed]
    covers = added[len(units) :][: breaking.counts.get("row covers", 0)]
    assert not_implied(clauses + units, covers) == []
    check_added(Case(clauses, frozen), added)


@pytest.mark.parametrize(("mode", "size"), [("auto", 5), ("fix", 7)])
def test_a_proof_leaves_row_covers_out(mode, size):
    clauses = shuffled(queen_colouring(size, size))
    plain, proved = (preprocess(Problem(Cnf(clauses)), Options(mode=mode), proof=proof) for proof in (False, True))
    assert plain.counts["row covers"] > 0
    assert "row covers" not in proved.counts
    added = proved.added.clauses()
    assert max(map(len, added)) <= 2
    check_added(Case(clauses, []), added)
    check_derivation(Case(clauses, []), added, proved.steps)


@pytest.mark.parametrize(("size", "colours"), [(4, 4), (4, 5), (5, 5), (5, 7), (6, 6), (6, 7), (7, 7), (8, 9)])
@pytest.mark.parametrize("seed", range(4))
def test_the_symmetries_of_a_board_do_not_hide_those_of_the_colours(size, colours, seed):
    clauses = shuffled(queen_colouring(size, colours), seed)
    formula = build_graph(Problem(Cnf(clauses)), Options())
    factors = Search(formula, "auto", Clock()).structures().large_factors()
    assert [(factor.degree, factor.width) for factor in factors] == [(colours, size * size)]
    structure = detect_symmetries(clauses).structures[0]
    assert (structure.kind, structure.degrees) == ("rows", (colours,))
    squares = {frozenset(map(abs, clause)) for clause in clauses if len(clause) == colours}
    assert {frozenset(map(abs, column)) for column in zip(*structure.matrix, strict=True)} == squares
