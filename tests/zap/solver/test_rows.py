"""The searches by rows, on graphs and matrices."""

from collections import Counter
from itertools import combinations, permutations, product

import pytest
from pysat.solvers import Solver
from support.command import dimacs
from support.families import ramsey, shuffled
from support.seeds import seeded
from support.zap_language import zap
from support.zap_solving import augmented, never, solved

from zapsolver import Settings
from zapsolver.native import zap as native
from zapsolver.solver.search import Search
from zapsolver.solver.settings import switches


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


@seeded(2)
def test_searches_by_rows_agree_with_pysat(rng):
    counts = Counter()
    for _ in range(80):
        formula = augmented(clauses := forbidden_patterns(rng))
        solver = native.Solver(switches(Settings()), rng.choice([native.Order.ROWS, native.Order.NEGATED_ROWS]), None)
        Search(solver, formula.reading().entries).load()
        answer = solver.solve([], 10**10, never, None)
        with Solver(bootstrap_with=clauses) as reference:
            assert answer is reference.solve()
        assert not answer or not any(map(set(formula.in_dimacs(solver.model())).isdisjoint, clauses))
        counts[answer] += solver.log2_rows_order() > 0 and solver.statistics()["learned_orbits"] > 0
    assert counts[True] > 0
    assert counts[False] > 0


@pytest.mark.parametrize("seed", range(2))
def test_a_ramsey_number_takes_few_conflicts_only_by_rows(seed):
    formula = augmented(shuffled(ramsey(4, 4, 18), seed))
    assert solved(formula, most_conflicts=1_000)[0] is False
    assert solved(formula, Settings(sweep=False), most_conflicts=300)[0] is None


def test_a_refutation_by_rows_is_verified(tmp_path):
    (source := tmp_path / "ramsey.cnf").write_text(dimacs(shuffled(ramsey(4, 4, 18))))
    assert zap("solve", source, "--proof", tmp_path / "proof", "--time-limit", 60).returncode == 20
    assert "s VERIFIED" in zap("check", source, tmp_path / "proof").stdout
