"""`zap stable` and `zap check` end to end, and their manual."""

import doctest
import gzip
import json
import lzma
import re
from pathlib import Path

import pytest
from support.brute import satisfies
from support.command import dimacs, error_of, parse_model
from support.families import pigeonhole
from support.zap_language import named_model, zap

from zapsolver import StableResult, check_certificate
from zapsolver.stable import api
from zapsolver.stable.search import Search

ROOT = Path(__file__).parents[3]
MANUAL = ROOT / "docs/zap/stable-sets.md"
KINDS = ["points", "cubes", "orbits"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("unsat.cnf").write_text(dimacs(pigeonhole(4, 3)))
    Path("data").symlink_to(ROOT / "data")


@pytest.mark.parametrize("kind", KINDS)
def test_a_refutation_and_its_check(kind):
    result = zap("stable", "unsat.cnf", "--clusters", kind, "--certificate", "c.json.gz", "--stats", "s.json", "-q")
    assert (result.returncode, result.stdout, result.stderr) == (20, "s UNSATISFIABLE\n", "")
    stats = json.loads(Path("s.json").read_text())
    assert stats["clusters"] == len(json.loads(gzip.decompress(Path("c.json.gz").read_bytes()))["clusters"])
    assert (stats["kind"], stats["answer"]) == (kind, "UNSATISFIABLE")
    assert all(f"`{key}`" in MANUAL.read_text() for key in stats)
    result = zap("check", "unsat.cnf", "c.json.gz")
    assert (result.returncode, result.stdout) == (0, "s VERIFIED\n")
    assert f"certificate  {stats['clusters']} {kind[:-1]}" in result.stderr
    assert error_of(zap("check", "-", "c.json.gz", stdin=dimacs(pigeonhole(4, 3)[1:]))).startswith("error: c.json.gz: ")


@pytest.mark.parametrize("kind", KINDS)
def test_a_model_leaves_the_certificate_alone(kind):
    Path("c.json").write_text("earlier")
    result = zap("stable", "-", "--clusters", kind, "--certificate", "c.json", stdin=dimacs(pigeonhole(3, 3), 11))
    model = parse_model(result.stdout)
    assert (result.returncode, len(model), Path("c.json").read_text()) == (10, 11, "earlier")
    assert satisfies(model, pigeonhole(3, 3))
    assert "not written" in result.stderr
    result = zap("stable", "-", "--clusters", kind, stdin="a b c = 2 ; -a ;")
    assert named_model(result.stdout) == {"a": False, "b": True, "c": True}


def test_a_false_model_is_not_printed(monkeypatch):
    monkeypatch.setattr(Search, "run", lambda *_: StableResult(True, 1, []))
    assert "falsifies clause 1; this is a bug" in error_of(zap("stable", "unsat.cnf"))


@pytest.mark.parametrize(
    ("option", "value", "key"),
    [
        ("--max-clusters", 9, "cluster_limit_reached"),
        ("--time-limit", 0, "time_limit_reached"),
        ("--time-limit", 0.2, "time_limit_reached"),
    ],
)
def test_limits(option, value, key):
    files = ["--stats", "s.json", "--certificate", "c.json"]
    result = zap("stable", "data/pigeonhole-12.cnf", "--clusters", "points", option, value, *files)
    assert (result.returncode, result.stdout) == (0, "s UNKNOWN\n")
    assert f"{option} reached" in result.stderr
    assert [name for name, value in json.loads(Path("s.json").read_text()).items() if value is True] == [key]
    assert not Path("c.json").exists()


def test_a_check_that_runs_out_of_time_is_no_success():
    certificate = {"kind": "cubes", "generated": [[]], "clusters": [{"cube": [], "clause": []}]}
    Path("c.json").write_text(json.dumps({"format": "zap-stable-set", "version": 1} | certificate))
    result = zap("check", "-", "c.json", "--time-limit", 0.2, stdin=dimacs(pigeonhole(21, 20)))
    assert "the time limit was reached" in error_of(result)


def test_the_options_for_cubes_reach_the_search():
    options = "--start space --undecided split --conflicts 5 --branchings 0 --without merging,keeping"
    assert zap("stable", "unsat.cnf", "--stats", "s.json", *options.split()).returncode == 20
    settings = json.loads(Path("s.json").read_text())["settings"]
    assert list(settings.values()) == ["space", "split", 5, False, True, 0, False]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("stable unsat.cnf --clusters balls", "balls"),
        ("stable unsat.cnf --max-clusters 0", "--max-clusters"),
        ("stable unsat.cnf --conflicts 99999999999999999999", "--conflicts"),
        ("stable unsat.cnf --branchings -1", "--branchings"),
        ("stable unsat.cnf --without luck", "'luck'"),
        ("stable unsat.cnf --clusters orbits --start space", "need"),
        ("stable unsat.cnf --certificate unsat.cnf", "the same file"),
        ("stable unsat.cnf --certificate -", "--certificate"),
        ("check - -", "CERTIFICATE"),
    ],
)
def test_bad_usage(words, message):
    result = zap(*words.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_bad_files_and_strictness():
    assert "cannot write" in error_of(zap("stable", "unsat.cnf", "--certificate", "missing/c.json"))
    assert "missing.json: cannot read" in error_of(zap("check", "unsat.cnf", "missing.json"))
    assert "line 1, column 1: not JSON" in error_of(zap("check", "unsat.cnf", "data/rota.zap"))
    untidy = "p cnf 1 5\n1 0\n-1 0\n"
    assert zap("stable", "-", "--certificate", "c.json", stdin=untidy).stderr.startswith("warning: ")
    assert "--strict" in error_of(zap("stable", "-", "--strict", stdin=untidy))
    assert "--strict" in error_of(zap("check", "-", "c.json", "--strict", stdin=untidy))


def test_certificates_as_other_systems_save_them():
    zap("stable", "unsat.cnf", "--clusters", "orbits", "--certificate", "c.json")
    text = Path("c.json").read_text().replace("\n", "\r\n")
    for data in (text.encode("utf-8-sig"), text.encode("utf-16"), lzma.compress(text.encode("utf-16-be"))):
        Path("c.json").write_bytes(data)
        assert zap("check", "unsat.cnf", "c.json").returncode == 0


def test_a_certificate_that_is_too_long(monkeypatch):
    monkeypatch.setattr("zapsolver.stable.checker.reading.MAX_BYTES", 10)
    assert "warning: the certificate has more" in zap("stable", "unsat.cnf", "--certificate", "c.json").stderr
    Path("c.json").write_bytes(gzip.compress(b" " * 2**22))
    assert "at most 10 bytes" in error_of(zap("check", "unsat.cnf", "c.json"))


@pytest.mark.parametrize(("item", "limit"), [(b"[[]],", "10,000,000 lists"), (b"1,", "64,000,000 commas")])
def test_a_small_certificate_that_unpacks_to_too_many_values(item, limit):
    Path("c.json").write_bytes(gzip.compress(b"[") + gzip.compress(item * 2**20) * 100)
    assert f"c.json: a certificate may have at most {limit}" in error_of(zap("check", "unsat.cnf", "c.json"))


def test_the_docstrings_and_the_manuals_certificate():
    result = doctest.testmod(api)
    assert (result.attempted > 0, result.failed) == (True, 0)
    text = MANUAL.read_text()
    (certificate,) = re.findall(r"```json\n(.*?)```", text, re.DOTALL)
    assert check_certificate([[1], [2], [-1, -2]], certificate) == 3
