"""The leader test and the learned predicates keep a best model, and break more than the generators' predicates."""

from itertools import combinations
from random import Random

import pytest
from support.brute import extendable
from support.families import edges, ramsey, shuffled
from support.problems import KINDS, check_breaking, symmetric_problem
from support.runs import preprocess

import symbreak
from symbreak.api.conversion import to_problem
from symbreak.groups.leader_test import LeaderTest
from symbreak.native.problems import Cnf
from symbreak.prepare.breaking import stages
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.sat.solvers import LEADER_SOLVER
from symbreak.search import coordinator, cubes
from symbreak.search.strategies import leaders
from symbreak.search.strategies.optimising import Optimiser
from symbreak.search.work import Batch, Cube, Job


def within_two_steps(vertices):
    """Triangle-free graphs of diameter two, with a gate for each path."""
    edge, clauses = edges(vertices), ramsey(3, vertices + 1, vertices)
    gate = len(edge) // 2
    for u, v in combinations(range(vertices), 2):
        ways = [edge[u, v]]
        for w in set(range(vertices)) - {u, v}:
            ways.append(gate := gate + 1)
            clauses += [[-gate, edge[u, w]], [-gate, edge[w, v]], [gate, -edge[u, w], -edge[w, v]]]
        clauses.append(ways)
    return clauses


@pytest.fixture
def always_tested(monkeypatch):
    def is_sound(_group, order):
        return {x >> 1 for x in order.fixed}.isdisjoint(x >> 1 for x in order.free())

    monkeypatch.setattr(stages, "is_worth_testing", is_sound)
    monkeypatch.setattr(stages, "MANY_GENERATORS", 10**9)


@pytest.mark.usefixtures("always_tested")
def test_predicates_and_the_test_together_keep_a_best_model_for_each_frozen_assignment():
    tested = 0
    for seed in range(150):
        rng = Random(seed)
        stated = symmetric_problem(rng, rng.sample(KINDS, 2), 9)
        frozen = rng.sample(range(1, stated.variables + 1), rng.choice([0, 0, 1, 2]))
        kept, costs = check_breaking(stated, frozen), stated.costs()
        ranked = preprocess(stated.problem(), Options(frozen=[(v, v) for v in frozen])).group
        if ranked is None:
            continue
        tested += 1
        ranking = LeaderTest(ranked, exact=False)

        def leads(model, ranking=ranking):
            codes = [code for literal in model if (code := ranking.codes.get(literal, ranking.moved)) < ranking.moved]
            return ranking.leaders.refute(codes, 2**60, False) is None

        def best(models, frozen=frozen, costs=costs):
            return {tuple(m[v - 1] for v in frozen): costs[m] for m in sorted(models, key=costs.get, reverse=True)}

        assert best(filter(leads, kept)) == best(costs), seed
    assert tested >= 40


@pytest.mark.usefixtures("always_tested")
def test_the_search_finds_the_optimum():
    tested = 0
    for seed in range(150):
        rng = Random(f"search {seed}")
        stated = symmetric_problem(rng, [rng.choice(KINDS[:4]), rng.choice(KINDS)], 9)
        problem, costs, models = stated.problem(), stated.costs(), []
        breaking = preprocess(problem, Options(without=["elimination"]))
        if breaking.group is None:
            continue
        tested += 1
        job = Job(problem, breaking.added, breaking.group)
        strategy = leaders.LeaderSearch(job) if problem.costs is None or seed % 2 else Optimiser(job, LEADER_SOLVER)
        assert strategy.search(Batch({0: Cube()}), models.append).results[0] is not None
        models = [each.model for each in models if each.model is not None]
        found = [tuple(v if v in model else -v for v in range(1, stated.variables + 1)) for model in models[-1:]]
        assert [costs[model] for model in found] == sorted(costs.values())[:1], seed
    assert tested >= 40


def test_gates_stay_out_of_the_order_and_of_the_predicates():
    clauses = within_two_steps(7)
    breaking = preprocess(Problem(Cnf(clauses)), Options(as_written=True))
    assert sorted(map(abs, breaking.group.order)) == list(range(1, 22))
    highest = Cnf(clauses).variables
    assert not [literal for clause in breaking.added.clauses() for literal in clause if 21 < abs(literal) <= highest]


@pytest.mark.parametrize("seed", range(4))
def test_the_order_begins_with_the_rare_value_whatever_its_polarity(monkeypatch, seed):
    monkeypatch.setattr(stages, "MANY_GENERATORS", 10**9)
    rng = Random(seed)
    rows = [[rng.choice((v, -v)) for v in range(start, start + 9)] for start in range(1, 55, 9)]
    lines = [*((row, 3) for row in rows), *((column, 2) for column in zip(*rows, strict=True))]
    formula = symbreak.Constraints(linear=[([(1, each) for each in line], "=", count) for line, count in lines])
    ranked = preprocess(to_problem(formula), Options()).group
    assert sorted(ranked.order) == sorted(each for row in rows for each in row)


def test_learned_predicates_leave_fewer_copies(monkeypatch):
    monkeypatch.setattr(stages, "MANY_GENERATORS", 10**9)  # The trial rounds would settle so easy a formula.
    clauses = ramsey(3, 6, 6)

    def kept(*without):
        added = preprocess(Problem(Cnf(clauses)), Options(without=without)).added
        return len(extendable(clauses + added.clauses(), range(1, 16)))

    # There are 37 triangle-free graphs on six vertices that have an edge.
    assert 37 <= kept() < kept("learning")


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("vertices", "status"), [(13, "SATISFIABLE"), (14, "UNSATISFIABLE")])
def test_solve_needs_no_option(jobs, vertices, status):
    answer = symbreak.solve(shuffled(ramsey(3, 5, vertices)), jobs=jobs, time_limit=60)
    assert answer.status == status
    assert status == "SATISFIABLE" or answer.winner == "leaders"


def test_another_solver_takes_over_when_the_test_prunes_too_seldom(monkeypatch):
    monkeypatch.setattr(cubes, "FIRST_TURN", 1)
    monkeypatch.setattr(coordinator, "TELLING_TURN", 1)
    monkeypatch.setattr(leaders, "CONFLICTS_PER_CLAUSE", 0)
    for jobs in 1, 2:
        answer = symbreak.solve(ramsey(3, 5, 14), jobs=jobs, time_limit=60)
        assert (answer.status, answer.winner) == ("UNSATISFIABLE", "broken")


def test_a_long_clause_has_a_class_for_each_number_of_true_literals():
    assert symbreak.count_models([list(range(1, 121))], time_limit=60)[:2] == (120, 2**120 - 1)
