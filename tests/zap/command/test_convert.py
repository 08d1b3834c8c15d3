"""`zap convert`, both ways."""

import math
import random
from pathlib import Path

import pytest
from support.command import dimacs, error_of, parse_output
from support.zap_language import pigeons_with_a_group, pigeons_with_quantifiers, zap

from zapsolver.command import convert

DATA = Path(__file__).parents[3] / "data"


def converted(text, *words):
    result = zap("convert", "-", "-", "-q", *words, stdin=text)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def as_sets(text):
    variables, clauses = parse_output(text)
    return variables, {frozenset(clause) for clause in clauses if not any(-each in clause for each in clause)}


def symmetric_formula(rng):
    """Random clauses, closed under a signed permutation, on some of twelve variables."""
    used = rng.sample(range(1, 13), 6)
    move = {v: rng.choice([w, -w]) for v, w in zip(used, rng.sample(used, 6), strict=True)}
    move |= {-v: -w for v, w in move.items()}
    clauses = [frozenset(rng.choices(list(move), k=rng.randint(1, 4))) for _ in range(rng.randint(1, 4))]
    for clause in clauses:
        clauses += {frozenset(map(move.get, clause))}.difference(clauses)
    return dimacs(list(map(sorted, clauses)), 12)


def test_names_lead_the_ground_form():
    text = "SORT s 2 ; PREDICATE p(s s) ; FORALL(x) -p[x x] ind ;"
    names = "c 1 p[1 1]\nc 2 p[1 2]\nc 3 p[2 1]\nc 4 p[2 2]\nc 5 ind\n"
    assert converted(text) == f"{names}p cnf 5 2\n-4 5 0\n-1 5 0\n"


@pytest.mark.parametrize("encode", [pigeons_with_quantifiers, pigeons_with_a_group])
def test_the_ground_pigeonhole_formula(encode):
    assert as_sets(converted(encode(13, 12))) == as_sets((DATA / "pigeonhole-12.cnf").read_text())


def test_an_orbit_becomes_one_clause_and_comments_stay():
    text = converted((DATA / "pigeonhole-12.cnf").read_text())
    assert text.startswith("// 13 pigeons")
    assert text.count("GROUP G ;") == 2


def test_round_trips_keep_clauses_and_numbers():
    rng = random.Random(0)
    texts = [symmetric_formula(rng) for _ in range(60)] + [(DATA / "queens-8.cnf").read_text()]
    for text in [*texts, dimacs([]), dimacs([], 3), dimacs([[1, 2], []]), dimacs([[1, 20_000]])]:
        assert as_sets(converted(converted(text))) == as_sets(text), text


def test_the_empty_clause_without_variables():
    assert as_sets(converted(converted(dimacs([[]]))))[1] == {frozenset()}


def test_given_generators(tmp_path):
    (tmp_path / "g").write_text("(1 -2)\n")
    text = converted(dimacs([[1, 3], [-2, 3]]), "--use-generators", tmp_path / "g")
    assert "GROUP G <\n  ((x[1] -x[2]))\n> ;\n" in text


@pytest.mark.parametrize(
    ("size", "result", "cause"),
    [
        (60, ">= 31", f"{math.comb(60, 30):,} clauses; the limit is 5,000,000"),
        (22, "%2= 1", f"{22 * 2**21:,} literals; the limit is 25,000,000"),
        (1001, "%2= 1", "about 1.0715e301 clauses; the limit is 5,000,000"),
    ],
)
def test_too_large_a_ground_form_is_refused_and_nothing_is_lost(tmp_path, size, result, cause):
    (tmp_path / "out").write_text("before")
    text = f"SORT s {size} ; PREDICATE p(s) ; EXISTS(x) p[x] {result} ;"
    message = error_of(zap("convert", "-", tmp_path / "out", stdin=text))
    assert message == f"error: standard input: the ground form has {cause}"
    assert [path.read_text() for path in tmp_path.iterdir()] == ["before"]


def test_what_could_not_be_read_back_is_refused(monkeypatch):
    assert "ZAP's limit is 10,000,000" in error_of(zap("convert", "-", stdin=dimacs([[1]], 10**7 + 1)))
    monkeypatch.setattr(convert, "MAX_TEXT", 10)
    assert "bytes; the limit is 10" in error_of(zap("convert", "-", stdin=dimacs([[1]])))


def test_the_input_is_not_replaced(tmp_path):
    (tmp_path / "in").write_text("a ;")
    result = zap("convert", tmp_path / "in", tmp_path / "in")
    assert (result.returncode, (tmp_path / "in").read_text()) == (2, "a ;")
