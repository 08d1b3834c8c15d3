"""A library that fails is named, and one graph engine stands in for the other."""

from itertools import product

import pytest
from support.command import dimacs, error_of
from support.families import pigeonhole
from support.surroundings import FAULTS, broken, python, ring

SYMBREAK, ZAP = ["-m", "symbreak", "-"], ["-m", "zapsolver"]
RING = dimacs(ring(7))


def the_warning(result):
    (line,) = [line for line in result.stderr.splitlines() if line.startswith("warning: ")]
    assert "time limit" not in result.stderr
    return line


@pytest.mark.parametrize(("size", "fault"), [(7, "import"), (7, "crash"), (50, "crash"), (50, "exit"), (50, "memory")])
def test_bliss_stands_in(tmp_path, size, fault):
    result = python(*SYMBREAK, "--group-order", stdin=dimacs(ring(size)), env=broken(tmp_path, pynauty=fault))
    assert the_warning(result) == f"warning: nauty ended without an answer: {FAULTS[fault][1]}; bliss stands in"
    assert result.returncode == 0
    assert f"group order  {size}\n" in result.stderr


def test_nauty_stands_in(tmp_path):
    result = python(*SYMBREAK, "--group-order", "--engine=bliss", stdin=RING, env=broken(tmp_path, igraph="crash"))
    assert the_warning(result).endswith("; nauty stands in")
    assert "group order  7\n" in result.stderr


@pytest.mark.parametrize(
    "words",
    [
        [*SYMBREAK, "--count"],
        [*SYMBREAK, "--solve", "--group-order"],
        [*ZAP, "solve", "-"],
        [*ZAP, "stable", "-", "--clusters=orbits"],
    ],
    ids=["count", "solve", "zap solve", "zap stable"],
)
def test_each_command_names_the_engines_that_fail(tmp_path, words):
    environment = broken(tmp_path, pynauty="crash")
    result = python(*words, stdin=RING, env=environment)
    assert FAULTS["crash"][1] in the_warning(result)
    assert result.returncode == 10
    (tmp_path / "mocks" / "igraph.py").write_text(FAULTS["import"][0])
    result = python(*words, stdin=RING, env=environment)
    (line,) = result.stderr.splitlines()
    assert result.returncode == 1
    assert line.startswith("error: no graph engine works: ")
    assert FAULTS["crash"][1] in line
    assert FAULTS["import"][1] in line


def test_the_api_warns_and_stays_exact(tmp_path):
    clauses = ring(7)
    models = [v for v in product((0, 1), repeat=7) if all(any(v[abs(x) - 1] == (x > 0) for x in c) for c in clauses)]
    classes = {min(v[i:] + v[:i] for i in range(7)) for v in models}
    script = f"""
import warnings, symbreak, zapsolver
def check(call, expected):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert call() == expected
    (warning, *_) = [each for each in caught if each.category is RuntimeWarning]
    assert str(warning.message).endswith("bliss stands in") and warning.filename == "<string>"
ring, pigeons = {clauses}, {pigeonhole(4, 3)}
check(lambda: symbreak.detect_symmetries(ring, order=True).order, 7)
check(lambda: tuple(symbreak.count_models(ring)), ({len(classes)}, {len(models)}, 7, True))
check(lambda: len(list(symbreak.enumerate_models(ring))), {len(classes)})
check(lambda: zapsolver.Solver(bootstrap_with=ring).solve(), True)
check(lambda: zapsolver.check_certificate(pigeons, zapsolver.find_stable_set(pigeons, "orbits").certificate), 7)
"""
    result = python("-c", script, env=broken(tmp_path, pynauty="crash"))
    assert result.returncode == 0, result.stderr


def test_a_comparison_passes_the_warning_on(tmp_path):
    (tmp_path / "ring.cnf").write_text(RING)
    words = [*ZAP, "compare", tmp_path / "ring.cnf", "--methods=zap", "--out", tmp_path / "out"]
    result = python(*words, env=broken(tmp_path, pynauty="import"))
    assert the_warning(result).endswith("no such symbol; bliss stands in")
    assert result.returncode == 0


@pytest.mark.parametrize(
    ("module", "words"),
    [("pysat", [*SYMBREAK, "--solve"]), ("pysat", [*ZAP, "stable", "-"]), ("typer", [*ZAP, "--help"])],
)
def test_any_other_library_that_cannot_be_loaded_is_one_line(tmp_path, module, words):
    assert "no such symbol" in error_of(python(*words, stdin=RING, env=broken(tmp_path, **{module: "import"})))
