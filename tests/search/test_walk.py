"""The local search finds models, on the input and on quotients, and reports nothing else."""

from random import Random

from support.brute import models, satisfies
from support.families import pigeonhole, ramsey, random_3sat, shuffled, van_der_waerden
from support.strategies import signed_permutation

import symbreak
from symbreak.native.problems import Cnf
from symbreak.problem.problem import Problem
from symbreak.problem.steps import OrderedGroup
from symbreak.search.invariance import invariances
from symbreak.search.strategies.walk import LocalSearch
from symbreak.search.work import Batch, Effort, Job


def group_of(generators):
    return OrderedGroup(sorted({v for g in generators for v in g}), generators)


def walked(clauses, generators=(), work=10**7, variables=0):
    heard, job = [], Job(Problem(Cnf(clauses, variables)), group=group_of(generators))
    reply = LocalSearch(job, 400).search(Batch({}, Effort(work=work)), heard.append)
    assert reply.results[0] is None  # It never claims that there is no model.
    return heard[0].model if heard else None


def test_it_agrees_with_enumeration_on_small_formulas():
    for seed in range(100):
        clauses = random_3sat(8, 25 + seed % 20, seed) + [[1], [-2, 3]][: seed % 3]
        model = walked(clauses, work=1, variables=8)
        assert (model is not None) == bool(models(clauses, 8)), seed
        assert model is None or satisfies(model, clauses), seed


def test_it_solves_a_large_random_formula():
    assert satisfies(walked(clauses := random_3sat(1000, 3900)), clauses)


def test_a_quotient_gives_a_model_that_the_input_does_not():
    clauses = shuffled(ramsey(4, 5, 24))
    assert satisfies(walked(clauses, symbreak.detect_symmetries(clauses).generators, 10**6), clauses)
    assert walked(clauses, work=10**6) is None


def test_it_pauses_on_a_formula_without_a_model():
    assert walked(pigeonhole(8, 7), work=10**5) is None


def test_representatives_give_exactly_the_assignments_that_a_symmetry_keeps():
    groups = (group_of([signed_permutation(Random(seed), 7), {1: 2, 2: -3, 3: -1}]) for seed in range(20))
    drawn = [each for group in groups for each in invariances(group, 50)]
    assert len(drawn) > 20
    for each in drawn:
        literals = each.representatives(7)
        of_quotient = {tuple(v if x in true else -v for v, x in enumerate(literals, 1)) for true in models([], 7)}
        assert of_quotient == models([c for x, y in each.moves for c in ([-x, y], [x, -y])], 7)


def test_solve_asks_for_a_symmetric_model_in_a_small_group():
    answer = symbreak.solve(clauses := shuffled(van_der_waerden(4, 3, 75)), time_limit=60)
    assert (answer.winner, answer.solver) == ("leaders", "minisat22")
    assert satisfies(answer.model, clauses)


def test_solve_takes_a_model_of_the_walk(monkeypatch):
    monkeypatch.setattr("symbreak.search.strategies.symmetric.invariances", lambda *_: [])
    answer = symbreak.solve(clauses := shuffled(ramsey(4, 5, 24)), time_limit=60)
    assert (answer.winner, answer.solver) == ("walk", None)
    assert satisfies(answer.model, clauses)
