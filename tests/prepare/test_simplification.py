"""A large formula is built anew for a small change only if that may show a symmetry."""

import random

from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Budget, without_subsumed
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem

LARGE = 8_000_000


def subsumption(clauses):
    """The size of the formula, and whether its subsumed clauses are removed."""
    formula = build_graph(Problem(Cnf(clauses)), Options())
    return formula.size, without_subsumed(formula, Budget(10**10, 1e9)) is not None


def test_few_subsumed_clauses_stay_in_a_large_formula_without_symmetry():
    rng = random.Random(0)
    clauses = [rng.choices(range(1, 50_001), k=200) for _ in range(21_000)]
    pairs = [clause[:2] for clause in clauses[:10]]
    size, removed = subsumption(clauses + pairs[:1])
    assert size >= LARGE
    assert not removed
    assert subsumption(clauses + pairs)[1]
    assert subsumption(clauses[:1000] + pairs[:1])[1]


def test_one_subsumed_clause_leaves_a_large_symmetric_formula():
    rows = [list(range(first, first + 200)) for first in range(1, 50_001, 200)]
    clauses = [one + other for i, one in enumerate(rows) for other in rows[i + 1 : i + 51]]
    size, removed = subsumption([*clauses, [*clauses[0], -50_000]])
    assert size >= LARGE
    assert removed
