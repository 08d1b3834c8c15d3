"""Files that were written for model counters."""

import pytest
from support.command import symbreak

FORMULA = "p cnf 4 2\n1 2 0\n3 4 0\n"
WEIGHTS = ["c t wmc", "c t pwmc", "c p weight -3 0.25 0", "c w 3 0.25", "c weights 0.5 0.5"]


@pytest.mark.parametrize("line", [*WEIGHTS, "c t mc", "c t pmc", "c ind 1 0", "c p show 1 2 0", "c ind 1,2"])
def test_the_line_is_kept_and_warned_of_unless_all_is_frozen(line):
    for text in (f"{line}\n{FORMULA}", f"{FORMULA}{line}\n"):
        run = symbreak("-", stdin=text)
        assert line in run.stdout.splitlines()
        assert "changes model counts" in run.stderr
        assert symbreak("-", "--freeze", "1-4", "--strict", stdin=text).stdout == f"{line}\n{FORMULA}"


@pytest.mark.parametrize(("kind", "frozen", "status"), [("pmc", "1,2", 0), ("pmc", "1,3-4", 1), ("mc", "1-2", 1)])
def test_only_the_counted_variables_need_freezing(kind, frozen, status):
    text = f"c t {kind}\nc ind 1 0\n{FORMULA}c p show 2 0\n"
    assert symbreak("-", "--freeze", frozen, "--strict", stdin=text).returncode == status


@pytest.mark.parametrize("line", [*WEIGHTS, "c t mc", "c p show 1 2 0"])
@pytest.mark.parametrize("option", ["--count", "--enumerate"])
def test_counting_warns_only_of_weights(line, option):
    run = symbreak("-", option, stdin=f"{FORMULA}{line}\n")
    assert ("weights of literals are ignored" in run.stderr, "warning" in run.stderr) == (line in WEIGHTS,) * 2


def test_the_same_lines_in_opb():
    run = symbreak("-", stdin="+1 x1 +1 x2 >= 1 ;\n* ind 1 0\n* dropped\n")
    assert ("* ind 1 0" in run.stdout, "dropped" in run.stdout, "model counts" in run.stderr) == (True, False, True)


@pytest.mark.parametrize(("kind", "models"), [("mc", 9), ("pmc", 3)])
def test_the_kind_of_count_decides_whether_a_projection_holds(kind, models):
    text = f"c t {kind}\np knf 4 2\nc p show 1 2 0\nk 1 1 2 0\nk 1 3 4 0\n"
    counted, encoded = symbreak("-", "--count", stdin=text), symbreak("-", "--to", "cnf", "--freeze", "1-4", stdin=text)
    assert ["'c p show' are ignored" in run.stderr for run in (counted, encoded)] == [kind == "mc"] * 2
    assert f"c models {models}\n" in counted.stdout
    assert f"c models {models}\n" in symbreak("-", "--count", stdin=encoded.stdout).stdout
    assert "c models 2\n" in symbreak("-", "--count", "--project", "4", "--strict", stdin=text).stdout


def test_the_header_may_count_the_shown_variables():
    text = "p cnf 4 2 3\nc p show 1 2 0\n1 2 0\n3 4 0\nc p show 4 0\n"
    assert "c models 6\n" in symbreak("-", "--count", "--strict", stdin=text).stdout
