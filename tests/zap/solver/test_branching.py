"""Symmetric branching and the choice of phases each have a switch, which changes the search and not the answer."""

import json
from itertools import product
from pathlib import Path

import pytest
from support.zap_language import zap

from zapsolver import Settings, Solver, parse_zap

DATA = Path(__file__).parents[3] / "data"


def statistics(tmp_path, name, *without):
    stats = tmp_path / "stats.json"
    zap("solve", str(DATA / name), "--stats", str(stats), "--time-limit=30", *(f"--without={word}" for word in without))
    return json.loads(stats.read_text())


def test_symmetric_branching_changes_the_search(tmp_path):
    on, off = (statistics(tmp_path, "pigeonhole-12.zap", *without) for without in ([], ["symmetric-branching"]))
    assert on["answer"] == off["answer"] == "UNSATISFIABLE"
    assert on["propagations"] != off["propagations"]


@pytest.mark.parametrize(
    ("word", "field"), [("symmetric-branching", "symmetric_branching"), ("phase-choice", "phase_choice")]
)
def test_each_word_switches_off_its_own_setting(tmp_path, word, field):
    found = statistics(tmp_path, "rota.zap", word)
    assert found["answer"] == "SATISFIABLE"
    assert found["settings"] == Settings()._asdict() | {field: False}


@pytest.mark.parametrize(("branching", "phases"), list(product((True, False), repeat=2)))
def test_decisions_are_false_unless_phases_are_chosen(branching, phases):
    solver = Solver([[1, 2, 3]], settings=Settings(symmetric_branching=branching, phase_choice=phases))
    assert solver.solve()
    assert sum(literal > 0 for literal in solver.get_model()) == (3 if phases else 1)


def test_the_eighth_setting_is_the_relevance_bound():
    assert Settings(*[True] * 7, 5) == Settings(relevance=5)


def test_the_relevance_bound_decides_which_orbits_are_kept():
    """This search learns more orbits than may stay. Every one is relevant under the larger bound."""
    theory, counts = parse_zap((DATA / "clique-8.zap").read_text()), []
    for relevance in 0, 0, 1_000:
        solver = Solver(settings=Settings(symmetric_branching=False, phase_choice=False, relevance=relevance))
        for clause in theory.clauses:
            solver.add_clause(clause.literals, clause.group)
        assert solver.solve(time_limit=60) is False
        counts.append(solver.accum_stats()["conflicts"])
    assert counts[0] == counts[1] != counts[2]
