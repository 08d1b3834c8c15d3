"""The tests' own proof checker accepts sound steps and no others."""

import pytest
from hypothesis import given
from support import brute
from support.dsr import ProofError, check_proof
from support.families import pigeonhole, random_3sat
from support.strategies import RANDOMS

ALL_FOUR = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
TWO_PIGEONS = pigeonhole(2, 2)


@pytest.mark.parametrize(
    ("clauses", "proof", "derived"),
    [
        (ALL_FOUR, "c by propagation\n1 0\n\n0", []),
        ([[1, 2]], "1 0", [1]),
        ([[1, 2], [-1, -2]], "1 1 -2 0", [1]),
        (TWO_PIGEONS, "1 -2 1 -2 1 3 4 4 3 0\n1 0\nd 1 -2 0", [1]),
        ([[1, 2], [-1, 3], [-3, 4]], "d 3 -1 0\n1 0", [1]),
        ([*ALL_FOUR, [2, 1]], "d 1 2 0\n1 0\n0", []),
    ],
    ids=["rup", "pure", "assignment", "substitution", "pure after deletion", "one copy is deleted"],
)
def test_sound_proofs_are_accepted(clauses, proof, derived):
    assert frozenset(derived) in check_proof(clauses, proof)


@pytest.mark.parametrize(
    ("clauses", "proof", "cause"),
    [
        (ALL_FOUR, "0", "line 1: not redundant"),
        (ALL_FOUR, "d 1 2 0\n1 0", "line 2: not redundant"),
        ([[1, 2], [-1, -2]], "1 0", "not redundant"),
        (TWO_PIGEONS, "1 -2 1 -2 0", "not redundant"),
        (TWO_PIGEONS, "1 -2 1 -2 1 3 -4 4 -3 0", "not redundant"),
        ([*TWO_PIGEONS, [-4]], "1 -2 1 -2 1 3 4 4 3 0", "not redundant"),
        (TWO_PIGEONS, "1 -2 1 -2 1 3 4 4 3 0\n2 -1 2 -1 2 3 4 4 3 0", "line 2: not redundant"),
        ([[1, 2]], "1", "one 0"),
        ([[1, 2]], "1 x 0", "invalid literal"),
        ([[1, 2]], "1 1 -1 0", "twice"),
        ([[1, 2]], "1 1 1 2 0", "no image"),
        ([[1, 2]], "1 1 1 2 1 0", "too often"),
    ],
)
def test_bad_proofs_are_rejected(clauses, proof, cause):
    with pytest.raises(ProofError, match=cause):
        check_proof(clauses, proof)


@given(rng=RANDOMS)
def test_no_accepted_step_takes_the_last_model(rng):
    clauses = random_3sat(4, 8, rng.random())
    satisfiable = bool(brute.models(clauses, 4))
    for _ in range(30):
        pivot, *others = (rng.choice((v, -v)) for v in rng.sample(range(1, 5), 4))
        clause = [pivot, *rng.sample(others, rng.randint(0, 1))]
        pairs = [others[1], others[2], others[2], others[1]][: rng.choice([0, 2, 4])]
        try:
            clauses = check_proof(clauses, " ".join(map(str, [*clause, pivot, others[0], pivot, *pairs, 0])))
        except ProofError:
            continue
        assert bool(brute.models(clauses, 4)) == satisfiable
