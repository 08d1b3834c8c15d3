"""Comparisons on constraints and costs."""

import csv
import gzip
import json
import shlex
import subprocess
import sys
from dataclasses import replace

import pytest
from support.comparing import COMPARE, saved, shell, write_files

from zapsolver.compare.report import write_report
from zapsolver.compare.results import Run, wrong_answers
from zapsolver.compare.runner import compare
from zapsolver.compare.store import Store

BIG = 2**70
#: Each with its status and cost.
FILES = {
    "min.opb": (f"min: -{BIG} x1 -{BIG} x2 +1 x3 ;\n+1 x1 +1 x2 +1 x3 = 1 ;\n", "OPTIMUM", -BIG),
    "max.opb": ("max: +2 tea +2 milk +3 rum ;\n+1 tea +1 milk +1 rum <= 2 ;\n", "OPTIMUM", 5),
    "none.opb": ("min: +1 x1 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;\n+1 x1 +1 x2 +1 x3 <= 1 ;\n", "UNSAT", None),
    "soft.wcnf": ("h 1 2 0\n3 -1 0\n4 -2 0\n", "OPTIMUM", 3),
    "two.knf": ("p knf 3 2\nk 2 1 2 3 0\n-1 0\n", "SAT", None),
    "one.cnfp": ("p cnf+ 3 2\n1 2 3 <= 1\n1 2 0\n", "SAT", None),
    "odd.cnf": ("p cnf 3 2\nx1 2 3 0\n1 0\n", "SAT", None),
}
SYMBREAK = shlex.join([sys.executable, "-m", "symbreak", "--time-limit", "20", "{in}"])
BEST = "s OPTIMUM FOUND\n"


@pytest.fixture
def attempt(tmp_path):
    """Runs one method on one of the files."""

    def run(name, solver, preprocessor=None, method="s", time_limit=20):
        source = write_files(tmp_path, {name: FILES[name][0]}) / name
        commands = {"solvers": {"s": solver}, "preprocessors": {"p": preprocessor} if preprocessor else {}}
        (result,) = compare([source], [method], tmp_path / "out", time_limit=time_limit, **commands)
        return result

    return run


def saying(text, ending="true"):
    return shell(f'printf %s "$2"; {ending}', text)


def test_every_format_is_found_and_solved(tmp_path):
    folder = write_files(tmp_path / "in", {f"{name}.gz": gzip.compress(FILES[name][0].encode()) for name in FILES})
    methods, solvers = ["cadical", "symbreak+glucose", "whole"], {"whole": f"{SYMBREAK} --solve"}
    runs = compare([folder], methods, tmp_path / "out", time_limit=30, solvers=solvers)
    assert {(run.file, run.method): (run.status, run.cost) for run in runs} == {
        (f"{name}.gz", method): FILES[name][1:] for name in FILES for method in methods
    }
    assert {run.objective for run in runs if run.file.startswith("max")} == {"max"}
    assert list(Store(tmp_path / "out").read(pytest.fail).values()) == runs


@pytest.mark.parametrize(
    ("name", "text", "ending", "status", "cost", "message"),
    [
        ("soft.wcnf", f"o 4\no 3\n{BEST}v 10\n", "exit 30", "OPTIMUM", 3, ""),
        ("soft.wcnf", f"{BEST}v 1 -2\n", "exit 10", "OPTIMUM", 3, ""),
        ("soft.wcnf", f"o 4\nv 01\no 3\nv 1011\n{BEST}", "true", "OPTIMUM", 3, ""),
        ("soft.wcnf", "o 4\ns SATISFIABLE\nv 01\n", "exit 10", "FEASIBLE", 4, ""),
        ("soft.wcnf", "o 7\ns UNKNOWN\nv 11\n", "true", "UNKNOWN", 7, ""),
        ("soft.wcnf", f"o 3\n{BEST}v 01\n", "true", "BAD-MODEL", None, "it costs 4, but the last o line says 3"),
        ("soft.wcnf", f"o 0\n{BEST}v 00\n", "true", "BAD-MODEL", None, "it does not satisfy clause 1"),
        ("soft.wcnf", "s UNSUPPORTED\n", "true", "UNSUPPORTED", None, "s does not take this problem"),
        ("soft.wcnf", "", "exit 1", "CRASH", None, "s exited with status 1"),
        ("min.opb", f"o {-BIG}\n{BEST}v -x1 x2\nv -x3 x9\n", "true", "OPTIMUM", -BIG, ""),
        ("min.opb", f"{BEST}v x1 x2\n", "true", "BAD-MODEL", None, "it does not satisfy linear constraint 1"),
        ("min.opb", f"{BEST}v y1\n", "true", "BAD-MODEL", None, "it has a word that is no literal"),
        ("max.opb", f"o 5\n{BEST}v rum -tea milk helper\n", "true", "OPTIMUM", 5, ""),
        ("max.opb", BEST, "true", "BAD-MODEL", None, "none was printed"),
        ("odd.cnf", "v 1 2 -3 0\n", "exit 10", "BAD-MODEL", None, "it does not satisfy parity constraint 1"),
        ("two.knf", "s SATISFIABLE\nv 2 3 0\n", "exit 30", "SAT", None, ""),
    ],
)
def test_answers_of_outside_solvers(attempt, name, text, ending, status, cost, message):
    run = attempt(name, saying(text, ending))
    assert (run.status, run.cost, run.message) == (status, cost, message)


@pytest.mark.parametrize(("text", "cost"), [("o 4\nv 01\n", 4), ("o 4\n", None), ("o 4\nv 0", None)])
def test_a_run_that_is_stopped_keeps_the_cost_of_a_good_model(attempt, text, cost):
    run = attempt("soft.wcnf", saying(text, "sleep 20"), time_limit=0.3)
    assert (run.status, run.cost, "says 4" in run.message) == ("TIMEOUT", cost, cost is None)


def test_an_outside_solver_gets_the_file_as_it_is(attempt, tmp_path):
    attempt("max.opb", shell('cp "$1" "$2"; echo s UNKNOWN', tmp_path))
    assert (tmp_path / "input.opb").read_text() == FILES["max.opb"][0]


@pytest.mark.parametrize(("name", "method"), [("soft.wcnf", "kissat"), ("min.opb", "zap"), ("two.knf", "stable")])
def test_built_in_methods_that_cannot_take_a_format(attempt, name, method):
    run = attempt(name, "true {in}", method=method)
    assert (run.status, run.solved, method in run.message) == ("UNSUPPORTED", False, True)


def test_zap_takes_constraints(attempt):
    assert attempt("two.knf", "true {in}", method="zap").solved


@pytest.mark.parametrize("otherwise", ["exit 1", "exit 20", "echo v 0; exit 10"])
@pytest.mark.parametrize("name", ["soft.wcnf", "odd.cnf"])
def test_an_outside_solver_that_knows_only_dimacs(attempt, name, otherwise):
    run = attempt(name, shell(f'if grep -q "^[hx]" "$1"; then {otherwise}; fi; echo v -1 2 -3 0; exit 10'))
    assert run.status == "UNSUPPORTED"
    assert "solves a sample in DIMACS" in run.message


@pytest.mark.parametrize("name", ["min.opb", "soft.wcnf", "two.knf", "one.cnfp", "odd.cnf"])
def test_a_crash_of_a_solver_that_knows_the_format(attempt, tmp_path, name):
    script = 'input=$1; cmp -s "$1" "$2" && exit 3; shift 2; exec "$@" --solve --time-limit 20 "$input"'
    assert attempt(name, shell(script, tmp_path / name, sys.executable, "-m", "symbreak")).status == "CRASH"


def test_a_preprocessor_may_encode_but_not_drop_constraints(attempt):
    assert attempt("two.knf", "true {in}", f"{SYMBREAK} --to cnf", "p+zap").status == "SAT"
    dropping = shell('grep -v ^k "$1" | sed s/knf/cnf/')
    assert attempt("two.knf", saying("v -1 -2 -3 0", "exit 10"), dropping, "p+s").status == "BAD-MODEL"


@pytest.mark.parametrize(
    ("objective", "status", "cost", "wrong"),
    [
        ("min", "OPTIMUM", 5, False),
        ("min", "OPTIMUM", 6, True),
        ("min", "FEASIBLE", 6, False),
        ("min", "FEASIBLE", 0, True),
        ("min", "TIMEOUT", 4, True),
        ("min", "UNSAT", None, True),
        ("min", "UNSUPPORTED", None, False),
        ("max", "FEASIBLE", 4, False),
        ("max", "FEASIBLE", 6, True),
    ],
)
def test_what_contradicts_an_optimum(objective, status, cost, wrong):
    best = Run("a.opb", "ab", ".", 1, 1, 1, "m", "OPTIMUM", 1.0, 10.0, objective=objective, cost=5)
    assert bool(wrong_answers([best, replace(best, method="n", status=status, cost=cost)])) == wrong


def test_the_command_fails_on_a_false_optimum_and_reports_the_costs(tmp_path):
    source, out = write_files(tmp_path, {"a.wcnf": FILES["soft.wcnf"][0]}) / "a.wcnf", tmp_path / "out"
    solvers = ["--solver", "a=" + saying(f"{BEST}v 01\n"), "--solver", "b=" + saying("s SATISFIABLE\nv 10\n")]
    result = subprocess.run([*COMPARE, source, "--out", out, "--methods=a,b", *solvers], capture_output=True, text=True)
    assert result.returncode == 1
    assert "a.wcnf: the methods disagree: a says OPTIMUM 4, b has a model of cost 3" in result.stderr
    with (out / "results.csv").open(encoding="utf-8-sig") as file:
        assert [(row["objective"], row["cost"]) for row in csv.DictReader(file)] == [("min", "4"), ("min", "3")]
    assert "feasible (3)" in (out / "report.html").read_text()

    write_report(list(Store(out).read(pytest.fail).values())[:1], out)
    assert ">OPTIMUM 4<" in (out / "report.html").read_text()
    (out / "runs.jsonl").write_text(json.dumps(saved(out)[0] | {"cost": "4"}))
    warnings = []
    assert (Store(out).read(warnings.append), len(warnings)) == ({}, 1)
