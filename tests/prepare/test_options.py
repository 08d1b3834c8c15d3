"""How the command and the API switch revealing, and tell what it found."""

import copy
import json
import pickle
from math import factorial
from pathlib import Path

import pytest
from pysat.formula import CNF, WCNF
from support.brute import variables_of
from support.command import symbreak

from symbreak import break_symmetries, breaking_clauses, detect_symmetries
from symbreak.prepare.reveal.findings import count_findings, in_words

SAMPLE = Path(__file__).parents[2] / "data" / "exams-13.cnf"
CLAUSES = CNF(from_file=str(SAMPLE)).clauses
FOUND = {"at most 3 of 13": 4}
ORDER = factorial(13) * factorial(4)


def run(tmp_path, *words):
    result = symbreak(SAMPLE, "--stats", tmp_path / "stats.json", "--time-limit", 60, *words)
    assert result.returncode == 0, result.stderr
    return result, json.loads((tmp_path / "stats.json").read_text())


@pytest.mark.parametrize("mode", ["auto", "fix", "lex"])
def test_findings_are_told_unless_the_stage_is_off(tmp_path, mode):
    result, stats = run(tmp_path, "--mode", mode)
    assert "4 times at most 3 of 13" in result.stderr
    assert (stats["revealed"], stats["as_written"]) == (FOUND, False)
    assert breaking_clauses(CLAUSES, mode=mode).revealed == FOUND
    for off in ["--as-written"], ["--proof", tmp_path / "proof"]:
        result, stats = run(tmp_path, "--mode", mode, *off)
        assert "revealed" not in result.stderr
        assert (stats["revealed"], "reveal" in stats["seconds"]) == ({}, False)
    for off in {"as_written": True}, {"proof": True}, {"generators": detect_symmetries(CLAUSES).generators}:
        assert breaking_clauses(CLAUSES, mode=mode, **off).revealed == {}


def test_lex_keeps_the_input_and_adds_only_on_what_the_revealed_group_moves():
    result = break_symmetries(CLAUSES, mode="lex")
    moved = {v for generator in detect_symmetries(CLAUSES, revealed=True).generators for v in generator}
    assert result[: len(CLAUSES)] == CLAUSES
    assert set(variables_of(result[len(CLAUSES) :])) & set(variables_of(CLAUSES)) <= moved
    assert result != break_symmetries(CLAUSES, mode="lex", as_written=True)


def test_hard_clauses_are_revealed():
    formula = WCNF()
    formula.extend(CLAUSES[13:])
    formula.extend(CLAUSES[:13], weights=[1] * 13)
    assert breaking_clauses(formula).revealed == FOUND


def test_the_group_is_as_written_unless_asked_for(tmp_path):
    files = ["--generators", tmp_path / "generators", "--report", tmp_path / "report.html"]
    result, stats = run(tmp_path, *files)
    assert (stats["group_order"], stats["group_revealed"]) == ("48", False)
    assert "48 as written" in result.stderr
    assert "4 times at most 3 of 13" in (tmp_path / "report.html").read_text()
    assert run(tmp_path, "--use-generators", tmp_path / "generators")[1]["revealed"] == {}

    asked, stats = run(tmp_path, *files, "--revealed")
    assert (stats["group_order"], stats["group_revealed"], asked.stdout) == (str(ORDER), True, result.stdout)
    assert "as written" not in asked.stderr + (tmp_path / "report.html").read_text()
    assert (tmp_path / "generators").read_text().startswith("c These are symmetries of the constraints behind")

    written, revealed = (detect_symmetries(CLAUSES, order=True, revealed=each) for each in (False, True))
    assert (written.order, written.revealed, revealed.order, revealed.revealed) == (48, {}, ORDER, FOUND)
    assert len({v for generator in revealed.generators for v in generator}) == 13 * 4


def test_the_revealed_group_reads_past_constants():
    top = max(variables_of(CLAUSES))
    clauses = [[*clause, top + 1] for clause in CLAUSES] + [[-top - 1]]
    assert detect_symmetries(clauses, order=True, revealed=True).order == ORDER


@pytest.mark.parametrize(
    ("words", "message"),
    [([], "no effect"), (["--group-order", "--as-written"], "--as-written"), (["--use-generators", "g"], "--use-gen")],
)
def test_revealed_needs_a_search_for_the_group(words, message):
    result = symbreak(SAMPLE, "--revealed", *words)
    assert (result.returncode, message in result.stderr) == (2, True)


def test_results_unpack_as_released_and_copies_keep_the_findings():
    for result, fields in (detect_symmetries(CLAUSES, revealed=True), 4), (breaking_clauses(CLAUSES), 5):
        assert len(result) == fields
        assert type(result)(*result) == result
        assert pickle.loads(pickle.dumps(result)).revealed == copy.deepcopy(result).revealed == FOUND
    assert pickle.loads(pickle.dumps(breaking_clauses([[1, 2]]))).revealed == {}


def test_words():
    at_most, at_least = (False, 25, 23, 0, False), (False, 25, 1, 25, False)
    modules = [[(True, 4, 1, 4, False)], [], [at_most, at_least], *[[at_most]] * 1200, [(False, 0, 0, 0, False)]]
    findings = count_findings(modules)
    assert in_words(findings, 3) == [
        "1,200 times at most 2 of 25",
        "once 1 to 2 of 25",
        "once parity of 4",
        "once a contradiction",
    ]
    assert in_words(findings, 1) == ["1,200 times at most 2 of 25", "3 more"]
