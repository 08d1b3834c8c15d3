"""Options do not cancel each other: each goal gets the techniques and the strategies that it has alone."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
from support.command import PATIENCE, dimacs
from support.command import symbreak as command
from support.encoded import roster
from support.families import random_3sat
from support.runs import script

import symbreak
from symbreak.search import portfolio
from symbreak.search.strategies.leaders import LeaderSearch
from symbreak.search.work import Reply

DATA = Path(__file__).parents[2] / "data"


def vertex_cover(vertices, edges):
    rng = Random(0)
    clauses = [rng.sample(range(1, vertices + 1), 2) for _ in range(edges)]
    return symbreak.Constraints(clauses=clauses, minimise=[(rng.randint(1, 20), v) for v in range(1, vertices + 1)])


def test_a_count_uses_a_refutation_that_keeps_only_some_model(tmp_path):
    result = command(DATA / "exams-28.cnf", "--count", "--stats", tmp_path / "stats", "--time-limit", PATIENCE)
    assert (result.returncode, json.loads((tmp_path / "stats").read_text())["refuted"]) == (20, True)


def test_a_count_uses_no_such_step_if_there_are_models(monkeypatch):
    case = roster(7, 1, 1, "seqcounter")
    whole = symbreak.count_models(case.clauses, project=case.main)
    monkeypatch.setattr("symbreak.prepare.classes.stage._FIRST_CONFLICTS", 1)
    monkeypatch.setattr("symbreak.sat.oracle.Oracle.attempt", doubtful_at_first())
    assert symbreak.count_models(case.clauses, project=case.main) == whole
    assert whole.classes > 0


def doubtful_at_first():
    from symbreak.sat.oracle import Oracle

    attempt = Oracle.attempt
    return lambda oracle, assumptions, conflicts: attempt(oracle, assumptions, conflicts) if assumptions else None


def test_a_checkpoint_keeps_the_models_and_bounds_of_the_optimiser(monkeypatch, tmp_path):
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)
    formula = vertex_cover(150, 240)
    best = symbreak.solve(formula, time_limit=PATIENCE).cost
    answer = symbreak.solve(formula, checkpoint=tmp_path, without=["counting"], time_limit=PATIENCE)
    assert (answer.status, answer.cost, answer.winner != "cubes") == ("OPTIMUM FOUND", best, True)
    records = [json.loads(line.partition(" ")[2]) for line in (tmp_path / "cubes.log").read_text().splitlines()[1:]]
    assert any(each["bound"] for each in records)
    assert answer.model in [each["model"] for each in records]
    script(monkeypatch, lambda *_: lambda _: signal.pause())
    monkeypatch.setattr(LeaderSearch, "search", lambda *_: signal.pause())
    assert symbreak.solve(formula, checkpoint=tmp_path, time_limit=PATIENCE)[:3] == answer[:3]


@pytest.mark.parametrize("solver", [None, "glucose4", "kissat404"])
def test_a_solver_that_cannot_split_keeps_a_share_beside_the_cubes(monkeypatch, tmp_path, solver):
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)
    monkeypatch.setattr(LeaderSearch, "search", lambda _, batch, __: Reply(dict.fromkeys(batch.cubes), work=10**5))
    for clauses in random_3sat(120, 560), random_3sat(120, 480):
        folder, status = tmp_path / str(len(clauses)), symbreak.solve(clauses).status
        answer = symbreak.solve(clauses, solver=solver, checkpoint=folder, time_limit=PATIENCE)
        assert answer.status == symbreak.solve(clauses, checkpoint=folder, time_limit=PATIENCE).status == status
        assert answer.solver == (solver or "cadical195")


def test_the_sorts_of_a_count_serve_for_solving_too(tmp_path):
    (tmp_path / "names").write_text("".join(f"{4 * e + r + 1} in[{e},{r}]\n" for e in range(13) for r in range(4)))
    words = [
        "--names",
        tmp_path / "names",
        "--sorts",
        "in=exam,room",
        "--without",
        "counting",
        "--time-limit",
        PATIENCE,
    ]
    result = command(DATA / "exams-13.cnf", "--solve", "--stats", tmp_path / "stats", *words)
    stats = json.loads((tmp_path / "stats").read_text())
    assert (result.returncode, stats["generators"], stats["revealed"]) == (20, 15, {"at most 3 of 13": 4})


def test_a_lost_preparation_gives_a_warning_at_once(tmp_path):
    (tmp_path / "in.cnf").write_text(dimacs(random_3sat(1000, 4600)))
    program = "import os\nfrom symbreak.api import run\nrun.prepare = lambda *_: os.kill(os.getpid(), 9)\n"
    program += "from symbreak.__main__ import main\nmain()"
    words = [sys.executable, "-c", program, tmp_path / "in.cnf", "--solve", "--time-limit", str(PATIENCE)]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        line, is_running = process.stderr.readline(), process.poll() is None
        os.kill(process.pid, signal.SIGTERM)
    assert (line.startswith("warning: breaking ended without an answer"), is_running) == (True, True)


def test_a_problem_whose_model_has_no_literal_is_solved_by_cubes(monkeypatch, tmp_path):
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)
    answer = symbreak.solve(symbreak.Constraints(variables=3), checkpoint=tmp_path, time_limit=PATIENCE)
    assert answer[:2] == ("SATISFIABLE", [-1, -2, -3])
