"""`--solve`."""

import json
import os
import signal

import pytest
from support import brute
from support.command import dimacs, parse_model, symbreak
from support.families import pigeonhole, random_3sat
from support.runs import script, solve_alone

from symbreak.native.problems import Cnf
from symbreak.problem.problem import Problem
from symbreak.sat import solvers


def test_a_model_lists_every_variable_of_the_input_and_no_other():
    clauses = pigeonhole(4, 4)
    result = symbreak("-", "--solve", "--mode", "lex", stdin=dimacs(clauses, variables=19))
    model = parse_model(result.stdout)
    assert result.returncode == 10
    assert list(map(abs, model)) == list(range(1, 20))
    assert brute.satisfies(model, clauses)


@pytest.mark.parametrize(
    ("clauses", "status", "text"),
    [(pigeonhole(6, 5), 20, "s UNSATISFIABLE\n"), ([[]], 20, "s UNSATISFIABLE\n"), ([], 10, "s SATISFIABLE\nv 0\n")],
)
def test_answers_go_to_the_output_file(tmp_path, clauses, status, text):
    result = symbreak("-", tmp_path / "answer", "--solve", "--solver", "G4", stdin=dimacs(clauses))
    assert (result.returncode, result.stdout) == (status, "")
    assert (tmp_path / "answer").read_text() == text


def test_the_time_limit_stops_a_solver_that_cannot_be_interrupted(tmp_path):
    hard = dimacs(random_3sat(1000, 4600))
    result = symbreak("-", "--solve", "--time-limit", 0.3, "--stats", tmp_path / "stats", stdin=hard)
    assert (result.returncode, result.stdout) == (0, "s UNKNOWN\n")
    stats = json.loads((tmp_path / "stats").read_text())
    assert (stats["answer"], stats["time_limit_reached"]) == ("UNKNOWN", True)
    assert stats["stopped_in"] in result.stderr.partition("reached in the phase")[2]


@pytest.mark.parametrize("solver", solvers.solver_names())
def test_every_solver(solver):
    for clauses in ([], [[1, -1], [2, 2]], pigeonhole(3, 3)):
        answer = solve_alone(Problem(Cnf(clauses)), solver)
        assert answer.status == "SATISFIABLE"
        assert brute.satisfies(answer.model, clauses)
    for clauses in ([[1], []], [[1], [-1]], pigeonhole(4, 3)):
        assert solve_alone(Problem(Cnf(clauses)), solver).status == "UNSATISFIABLE"


def test_the_solver_does_not_see_high_variable_numbers():
    answer = solve_alone(Problem(Cnf([[7, 10**9], [-7]])), solvers.DEFAULT_SOLVER)
    assert answer.model == [-7, 10**9]


@pytest.mark.parametrize(
    ("faulty_solver", "message"),
    [
        (lambda report: report([1, -2]), "falsifies clause 2"),
        (lambda *_: os.kill(os.getpid(), signal.SIGKILL), "ended without an answer: Killed"),
        (lambda *_: bytearray(2**62), "out of memory"),
    ],
)
def test_a_faulty_solver_gives_no_answer(monkeypatch, faulty_solver, message):
    script(monkeypatch, lambda *_: faulty_solver)
    with pytest.raises(ChildProcessError, match=message):
        solve_alone(Problem(Cnf([[1], [2]])), solvers.DEFAULT_SOLVER)
