"""docs/reference/options.md says which options go together, for the command and for Python."""

import inspect
import re
from itertools import combinations
from pathlib import Path

import pytest
from support.cluster import local_cluster
from support.command import dimacs
from support.command import symbreak as command
from support.families import pigeonhole

import symbreak

ROWS = [
    [re.findall(r"`(.+?)`", cell) or cell.strip() for cell in line.split("|")[1:-1]]
    for line in (Path(__file__).parents[2] / "docs/reference/options.md").read_text().splitlines()
    if line.startswith("| `--")
]
GOALS = {"break": [], "solve": ["--solve"], "count": ["--count"]}
FUNCTIONS = {
    "break": [symbreak.break_symmetries],
    "solve": [symbreak.solve],
    "count": [symbreak.count_models, symbreak.enumerate_models],
}
SERVES = {
    row[0][0]: dict(zip(GOALS, (cell == "yes" for cell in row[2:]), strict=True)) for row in ROWS if len(row) == 5
}
KEYWORDS = {row[0][0]: row[1][0] for row in ROWS if len(row) == 5 and row[1]}
CLASHES = {frozenset([row[0][0], other]) for row in ROWS if len(row) == 3 for other in row[1]}
VALUES = {
    "--symmetries": "variable",
    "--engine": "nauty",
    "--freeze": "1",
    "--project": "1-9",
    "--use-generators": "given",
    "--names": "names",
    "--sorts": "sits=pigeon,hole",
    "--fixed-indices": "hole=0 --sorts sits=pigeon,hole",
    "--fixed-by": "none",
    "--chain-length": "2",
    "--without": "counting",
    "--time-limit": "60",
    "--proof-format veripb": "--proof proof",
    "--proof-format dsr": "--proof proof",
    "--solver": "glucose4",
    "--start": "start",
    "--jobs": "2",
    "--to": "cnf",
    "--generators": "group",
    "--revealed": "--group-order",
    "--report": "report.html",
    "--stats": "stats.json",
}


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with local_cluster(tmp_path_factory.mktemp("dask")) as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def status_of(tmp_path, monkeypatch, address):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("symbreak.search.portfolio._TRY_MOST_LITERALS", -1)
    names = [f"{3 * pigeon + hole + 1} sits[{pigeon},{hole}]\n" for pigeon in range(3) for hole in range(3)]
    Path("in.cnf").write_text("".join(f"c {line}" for line in names) + dimacs(pigeonhole(3, 3)))
    Path("names").write_text("".join(names))
    Path("given").write_text("(4 7)(5 8)(6 9)\n")
    Path("none").write_text("()\n")
    Path("start").write_text("v 1 0\n")

    def run(goal, *options):
        values = VALUES | {"--scheduler": address, "--checkpoint": "".join(options).replace(" ", "")[2:]}
        words = [word for option in options for word in f"{option} {values.get(option, '')}".split()]
        result = command("in.cnf", *GOALS[goal], *words)
        assert result.returncode != 10 or goal == "solve" or "c models 6\n" in result.stdout
        return result.returncode

    return run


@pytest.mark.parametrize("goal", GOALS)
def test_each_option_serves_the_goals_that_the_table_gives(status_of, goal):
    fine = 0 if goal == "break" else 10
    assert {each: status_of(goal, each) for each in SERVES} == {
        each: fine if SERVES[each][goal] else 2 for each in SERVES
    }


@pytest.mark.parametrize("goal", GOALS)
def test_any_two_options_go_together_but_those_that_the_table_names(status_of, goal):
    pairs = [pair for pair in combinations(SERVES, 2) if all(SERVES[each][goal] for each in pair)]
    pairs.remove(("--proof-format veripb", "--proof-format dsr")) if goal != "count" else None
    clashes = {
        each for each in CLASHES if goal != "count" or "--revealed" not in each or each & {"--sorts", "--fixed-indices"}
    }
    expected = {pair: 2 if frozenset(pair) in clashes else 0 if goal == "break" else 10 for pair in pairs}
    assert {pair: status_of(goal, *pair) for pair in pairs} == expected


@pytest.mark.parametrize("goal", GOALS)
def test_python_offers_the_same_options(goal):
    offered = {keyword for option, keyword in KEYWORDS.items() if SERVES[option][goal]}
    for function in FUNCTIONS[goal]:
        assert inspect.signature(function).parameters.keys() - {"formula", "variables", "condition"} == offered


def test_the_table_has_every_option_of_the_command():
    from symbreak.command.request import Request

    others = {"source", "target", "solve", "enumerate", "count", "proof", "group_order", "strict", "quiet"}
    assert {each.split()[0][2:].replace("-", "_") for each in SERVES} == set(Request._fields) - others
