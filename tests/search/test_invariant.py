"""The search for a model with a symmetry of its own gives only models, and finds those of the literature."""

from random import Random

import pytest
from support.families import ramsey, shuffled
from support.problems import KINDS, symmetric_problem

import symbreak
from symbreak.base.clock import Clock
from symbreak.groups.leader_test import Ranking
from symbreak.native.problems import Cnf
from symbreak.prepare.pipeline import find_symmetries
from symbreak.problem.options import Options
from symbreak.sat.encoding import as_cnf
from symbreak.search.strategies import leaders
from symbreak.search.strategies.symmetric import InvariantSearch


def search(parts, generators, variables):
    ranking = Ranking(sorted({v for g in generators for v in g}), generators, exact=False)
    return InvariantSearch(ranking, parts, variables).search(10**8)


@pytest.mark.parametrize(
    ("sizes", "exists"), [((3, 5, 13), True), ((4, 4, 17), True), ((4, 5, 24), True), ((3, 5, 14), False)]
)
def test_ramsey_graphs(sizes, exists):
    cnf = Cnf(clauses := shuffled(ramsey(*sizes)))
    model = search([cnf], symbreak.detect_symmetries(clauses).generators, cnf.variables)
    assert (model is not None) == exists
    assert not exists or not any(map(set(model).isdisjoint, clauses))


def test_whatever_it_finds_is_a_model():
    found = 0
    for seed in range(150):
        rng = Random(seed)
        stated = symmetric_problem(rng, rng.sample(KINDS[:4], 2), 9)
        problem = stated.problem()
        generators = find_symmetries(problem, Options(), Clock()).generators
        if generators and (model := search(as_cnf(problem, Cnf()), generators, problem.variables)) is not None:
            found += 1
            assert tuple(v if v in model else -v for v in range(1, stated.variables + 1)) in stated.costs(), seed
    assert found >= 10


def test_solve_takes_such_a_model(monkeypatch):
    monkeypatch.setattr(leaders, "FIRST_TURN", 1)
    monkeypatch.setattr(leaders, "CONFLICTS_PER_CLAUSE", 0)
    assert symbreak.solve(shuffled(ramsey(4, 5, 24)), time_limit=100)[::3] == ("SATISFIABLE", "leaders")
