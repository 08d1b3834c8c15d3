"""The searches by rows, on graphs and matrices."""

from collections import Counter

import pytest
from pysat.solvers import Solver
from support.command import dimacs
from support.families import forbidden_patterns, ramsey, shuffled
from support.seeds import seeded
from support.zap_language import zap
from support.zap_solving import augmented, never, solved

from zapsolver import Settings
from zapsolver.native import zap as native
from zapsolver.solver.search import Search
from zapsolver.solver.settings import switches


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
