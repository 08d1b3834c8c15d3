"""Files from other tools, and small files that stand for huge ones, through the commands."""

import gzip
import lzma
from pathlib import Path

import pytest
from support.command import symbreak
from support.zap_language import zap

from symbreak.errors import InputError
from symbreak.files.reading import parse_problem, read_dimacs
from zapsolver.language.schema import Schema

FORMULA = "p cnf 3 1\n1 2 3 0\n"
MEBIBYTE = 2**20


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.cnf").write_text(FORMULA)


@pytest.mark.parametrize("text", ["rows 3 columns 2\n1 -1\n2 -2\n3 -3\n", "[ (1,2), (2,3) ]", "(1 2)(2 1)\n(2 3)"])
def test_generators_of_other_tools(text):
    Path("g").write_text(text)
    run = symbreak("in.cnf", "--use-generators", "g", "--group-order", "--strict")
    assert (run.returncode, "2 generators" in run.stderr) == (0, True)


@pytest.mark.parametrize("text", ["", "c nothing\n", "c ( 1 2 ) ( -1 -2 )\n"])
@pytest.mark.parametrize(("program", "words"), [(symbreak, []), (zap, ["solve"]), (zap, ["convert"])])
def test_a_file_without_generators_is_warned_of(program, words, text):
    Path("g").write_text(text)
    said = program(*words, "in.cnf", "--use-generators", "g").stderr
    assert "warning: g: the file has no generator" in said
    assert ("'c ( ... )' lines" in said) == ("(" in text)


def test_a_comment_inside_a_clause():
    Path("in.cnf").write_text("p cnf 3 2\n1 c not 3 0\n-2 0 3 c\n0\n")
    file = read_dimacs("in.cnf")
    assert (file.cnf.clauses(), file.warnings) == ([[1, -2], [3]], [])


@pytest.mark.parametrize("settings", [{"dict_size": 4096}, {"dict_size": 3 << 12}, {"lc": 0, "pb": 0}])
def test_lzma_with_any_settings(settings):
    filters = [{"id": lzma.FILTER_LZMA1, "preset": 0, **settings}]
    Path("packed").write_bytes(lzma.compress(FORMULA.encode(), lzma.FORMAT_ALONE, filters=filters))
    assert read_dimacs("packed").cnf.clauses() == [[1, 2, 3]]


@pytest.mark.parametrize(("header", "named"), [("p inccnf", "incremental CNF"), ("p edge 3 2", "'p edge 3 2'")])
@pytest.mark.parametrize(("program", "words"), [(symbreak, []), (zap, ["solve"]), (zap, ["stable"])])
def test_another_format_is_named(program, words, header, named):
    run = program(*words, "-", stdin=f"c cubes\n{header}\n1 3 0\na -1 0\n")
    assert (run.returncode, named in run.stderr) == (1, True)


@pytest.mark.parametrize(("program", "word"), [(symbreak, "--solve"), (zap, "solve"), (zap, "stable")])
def test_a_huge_header_costs_nothing(program, word):
    run = program(word, "-", stdin="p cnf 1999999999 2\n-1 3 0\n1 0\n")
    assert (run.returncode, run.stdout) == (1, "")
    assert "is satisfiable, but a model of 1,999,999,999 variables" in run.stderr
    assert program(word, "-", stdin="p cnf 1999999999 2\n-1 0\n1 0\n").returncode == 20


def test_a_long_constraint_is_refused_unexpanded(monkeypatch):
    monkeypatch.delattr(Schema, "literals")
    run = zap("solve", "-", stdin="SORT s 150 ; PREDICATE q(s s s) ; EXISTS(a b c) q[a b c] >= 9 ;")
    assert "has 3,375,000 literals; the limit is 10,000" in run.stderr


@pytest.mark.parametrize(
    ("program", "words", "start"),
    [
        (symbreak, [], b""),
        (zap, ["solve"], b""),
        (zap, ["solve"], b"a b ;"),
        (symbreak, ["in.cnf", "--use-generators"], b""),
    ],
)
def test_gigabytes_of_blanks_are_refused(program, words, start):
    Path("big").write_bytes(gzip.compress(start) + gzip.compress(b" " * MEBIBYTE) * 4096)
    run = program(*words, "big")
    assert run.returncode == 1
    assert "big: comments and blanks are above the limit" in run.stderr or "may have at most" in run.stderr


@pytest.mark.parametrize(("start", "line"), [(FORMULA, "c"), ("p cnf 1 1\n", "c"), ("* title\n", "*")])
def test_endless_comments_are_refused(start, line):
    chunk = line.encode().ljust(MEBIBYTE, b".") + b"\n"
    with pytest.raises(InputError, match="comments and blanks are above the limit of 128 MiB"):
        parse_problem([start.encode(), *[chunk] * 4096], "in")
