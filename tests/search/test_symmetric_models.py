"""The search for a model with a symmetry of its own gives only models, and finds those of the literature."""

from random import Random

import pytest
from support.families import ramsey, shuffled
from support.problems import KINDS, symmetric_problem

import symbreak
from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.prepare.whole_group import find_symmetries
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import OrderedGroup
from symbreak.search.strategies.symmetric import SymmetricSearch
from symbreak.search.work import Batch, Effort, Job


def search(problem, generators):
    group, heard = OrderedGroup(sorted({v for g in generators for v in g}), generators), []
    SymmetricSearch(Job(problem, group=group), 400).search(Batch({}, Effort(work=10**8)), heard.append)
    return heard[0].model if heard else None


@pytest.mark.parametrize(
    ("sizes", "exists"), [((3, 5, 13), True), ((4, 4, 17), True), ((4, 5, 24), True), ((3, 5, 14), False)]
)
def test_ramsey_graphs(sizes, exists):
    clauses = shuffled(ramsey(*sizes))
    model = search(Problem(Cnf(clauses)), symbreak.detect_symmetries(clauses).generators)
    assert (model is not None) == exists
    assert not exists or not any(map(set(model).isdisjoint, clauses))


def test_whatever_it_finds_is_a_model():
    found = 0
    for seed in range(150):
        rng = Random(seed)
        stated = symmetric_problem(rng, rng.sample(KINDS[:4], 2), 9)
        problem = stated.problem()
        generators = find_symmetries(problem, Options(), Clock()).generators
        if generators and (model := search(problem, generators)) is not None:
            found += 1
            assert tuple(v if v in model else -v for v in range(1, stated.variables + 1)) in stated.costs(), seed
    assert found >= 10


def test_solve_takes_such_a_model():
    assert symbreak.solve(shuffled(ramsey(4, 5, 24)), time_limit=100)[::3] == ("SATISFIABLE", "leaders")
