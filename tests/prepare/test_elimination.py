"""Systems of parities are solved by elimination, and the result agrees with enumeration."""

from itertools import product
from random import Random

import pytest
from support.brute import models, satisfies
from support.families import shuffled

import symbreak


def spelt_out(rows):
    """Each row has an odd number of true literals."""
    return [
        [sign * literal for sign, literal in zip(signs, row, strict=True)]
        for row in rows
        for signs in product((1, -1), repeat=len(row))
        if signs.count(-1) % 2 == 0
    ]


def planted(count, rows, seed):
    """Parities of three that hold if all variables are true."""
    rng = Random(seed)
    return [rng.sample(range(1, count + 1), 3) for _ in range(rows)]


@pytest.mark.parametrize("seed", range(3))
def test_a_large_system_is_settled_either_way(seed):
    rows = planted(300, 900, seed)
    added = symbreak.breaking_clauses(clauses := shuffled(spelt_out(rows), seed)).clauses
    assert satisfies([literal for (literal,) in added], clauses)
    assert symbreak.breaking_clauses(clauses, without=["elimination", "settling"]).clauses != added
    rows[0][0] *= -1
    assert symbreak.breaking_clauses(shuffled(spelt_out(rows), seed)).clauses == [[]]


def test_small_systems_with_other_clauses_keep_a_model():
    for seed in range(150):
        rng = Random(seed)
        rows = [[rng.choice([v, -v]) for v in rng.sample(range(1, 9), rng.randint(2, 4))] for _ in range(8)]
        clauses = spelt_out(rows) + [rng.sample(range(-8, 0), 3) for _ in range(seed % 3)]
        added = symbreak.breaking_clauses(clauses, mode="fix").clauses
        assert bool(models(clauses + added, 8)) == bool(models(clauses, 8)), seed


def test_a_frozen_variable_keeps_both_values():
    clauses = spelt_out(planted(10, 6, 0))
    assert {model[0] for model in models(clauses, 10)} == {1, -1}
    output = symbreak.break_symmetries(clauses, frozen=[1], mode="fix")
    assert {model[0] for model in models(output, 10)} == {1, -1}
