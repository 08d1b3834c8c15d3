"""The CPMpy class against enumeration of the model's own expressions."""

import math
from itertools import combinations, permutations, product

import cpmpy as cp
import pytest
from cpmpy.expressions.core import Operator
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import argval
from cpmpy.tools.explain import mus

import symbreak
from symbreak.cpmpy import CPM_symbreak, portfolio

X, Y, Z = cp.intvar(-1, 2, shape=3, name="x")
A, B = cp.boolvar(shape=2, name="b")
CONSTRAINTS = [
    X != Y,
    (X == Y) == A,
    A.implies(X < Z),
    cp.AllDifferent(X, Y, Z),
    cp.max(X, Y) == Z,
    X * Y >= Z + B,
    (2 * X - Y + A == 1) | ~B,
    cp.Count([X, Y, Z], 1) != 1,
    cp.NValue([X, Y, Z]) == 2,
    cp.Table([X, Y], [[0, 1], [2, -1]]),
    abs(X - Z) > 1,
    cp.Element([Y, Z, 1], X) == 1,
    cp.Xor([A, B, X > 0]),
    cp.Among([X, Y], [0, 2, 2]) == Z,
]


def solutions(constraint, objective):
    for values in product(range(-1, 3), range(-1, 3), range(-1, 3), (False, True), (False, True)):
        for variable, value in zip((X, Y, Z, A, B), values, strict=True):
            variable._value = value
        if argval(constraint):
            yield objective.value()


@pytest.mark.parametrize("constraint", CONSTRAINTS, ids=str)
def test_optima_and_counts(constraint):
    objective = 3 * X - 2 * Y + Z + 5 * A - B + 7
    values = list(solutions(constraint, objective))
    solver = CPM_symbreak(cp.Model(constraint, objective >= -100))
    assert sum(solver.classes()) == len(values)
    for set_objective, best in (solver.minimize, min), (solver.maximize, max):
        set_objective(objective)
        assert solver.solve()
        assert (solver.objective_value(), objective.value(), constraint.value()) == (best(values), best(values), True)


def test_the_values_of_integers_are_interchangeable():
    colour = cp.intvar(0, 11, shape=13, name="colour")
    solver = CPM_symbreak(cp.Model([a != b for a, b in combinations(colour, 2)]))
    assert symbreak.detect_symmetries(solver.native_model, order=True).order == math.factorial(12) * math.factorial(13)
    assert (solver.solve(time_limit=60), colour[0].value()) == (False, None)


@pytest.mark.parametrize(
    "call",
    [
        lambda solver: solver.add(X + Y >= 1.5),
        lambda solver: solver.add([A, [B.implies(cp.max(X, Y) != 0.5)]]),
        lambda solver: solver.add(Operator("wsum", [[0.5, 1], [X, Y]]) <= 1),
        lambda solver: solver.minimize(X + 0.5),
        lambda solver: solver.solution_hint([X], [0.5]),
    ],
)
def test_a_fraction_is_refused(call):
    with pytest.raises(symbreak.InputError, match=r"only whole numbers, not \d\.5"):
        call(CPM_symbreak())


def test_a_whole_float_is_a_number():
    assert sum(CPM_symbreak(cp.Model(X + Y >= 6 / 2)).classes()) == 3


@pytest.mark.parametrize(
    ("objective", "best"), [(Operator("not", [A]), 1), (Operator("not", [A | B]), 0), (X + Operator("not", [X > 1]), 2)]
)
def test_negation_in_an_objective(objective, best):
    solver = CPM_symbreak(cp.Model(A | B, maximize=objective))
    assert (solver.solve(time_limit=60), solver.objective_value()) == (True, best)


def test_an_objective_of_floats():
    objective = FloatSum([0.3, -0.25, 1 / 3], [X, Y, ~A], 0.125)
    values = list(solutions((X >= Y) & ((X > 0) == A), objective))
    solver = CPM_symbreak(cp.Model(X >= Y, (X > 0) == A))
    for set_objective, best in (solver.minimize, min), (solver.maximize, max):
        set_objective(objective)
        assert solver.solve(time_limit=60)
        assert (objective.value(), solver.objective_value()) == (best(values), None)


@pytest.mark.parametrize("name", ["symbreak", "symbreak:cadical195"])
def test_a_model_finds_the_solver_by_name_and_displays_its_solution(name, capsys):
    assert cp.Model(X > Y, maximize=Y).solve(solver=name, time_limit=60, display=[X, Y])
    assert not cp.Model(X > Y, Y > X).solve(solver=name, time_limit=60, display=[X, Y])
    assert capsys.readouterr().out.splitlines()[-1] == "[2, 1]"


def test_a_hint_and_a_wide_integer():
    wide = cp.intvar(-500, 500, name="wide")
    solver = CPM_symbreak(cp.Model(wide + X >= 100))
    solver.solution_hint([wide, X], [321, 2])
    assert (solver.solve(), wide.value(), X.value()) == (True, 321, 2)


def test_wide_domains_take_few_variables():
    x, y = cp.intvar(0, 10**6, shape=2)
    solver = CPM_symbreak(cp.Model((x == 5) | (y == 7), x * 3 + y == 700_000, x > 5))
    assert solver.native_model.variables < 200
    assert (solver.solve(time_limit=60), x.value(), y.value()) == (True, 233_331, 7)


def test_assumptions_hold_for_one_call_and_give_a_core():
    low, high, other = cp.boolvar(shape=3)
    solver = CPM_symbreak(cp.Model(low.implies(X < 0), high.implies(X > 1), other.implies(Y == 0)))
    assert not solver.solve(assumptions=[low, other, high], time_limit=60)
    assert set(solver.get_core()) == {low, high}
    assert (solver.solve(assumptions=[high, ~other], time_limit=60), X.value(), other.value()) == (True, 2, False)
    with pytest.raises(AssertionError, match="found no solution"):
        solver.get_core()


def test_a_minimal_unsatisfiable_subset():
    soft = [X > Y, Z == 0, Y > X]
    assert sorted(map(str, mus(soft, solver="symbreak"))) == sorted(map(str, soft[::2]))


def test_all_solutions_are_listed_up_to_a_limit():
    model, listed = cp.Model(cp.AllDifferent(X, Y, Z)), set()
    assert model.solveAll(solver="symbreak", display=lambda: listed.add((X.value(), Y.value(), Z.value()))) == 24
    assert listed == set(permutations(range(-1, 3), 3))
    assert model.solveAll(solver="symbreak", solution_limit=5) == 5


@pytest.mark.parametrize("constraint", [CONSTRAINTS[3], CONSTRAINTS[-1]], ids=str)
def test_cp_sat_answers_what_it_takes_rightly_if_symbreak_gives_up(constraint, monkeypatch):
    monkeypatch.setattr(portfolio, "on_translation", lambda *_: False)
    solver = CPM_symbreak(cp.Model(constraint, maximize=X + Y + Z))
    solver.solve(time_limit=60)
    expected = ("OPTIMAL", 3) if constraint.name == "alldifferent" else ("UNKNOWN", None)
    assert (solver.status().exitstatus.name, solver.objective_value()) == expected
