"""One count over all of a problem's variables is revealed, however dense the problem's own clauses are."""

from itertools import combinations
from math import comb, factorial

import pytest
from support.encoders import COUNTERS, Writer
from support.families import shuffled

import symbreak
from symbreak.api.conversion import to_problem
from symbreak.base.clock import Clock
from symbreak.prepare.pipeline import prepare
from symbreak.problem import budgets
from symbreak.problem.options import Goal, Options


def without_cliques(encoding, points, size, wanted):
    """So many sets of this size, and not all that lie in any set with one point more."""
    writer = Writer()
    sets = dict(zip(combinations(range(points), size), writer.new(comb(points, size)), strict=True))
    for clique in combinations(range(points), size + 1):
        writer.clauses.append([-sets[each] for each in combinations(clique, size)])
    writer.sum(encoding, list(sets.values()), ">=", wanted)
    return shuffled(writer.clauses)


@pytest.mark.parametrize("encoding", COUNTERS)
@pytest.mark.parametrize(("points", "size", "wanted"), [(8, 3, 31), (13, 2, 42)])
def test_the_problems_of_turan_and_mantel(encoding, points, size, wanted):
    group = symbreak.detect_symmetries(without_cliques(encoding, points, size, wanted), order=True, revealed=True)
    assert group.order == factorial(points)


@pytest.mark.parametrize("encoding", COUNTERS)
def test_clauses_of_the_problem_may_subsume_those_of_the_encoding(encoding):
    writer = Writer()
    rows, columns = writer.matrix(12, 3)
    for column in columns:
        writer.clauses += [[-a, -b] for a, b in zip(column, [*column[1:], column[0]], strict=True)]
        writer.sum(encoding, column, "<=", 4)
    writer.clauses += rows
    group = symbreak.detect_symmetries(shuffled(writer.clauses), order=True, revealed=True)
    assert (group.order, group.revealed) == (24 * factorial(3), {"at most 4 of 12": 3})


def test_a_budget_that_ends_revealing_is_recorded(monkeypatch):
    problem = to_problem(without_cliques("totalizer", 7, 2, 12))
    prepare(problem, Goal(), Options(), clock := Clock())
    assert not clock.shortened
    monkeypatch.setattr(budgets, "REVEALING", budgets.BudgetRule(0, 1))
    prepare(problem, Goal(), Options(), clock)
    assert clock.shortened == {"revealing"}
