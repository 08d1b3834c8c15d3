"""`fixed_by` keeps exactly the models that the permutations take to themselves."""

from random import Random

import pytest
from support.brute import image, models
from support.command import dimacs
from support.command import symbreak as command
from support.families import edges, ramsey, random_3sat
from support.strategies import signed_permutation

import symbreak


@pytest.mark.parametrize("longest", [200, 0])
def test_counts_agree_with_enumeration(monkeypatch, longest):
    monkeypatch.setattr("symbreak.api.prescribed.LONGEST_COMPLETE", longest)
    for seed in range(25):
        rng, clauses = Random(seed), [*random_3sat(7, 6, seed), list(range(1, 8))]
        kept = [signed_permutation(rng, 7) for _ in range(1 + seed % 2)]
        wanted = [m for m in models(clauses, 7) if all({image(g, x) for x in m} == set(m) for g in kept)]
        assert symbreak.count_models(clauses, fixed_by=kept).models == len(wanted), seed


def test_the_circulant_ramsey_graphs_on_13_vertices_are_one_class(tmp_path):
    edge = edges(13)
    turn = {edge[u, v]: edge[(u + 1) % 13, (v + 1) % 13] for u, v in edge}
    assert symbreak.count_models(ramsey(3, 5, 13), fixed_by=[turn])[:2] == (1, 3)
    cycles = ("(" + " ".join(str(edge[u, (u + step) % 13]) for u in range(13)) + ")" for step in range(1, 7))
    (tmp_path / "turn").write_text("".join(cycles))
    result = command("-", "--count", "--fixed-by", tmp_path / "turn", stdin=dimacs(ramsey(3, 5, 13)))
    assert "c classes 1\nc models 3\n" in result.stdout


def test_a_proof_is_refused(tmp_path):
    with pytest.raises(symbreak.InputError, match="fixed_by: a proof is about the input"):
        symbreak.solve([[1, 2]], fixed_by=[{1: 2, 2: 1}], proof=tmp_path / "proof")
