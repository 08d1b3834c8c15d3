"""Encodings and optimisation agree with enumeration, on seeded random problems."""

from itertools import product
from operator import eq, ge, le
from random import Random

import pytest
from pysat.solvers import Solver
from support.runs import solve_alone

from symbreak.errors import InputError
from symbreak.native.problems import Cnf, Costs, Sums
from symbreak.problem.problem import Problem
from symbreak.sat import encoding, objective, solvers
from symbreak.search.strategies import optimising

RELATIONS = {"=": eq, ">=": ge, "<=": le}
SIZE = 7
ASSIGNMENTS = list(product(*((-variable, variable) for variable in range(1, SIZE + 1))))


def literals(random, least, most):
    return [random.choice((1, -1)) * random.randint(1, SIZE) for _ in range(random.randint(least, most))]


def weights(random):
    """Draws weights of one kind: equal, small, large, or large and nearly equal."""
    scale, noise = random.choice([(1, 0), (0, 4), (0, 1000), (0, 2**31), (0, 2**70), (2**64, 2), (2**200, 2**40)])
    return lambda: random.choice((1, 1, -1)) * (scale + random.randint(0, noise))


def random_sum(random):
    weight, witness = weights(random), random.choice(ASSIGNMENTS)
    terms = [(weight(), literal) for literal in literals(random, 0, 12)]
    bound = sum(w for w, literal in terms if literal in witness) + random.choice((0, 0, 0, 1, -1))
    return terms, random.choice(["=", ">=", ">=", "<=", "<="]), bound


def random_costs(random):
    weight, linear = weights(random), random.random() < 0.5
    clauses = [literals(random, 0, 1 if linear else 3) for _ in range(random.randint(0, 25))]
    terms = [(weight() if len(clause) < 2 else abs(weight()), clause) for clause in clauses + clauses[:2]]
    return Costs(terms, maximise=linear and random.random() < 0.5)


def random_problem(random, costs=None):
    clauses = [literals(random, 2, 3) for _ in range(random.randint(0, 8))]
    sums = [random_sum(random) for _ in range(random.randint(0, 2))]
    parities = [literals(random, 1, 11) for _ in range(random.randint(0, 1))]
    return Problem(Cnf(clauses, SIZE), Sums(sums), Cnf(parities), costs)


def models(problem):
    clauses, sums, parities = problem.cnf.clauses(), problem.sums.rows(), problem.parities.clauses()
    return [
        model
        for model in ASSIGNMENTS
        if all(any(literal in model for literal in clause) for clause in clauses)
        and all(RELATIONS[r](sum(w for w, each in terms if each in model), bound) for terms, r, bound in sums)
        and all(sum(literal in model for literal in row) % 2 for row in parities)
    ]


def cost(costs, model):
    return sum(weight for weight, clause in costs.terms() if not any(literal in model for literal in clause))


def check_optimum(problem, solver=solvers.DEFAULT_OPTIMISER):
    heard, expected = [], models(problem)
    answer = solve_alone(problem, solver, heard.append)
    if not expected:
        assert (answer[:3], heard) == (("UNSATISFIABLE", [], None), [])
        return
    optimum = (max if problem.costs.maximise else min)(cost(problem.costs, model) for model in expected)
    model = tuple(variable if variable in answer.model else -variable for variable in range(1, SIZE + 1))
    assert (answer.status, answer.cost, heard[-1]) == ("OPTIMUM FOUND", optimum, optimum)
    assert model in expected
    assert cost(problem.costs, model) == optimum
    assert heard == sorted(set(heard), reverse=not problem.costs.maximise)


@pytest.mark.parametrize(
    "limits",
    [{}, {"_PAIRS": 0, "BATCH": 3}, {"_CELLS": 0, "_PAIRS": 0}, {"_CELLS": 0, "_WATCHDOG_BITS": 0}],
    ids=["default", "counters", "watchdogs", "adders"],
)
def test_an_encoding_has_the_models_of_the_constraints(monkeypatch, limits):
    for name, value in limits.items():
        monkeypatch.setattr(encoding, name, value)
    for seed in range(60):
        problem = random_problem(Random(seed))
        # The encodings must keep clear of the variable that breaking has added.
        parts = encoding.as_cnf(problem, Cnf([[SIZE + 1]]))
        assert parts[-1].variables == max(part.variables for part in parts)
        with Solver(name="minisat22") as solver:
            for clause in encoding.clauses_of(parts):
                solver.add_clause(clause)
            assert [model for model in ASSIGNMENTS if solver.solve(model)] == models(problem), seed


@pytest.mark.parametrize("search", ["both", "cores", "descent", "descent with a tare"])
def test_each_search_finds_the_optimum(monkeypatch, search):
    def idle(oracle, *_):
        while True:
            oracle.charge(10**15)
            yield

    if search == "cores":
        monkeypatch.setattr(optimising, "descend", idle)
    elif search != "both":
        monkeypatch.setattr(optimising.CoreSearch, "run", lambda self: idle(self._oracle))
    if search == "descent with a tare":
        monkeypatch.setattr(objective, "_UNARY_CLAUSES", 0)
    for seed in range(50):
        random = Random(f"{search} {seed}")
        check_optimum(random_problem(random, random_costs(random)))


@pytest.mark.parametrize("solver", solvers.solver_names())
def test_every_solver_optimises_or_says_that_it_cannot(solver):
    for seed in range(5):
        random = Random(f"{solver} {seed}")
        problem = random_problem(random, random_costs(random))
        if solver.startswith(solvers.ONLY_DECIDE):
            with pytest.raises(InputError, match=f"{solver} cannot optimise; .* choose from .*cadical195"):
                check_optimum(problem, solver)
        else:
            check_optimum(problem, solver)
