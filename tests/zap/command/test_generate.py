"""`zap generate`."""

import gzip

import pytest
from pysat.solvers import Solver
from support.command import error_of, parse_output
from support.zap_language import zap

from zapsolver.compare.families import FAMILIES


def generated(*words):
    result = zap("generate", *words)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


@pytest.mark.parametrize(("holes", "satisfiable"), [(3, False), (4, True)])
@pytest.mark.parametrize("more", [[], ["--shuffle", "--seed", "5"]])
def test_every_format_has_the_known_answer(holes, satisfiable, more):
    variables, clauses = parse_output(generated("pigeonhole", 4, holes, *more))
    with Solver(bootstrap_with=clauses) as solver:
        assert (variables, solver.solve()) == (4 * holes, satisfiable)
    for form in "zap", "groups":
        text = generated("pigeonhole", 4, holes, "--format", form, *more)
        assert ("GROUP" in text) == (form == "groups")
        assert zap("solve", "-", "-q", stdin=text).returncode == (10 if satisfiable else 20)


def test_the_seed_decides_the_formula():
    one, again, other = (parse_output(generated("random-3sat", 20, "--seed", seed)) for seed in (1, 1, 2))
    assert one == again != other


def test_a_file_holds_what_standard_output_would(tmp_path):
    assert generated("xor-chain", 5, "--out", tmp_path / "x.cnf.gz") == ""
    assert gzip.decompress((tmp_path / "x.cnf.gz").read_bytes()).decode() == generated("xor-chain", 5)


@pytest.mark.parametrize(
    ("words", "names"),
    [
        ("pigeonhole 3..5", ["pigeonhole-3-2.cnf", "pigeonhole-4-3.cnf", "pigeonhole-5-4.cnf"]),
        ("pigeonhole 3..8..4,3 2 --format groups", ["pigeonhole-3-2-groups.zap", "pigeonhole-7-2-groups.zap"]),
        ("xor-chain 4 --seed 0..1 --shuffle", ["xor-chain-4-seed1-shuffled.cnf", "xor-chain-4-shuffled.cnf"]),
        ("channel 2..2 3,4 --format zap", ["channel-2-3.zap", "channel-2-4.zap"]),
    ],
)
def test_a_series_goes_into_a_folder(tmp_path, words, names):
    result = zap("generate", *words.split(), "--out", tmp_path / "new" / "folder")
    assert (result.returncode, result.stdout) == (0, "")
    assert f"wrote {len(names)} files" in result.stderr
    assert sorted(path.name for path in (tmp_path / "new" / "folder").iterdir()) == names


def test_one_formula_goes_into_a_folder_that_exists(tmp_path):
    generated("pigeonhole", 4, "--out", tmp_path, "-q")
    assert (tmp_path / "pigeonhole-4-3.cnf").read_text() == generated("pigeonhole", 4)


def test_the_list_and_the_error_name_every_family_with_its_sizes():
    for text in generated("list"), zap("generate", "pigeon", 3).stderr:
        assert all(name in text for name in FAMILIES)
        assert "clique-colouring MEMBERS NODES COLOURS" in " ".join(text.split())


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        *[(f"pigeonhole {size}", "not a whole number") for size in ("x", "2.5", "3..", "3,", "\u0663", "9" * 5000)],
        ("pigeonhole 5..3", "must go up"),
        ("pigeonhole 3..5..0", "must go up"),
        ("pigeonhole 2..999999999999", "at most 10,000 files"),
        ("pigeonhole 2..200 2..200", "at most 10,000 files"),
        ("pigeonhole 3 --seed x", "--seed"),
        ("pigeonhole 3 2 1", "too many sizes"),
        ("pigeonhole 1..4", "pigeons must be a whole number from 2"),
        ("tseitin-complete 4..40", "would pass the limit"),
        ("random-3sat --format zap", "has no zap form"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_usage_writes_nothing(tmp_path, words, cause):
    result = zap("generate", *words.split(), "--out", tmp_path / "out")
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_series_needs_a_folder(tmp_path):
    assert "needs --out FOLDER" in zap("generate", "pigeonhole", "3..4").stderr
    (tmp_path / "file").write_text("mine")
    assert "cannot make the folder" in error_of(zap("generate", "pigeonhole", "3..4", "--out", tmp_path / "file"))
    assert (tmp_path / "file").read_text() == "mine"
