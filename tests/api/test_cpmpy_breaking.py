"""The symmetries of CPMpy's models, and the constraints that break them."""

from itertools import combinations, pairwise

import cpmpy as cp
import numpy as np
import pytest

from symbreak import InputError
from symbreak.cpmpy import breaking_constraints, describe_symmetries

X = cp.intvar(0, 2, shape=4, name="x")
SIZES = np.array([20, 30, 70, 130])
START = cp.intvar(0, 7, shape=3, name="start")


@pytest.mark.parametrize(
    ("model", "order"),
    [
        (cp.Model(cp.Circuit(cp.intvar(0, 5, shape=6, name="after"))), "6!"),
        (cp.Model([a - b != 0 for a, b in pairwise(X)]), "3! x 2"),
        (cp.Model(cp.NValue(X) == 2), "4! x 3!"),
        (cp.Model(cp.NoOverlap(START, [2] * 3), minimize=cp.max(START)), "3!"),
        (cp.Model(minimize=cp.max([cp.sum(SIZES * (m == X)) for m in range(3)])), "3!"),
    ],
)
def test_the_translation_keeps_the_group(model, order):
    assert describe_symmetries(model).order == order


def test_interchangeable_values_get_a_precedence():
    colour = cp.intvar(0, 3, shape=6, name="colour")
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (2, 5), (3, 5), (4, 5), (1, 5)]
    model = cp.Model([colour[a] != colour[b] for a, b in [*edges, (0, 2)]], cp.AllDifferent(colour[:3]))
    assert "precedence" in {each.name for each in breaking_constraints(model)}


def test_rows_and_columns_get_chains_that_leave_one_fano_plane():
    cell = cp.boolvar(shape=(7, 7), name="cell")
    model = cp.Model([cp.sum(each) == 3 for each in (*cell, *cell.T)])
    model += [cp.sum(one & other) == 1 for one, other in combinations(cell, 2)]
    added = breaking_constraints(model)
    assert [each.name for each in added] == ["lex_chain_lesseq"] * 2
    assert cp.Model(model.constraints, added).solveAll(solver="ortools", time_limit=60, num_workers=1) == 1


def test_wide_integers_are_ordered():
    load = cp.intvar(0, 10**6, shape=3, name="load")
    (added,) = breaking_constraints(cp.Model(cp.sum(load) == 1_234_567))
    assert str(added) == "increasing(load[0],load[1],load[2])"


def test_frozen_variables_stay():
    (added,) = breaking_constraints(cp.Model(cp.sum(X) == 3), frozen=X[:2])
    assert str(added) == "(x[2]) <= (x[3])"


def test_a_constraint_that_is_not_understood_freezes_its_variables():
    model = cp.Model(cp.sum(X) == 3, cp.DirectConstraint("AddAllowedAssignments", (X[:2], [[2, 0]])))
    assert list(map(str, breaking_constraints(model))) == ["(x[2]) <= (x[3])"]
    with pytest.raises(InputError, match="cannot read"):
        describe_symmetries(model)
