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
