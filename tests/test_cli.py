"""The command, run as a user runs it."""

import gzip
import json
import os
import subprocess
import sys
from math import factorial

import pytest
from support import brute
from support.command import dimacs, error_of, parse_output, spawn, symbreak
from support.encoders import Writer
from support.families import pigeonhole, shuffled

from symbreak import __version__
from symbreak.base.digits import decimal_digits
from symbreak.problem import budgets

CLAUSES = pigeonhole(3, 3)
FORMULA = f"c three pigeons\n{dimacs(CLAUSES)}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.cnf").write_text(FORMULA)
    return tmp_path


def stats_of(*arguments, **options):
    result = symbreak(*arguments, os.devnull, "--stats", "-", **options)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout), result.stderr


def test_files_pipes_and_options_give_the_same_bytes(folder):
    piped = spawn("-", stdin=FORMULA)
    assert piped.returncode == 0
    assert piped.stdout.startswith("c three pigeons\n")
    assert 0 < len(brute.extendable(parse_output(piped.stdout)[1], range(1, 10))) < 6
    assert symbreak("in.cnf", "--mode", "auto", "--group-order").stdout == piped.stdout
    assert symbreak("in.cnf", "in.cnf").stdout == ""
    assert (folder / "in.cnf").read_text() == piped.stdout


def test_the_output_does_not_depend_on_the_hash_seed():
    text = dimacs(shuffled(pigeonhole(5, 5)))
    first, second = (spawn("-", stdin=text, env={**os.environ, "PYTHONHASHSEED": seed}).stdout for seed in "12")
    assert first == second != ""


@pytest.mark.parametrize("options", ["", "-q --mode=fix --freeze 1 --time-limit 9 --proof p"])
def test_a_well_formed_call_imports_nothing_heavy(options):
    script = "import sys\nfrom symbreak.__main__ import main\ntry: main()\nfinally: print(*sys.modules)"
    command = [sys.executable, "-c", script, "in.cnf", "out", *options.split()]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    heavy = {"typer", "dataclasses", "numpy", "pysat", "networkx", "igraph", "symbreak.api.functions"}
    assert not heavy & set(loaded)


def test_summary_and_stats_describe_the_output():
    stats, summary = stats_of("--mode", "lex", "--group-order", "in.cnf")
    quiet = symbreak("in.cnf", "--mode", "lex", "--quiet")
    variables, clauses = parse_output(quiet.stdout)
    assert quiet.stderr == ""
    assert (stats["format_version"], stats["group_order"], stats["time_limit_reached"]) == (1, "36", False)
    assert (stats["added_variables"], stats["added_clauses"]) == (variables - 9, len(clauses) - len(CLAUSES))
    assert stats["generators"] >= 2
    assert {"read", "write"} < stats["seconds"].keys()
    assert "9 variables, 12 clauses" in summary
    assert "group order  36\n" in summary


def test_summary_and_stats_say_when_a_budget_has_ended_revealing(monkeypatch):
    writer = Writer()
    for row in writer.matrix(2, 6)[0]:
        writer.sum("totalizer", row, "=", 2)
    stats, summary = stats_of("-", stdin=dimacs(writer.clauses))
    assert (stats["cut_short"], "cut short" in summary) == ([], False)
    monkeypatch.setattr(budgets, "REVEALING", budgets.BudgetRule(0, 0))
    stats, summary = stats_of("-", stdin=dimacs(writer.clauses))
    assert stats["cut_short"] == ["revealing"]
    assert "revealing: encodings may hide more symmetry; --project" in summary


def test_a_group_order_of_thousands_of_digits():
    stats, summary = stats_of("--group-order", "-", stdin=dimacs([[v] for v in range(1, 1701)]))
    assert stats["group_order"] == decimal_digits(factorial(1700))
    assert "about 2.9983e4755" in summary


def test_the_time_limit_weakens_the_result_and_says_so(folder):
    stats, summary = stats_of("--time-limit", 0, "--group-order", "--generators", "g", "in.cnf")
    assert (stats["time_limit_reached"], stats["group_order"]) == (True, None)
    assert "time limit" in summary
    assert "subgroup" in (folder / "g").read_text()


@pytest.mark.parametrize(
    ("options", "order"),
    [(["--freeze", "1-2,3"], "2"), (["--freeze", "1", "--freeze", "5"], "1"), (["--symmetries", "value"], "1")],
)
def test_options_restrict_the_group(options, order):
    assert stats_of(*options, "--group-order", "--engine", "bliss", "in.cnf")[0]["group_order"] == order


def test_new_variables_avoid_frozen_ones_that_do_not_occur():
    _, clauses = parse_output(symbreak("in.cnf", "--mode", "lex", "--freeze", "10-12").stdout)
    assert not {10, 11, 12} & set(brute.variables_of(clauses))


def test_a_shorter_chain_adds_less():
    short, full = (stats_of("--mode", "lex", "--chain-length", n, "in.cnf")[0]["added_clauses"] for n in (1, 10**30))
    assert 0 < short < full


def test_generators_go_out_and_come_back(folder):
    stats, _ = stats_of("--generators", "g", "in.cnf")
    assert len((folder / "g").read_text().splitlines()) == stats["generators"]
    (folder / "g.gz").write_bytes(gzip.compress((folder / "g").read_bytes()))
    assert stats_of("--use-generators", "g.gz", "--group-order", "in.cnf")[0]["group_order"] == "36"


def test_given_generators_are_checked(folder):
    (folder / "g").write_text("(1 4)(2 5)(3 6)\n\n(1 2)\n")
    assert error_of(symbreak("in.cnf", "--use-generators", "g")).startswith("error: g: line 3: ")


def test_given_generators_yield_to_frozen_variables():
    result = symbreak("in.cnf", "--use-generators", "-", "--freeze", "1", "--mode", "lex", stdin="(1 4)(2 5)(3 6)")
    assert result.stderr.startswith("warning: standard input: line 1: ")
    assert parse_output(result.stdout) == (9, CLAUSES)


@pytest.mark.parametrize(("text", "word"), [("1 2 0\n", "header"), ("c ind 1 0\np cnf 2 1\n1 2 0\n", "model counts")])
def test_warnings_survive_quiet_and_fail_strict(folder, text, word):
    lenient = symbreak("-", "--quiet", stdin=text)
    assert lenient.returncode == 0
    assert lenient.stderr.startswith("warning: ")
    assert word in lenient.stderr
    assert word in error_of(symbreak("-", "out", "--strict", stdin=text))
    assert not (folder / "out").exists()


def test_bad_input_is_one_line(folder):
    assert "missing.cnf" in error_of(symbreak("missing.cnf"))
    assert "line 2" in error_of(symbreak("-", "out", stdin="p cnf 1 1\n1 oops 0\n"))
    assert not (folder / "out").exists()


@pytest.mark.parametrize("arguments", [["no/out"], ["."], [""], ["new/"], ["in.cnf/out"], ["--stats", "no/stats"]])
def test_a_bad_output_path_fails_before_the_input_is_read(arguments):
    assert "cannot write" in error_of(symbreak("missing.cnf", *arguments))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "Usage"),
        ("in.cnf a b", "extra argument"),
        ("in.cnf --mode best", "'lex'"),
        ("in.cnf --freeze 3-1", "backwards"),
        ("in.cnf --freeze 0", "from 1"),
        ("in.cnf --freeze 1-x", "1-10,15"),
        ("in.cnf --time-limit nan", "zero or more"),
        ("in.cnf --chain-length 0", "--chain-length"),
        ("in.cnf --solve --solver best", "glucose4"),
        ("in.cnf --solver glucose4", "without --solve"),
        ("in.cnf --stats ./in.cnf", "IN and --stats are the same file"),
        ("in.cnf --generators link", "IN and --generators are the same file"),
        ("in.cnf --proof in.cnf", "IN and --proof are the same file"),
        ("in.cnf out --report out", "OUT and --report are the same file"),
        ("in.cnf out --stats out", "OUT and --stats are the same file"),
        ("in.cnf in.cnf --proof p", "IN and OUT are the same file"),
        ("in.cnf in.cnf --solve", "IN and OUT are the same file"),
        ("in.cnf g --use-generators g", "--use-generators and OUT are the same file"),
    ],
)
def test_bad_usage_exits_2_and_changes_nothing(folder, arguments, cause):
    (folder / "link").symlink_to("in.cnf")
    result = symbreak(*arguments.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
    assert sorted(os.listdir()) == ["in.cnf", "link"]
    assert (folder / "in.cnf").read_text() == FORMULA


def test_a_standard_stream_serves_one_purpose():
    for arguments, cause in [("in.cnf --stats -", "standard output"), ("- --use-generators -", "standard input")]:
        result = spawn(*arguments.split())
        assert (result.returncode, result.stdout) == (2, "")
        assert f"both {cause}" in result.stderr


def test_version_and_help():
    assert symbreak("--version").stdout == f"symbreak {__version__}\n"
    assert "--use-generators FILE" in symbreak("-h").stdout
