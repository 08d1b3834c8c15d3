"""What the release wrote still opens, and what it offered is still there. `released/record` made the files."""

import json
import pickle
import shutil
from pathlib import Path

import pytest
from support import surface
from support.command import symbreak
from support.zap_language import zap

from zapsolver.compare.report import write_report
from zapsolver.compare.store import Store

RELEASED = Path(__file__).parent / "released"
PIGEONS = RELEASED / "pigeons.cnf"
SURFACE = json.loads((RELEASED / "surface.json").read_text())
LIMIT = ["--time-limit", 60]


def test_a_generator_file_gives_its_group(tmp_path):
    given, stats = ["--use-generators", RELEASED / "generators.txt", "--strict", *LIMIT], tmp_path / "stats.json"
    assert symbreak(PIGEONS, *given, "--group-order", "--stats", stats).returncode == 0
    released = json.loads((RELEASED / "stats-symbreak.json").read_text())
    assert json.loads(stats.read_text())["group_order"] == released["group_order"]
    assert zap("solve", PIGEONS, *given).returncode == 20


def assert_keys_kept(old, new, path="statistics"):
    assert type(new) is type(old), path
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), path
        for key in old:
            assert_keys_kept(old[key], new[key], f"{path}.{key}")


@pytest.mark.parametrize(
    ("name", "program", "words"),
    [
        ("symbreak", symbreak, ["--solve", "--group-order", "--as-written", "--without", "counting"]),
        ("solve", zap, ["solve"]),
        ("stable", zap, ["stable"]),
    ],
)
def test_statistics_keep_their_keys_and_types(tmp_path, name, program, words):
    assert program(*words, PIGEONS, *LIMIT, "--stats", tmp_path / "stats.json").returncode == 20
    old, new = (json.loads(path.read_text()) for path in (RELEASED / f"stats-{name}.json", tmp_path / "stats.json"))
    assert new["format_version"] == old["format_version"]
    assert_keys_kept(old, new)


@pytest.mark.parametrize("kind", ["points", "cubes", "orbits"])
def test_certificates_are_verified(kind):
    result = zap("check", RELEASED / "few-pigeons.cnf", RELEASED / f"certificate-{kind}.json", *LIMIT)
    assert (result.returncode, result.stdout) == (0, "s VERIFIED\n")


def test_a_refutation_is_verified():
    result = zap("check", PIGEONS, RELEASED / "refutation-1.txt", *LIMIT)
    assert (result.returncode, result.stdout) == (0, "s VERIFIED\n")


def test_saved_runs_are_read_and_reported(tmp_path):
    shutil.copy(RELEASED / "runs.jsonl", tmp_path)
    runs = list(Store(tmp_path).read(warn=pytest.fail).values())
    assert {run.method: run.status for run in runs} == dict.fromkeys(
        ["minisat", "symbreak+zap", "stable:cubes"], "UNSAT"
    )
    write_report(runs, tmp_path)
    assert "symbreak+zap" in (tmp_path / "report.html").read_text()


def accepts_old_calls(old, new):
    """Whether positions, names and defaults are kept, and every added parameter may be left out."""
    old_places, new_places = ([word.rstrip("=") for word in text.partition("*")[0].split()] for text in (old, new))
    old, new = set(old.split()) - {"*"}, set(new.split()) - {"*"}
    kept = all(word in new or f"{word}=" in new for word in old)
    optional = all(word.endswith("=") or word.startswith("*") for word in new - old)
    return kept and optional and new_places[: len(old_places)] == old_places


@pytest.mark.parametrize(
    ("new", "accepts"),
    [("a b= d= * c= e=", True), ("a= b= c=", True), ("b= a * c=", False), ("a b * c=", False), ("a b= * c= d", False)],
)
def test_the_rule_for_parameters(new, accepts):
    assert accepts_old_calls("a b= * c=", new) == accepts


@pytest.mark.parametrize("name", SURFACE["names"])
def test_public_names_take_what_they_took(name):
    assert name in surface.public_names()
    old, new = SURFACE["names"][name], surface.describe(surface.find(name))
    if "parameters" in old:
        assert accepts_old_calls(old["parameters"], new["parameters"])
        return
    # A pickle names a class by its module.
    assert pickle.loads(f"c{old['module']}\n{name.rpartition('.')[2]}\n.".encode()) is surface.find(name)
    assert set(old["bases"]) <= set(new["bases"])
    assert new["fields"][: len(old["fields"])] == old["fields"]
    assert old["members"].keys() <= new["members"].keys()
    for member, parameters in old["members"].items():
        assert parameters is None or accepts_old_calls(parameters, new["members"][member]), member


@pytest.mark.parametrize("command", SURFACE["flags"])
def test_flags_and_their_choices_exist(command):
    flags = surface.flags(command)
    for flag, choices in SURFACE["flags"][command].items():
        assert set(choices) <= set(flags[flag]), flag
