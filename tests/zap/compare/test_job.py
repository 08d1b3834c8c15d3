"""Methods that crash, lie, hang or grow, and what is left of them."""

import shlex
import sys
from pathlib import Path

import pytest
from support.comparing import SATISFIABLE, alive, lines_of, shell, write_files

from zapsolver import parse_zap
from zapsolver.compare.answers import BadModelError, checked_cost
from zapsolver.compare.runner import compare

HONEST = "echo s SATISFIABLE; echo v 1 -2 0; exit 10"


@pytest.fixture
def attempt(tmp_path, monkeypatch):
    """Runs one method on a satisfiable formula, and sees that no scratch file is left."""
    scratch = tmp_path / "scratch {out} $x"
    scratch.mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    source = write_files(tmp_path, {"a.cnf": SATISFIABLE}) / "a.cnf"

    def run(solver, preprocessor=None, **limits):
        commands = {"solvers": {"s": solver}, "preprocessors": {"p": preprocessor} if preprocessor else {}}
        (result,) = compare([source], ["p+s" if preprocessor else "s"], tmp_path / "out", **commands, **limits)
        assert not list(scratch.iterdir())
        return result

    return run


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        (r"printf 'c hi\r\ns  SATISFIABLE\r\nv 1\r\nv\t-2 3 0\r\n'", "SAT", ""),
        ("exit 20", "UNSAT", ""),
        ("echo s UNKNOWN", "UNKNOWN", ""),
        ("echo s UNSATISFIABLE; kill -KILL $$", "CRASH", "s was ended by SIGKILL"),
        (
            r"""printf 'a\n%s: bad\033\377\n' "$1" >&2; exit 3""",
            "CRASH",
            "s exited with status 3: input.cnf: bad \ufffd",
        ),
        ("true", "CRASH", "s answered nothing"),
        ("echo s UNSATISFIABLE; exit 10", "CRASH", "s answered SATISFIABLE and UNSATISFIABLE"),
        ("echo v 1 2 0; exit 10", "BAD-MODEL", "it does not satisfy clause 2"),
        ("echo v 1 2 -2 0; exit 10", "BAD-MODEL", "it makes variable 2 both true and false"),
        ("echo v 1 -2 x; exit 10", "BAD-MODEL", "it has a word that is no literal"),
        ("exit 10", "BAD-MODEL", "none was printed"),
        ('echo p cnf 2 0 > "$1"; echo v 2 0; exit 10', "BAD-MODEL", "it does not satisfy clause 2"),
    ],
)
def test_endings_of_a_solver(attempt, script, status, message):
    run = attempt(shell(script))
    assert (run.status, run.message) == (status, message)


def test_a_solver_may_answer_in_a_file_as_minisat_does(attempt):
    assert attempt(shell(r'printf "SAT\n1 -2 0\n" > "$2"; echo v 2; exit 10', "{out}")).status == "SAT"


def test_a_file_that_is_no_program(attempt, tmp_path):
    program = write_files(tmp_path, {"program": b"\0\1"}) / "program"
    program.chmod(0o755)
    run = attempt(shlex.join([str(program), "{in}"]))
    assert (run.status, run.message) == ("CRASH", "s cannot start: Exec format error")


@pytest.mark.parametrize(
    ("preprocessor", "status", "message"),
    [
        ("cat {in}", "SAT", ""),
        ("cp {in} {out}", "SAT", ""),
        ("false {in}", "CRASH", "p exited with status 1"),
        ("true {in}", "CRASH", "p wrote no formula"),
        ("true {in} {out}", "CRASH", "p wrote no file at {out}"),
    ],
)
def test_endings_of_a_preprocessor(attempt, preprocessor, status, message):
    run = attempt(shell(f'grep -q "^-2 0" "$1" || exit 1; {HONEST}'), preprocessor)
    assert (run.status, run.message) == (status, message)
    assert 0 < run.preprocessing_seconds <= run.seconds
    assert run.preprocessing_peak_memory > 0


@pytest.mark.parametrize(("model", "status"), [("2", "SAT"), ("-2", "BAD-MODEL")])
def test_an_outside_preprocessor_may_renumber(attempt, model, status):
    run = attempt(shell(f"echo v {model} 0; exit 10"), shell("echo p cnf 2 1; echo 2 0"))
    assert run.status == status
    assert ("satisfies the output of p, but not the input" in run.message) == (status == "SAT")


def test_models_of_zap_text_are_read_by_name():
    theory = parse_zap("SORT s 2 ; PREDICATE p(s s) ;\np[1 2] q ;\n-q ;")
    assert checked_cost(theory, "p[1 2] -p[2 1] -q") is None
    with pytest.raises(BadModelError, match="it falsifies the axiom in line 2"):
        checked_cost(theory, "p[2 1] -q")
    with pytest.raises(BadModelError, match="it has a word that is no literal"):
        checked_cost(theory, "p[1 3]")


def test_both_steps_share_the_time_limit(attempt):
    run = attempt(shell("sleep 0.3; exit 20"), shell('sleep 0.3; cat "$1"'), time_limit=0.5)
    assert (run.status, run.par2) == ("TIMEOUT", 1.0)
    assert run.seconds >= 0.5


@pytest.mark.parametrize(("ending", "limit", "status"), [("wait", 1, "TIMEOUT"), ("exit 1", 100, "CRASH")])
def test_no_process_outlives_a_run(attempt, tmp_path, ending, limit, status):
    pids = tmp_path / "pids"
    escape = "setsid" if sys.platform == "linux" else ""
    script = f'trap "" TERM; sleep 200 & echo $! >> "$2"; ({escape} sleep 200 & echo $! >> "$2"); {ending}'
    assert attempt(shell(script, pids), time_limit=limit).status == status
    assert len(lines_of(pids)) == 2
    assert not alive(lines_of(pids))


def test_the_memory_of_all_processes_counts(attempt):
    # Each is below the limit, and both together are above it.
    hog = shlex.join([sys.executable, "-c", "import time; block = b'x' * 200 * 2**20; time.sleep(200)"])
    run = attempt(shell(f"{hog} & {hog} & wait"), memory_limit=380)
    assert (run.status, run.message) == ("MEMOUT", "s passed the memory limit")
    assert run.peak_memory > 380


def test_the_peak_does_not_start_from_the_callers(attempt):
    ballast = b"x" * 300 * 2**20
    assert attempt(shell(HONEST)).peak_memory < len(ballast) / 2**20


def test_a_relative_command_is_found_from_the_current_folder(attempt, tmp_path, monkeypatch):
    monkeypatch.chdir(write_files(tmp_path, {"my solver": f"#!/bin/sh\n{HONEST}\n"}))
    Path("my solver").chmod(0o755)
    assert attempt("'./my solver' {in}").status == "SAT"
