"""A search is whole, or says that it may not be."""

from itertools import product

import pytest
from support.families import pigeonhole, shuffled

from symbreak.api.conversion import to_problem
from symbreak.base.clock import Clock
from symbreak.detect import search
from symbreak.problem import budgets
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options

#: Its rotations are no products of involutions, so only an engine finds them.
RING = [[-v, v % 7 + 1, (v + 2) % 7 + 1] for v in range(1, 8)]
#: A ring for each of four rows, which turn together.
RINGS = [[x + 7 * row * (1 if x > 0 else -1) for x in clause] for row, clause in product(range(4), RING)]
RINGS += [[-v - 7 * row for row in range(4)] for v in range(1, 8)]


def start(clauses, clock):
    return search.Search(build_graph(to_problem(shuffled(clauses)), Options()), "auto", clock)


@pytest.mark.parametrize(("limit", "clauses"), [("LARGEST_PART", RING), ("LARGE_REMAINDER", RINGS)])
def test_a_short_cut_is_recorded(monkeypatch, limit, clauses):
    monkeypatch.setattr(budgets, "KNOWN_ORBITS", budgets.BudgetRule(0, 0))
    start(clauses, clock := Clock()).group()
    assert not clock.shortened
    monkeypatch.setattr(search, limit, 0)
    assert start(clauses, clock).complete().complete
    assert not clock.shortened
    start(clauses, clock).group()
    assert clock.shortened == {"detection"}


def test_factors_that_leave_nothing_take_no_short_cut(monkeypatch):
    monkeypatch.setattr(search, "LARGEST_PART", 0)
    monkeypatch.setattr(search, "LARGE_REMAINDER", 0)
    assert start(pigeonhole(5, 4), clock := Clock()).group().generator_count() == 4 + 3
    assert not clock.shortened


def test_an_engine_makes_up_for_a_spent_budget(monkeypatch):
    monkeypatch.setattr(budgets, "FACTORS", budgets.BudgetRule(0, 0))
    stages = start(pigeonhole(5, 4), clock := Clock())
    assert not stages.structures().factors
    assert stages.complete(exact=False).group.generator_count()
    assert not clock.shortened


def test_the_time_limit_is_recorded():
    stages = start(RING, clock := Clock())
    clock.limit(0)
    assert not stages.group().generator_count()
    assert clock.shortened == {"detection"}
