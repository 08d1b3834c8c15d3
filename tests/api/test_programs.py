"""Breaking the symmetries of logic programs, through the command and for a `clingo.Control`, against clingo."""

import json

import clingo
import pytest
from support.command import symbreak
from support.programs import answer_sets, assert_keeps, grounded, new_control, solved

from symbreak import InputError
from symbreak.clingo import ground

PIGEONS = "1 { in(P, 1..%d) } 1 :- P = 1..%d. :- in(_, H), 2 { in(P, H) }. #show in/2."
CYCLES = """node(1..6). 1 { arc(X, Y) : node(Y), X != Y } 1 :- node(X). 1 { arc(X, Y) : node(X), X != Y } 1 :- node(Y).
reached(Y) :- arc(1, Y). reached(Y) :- reached(X), arc(X, Y). :- node(X), not reached(X). #show arc/2."""
PRIORITIES = "2 { x(1..5) }. #minimize { 1@2, X : x(X), X < 3; -5@1, X : x(X) }."
THEORY = "#theory t { t { }; &t/0 : t, body }. 1 { x(1..4) } 2. y :- &t { 1 : x(1) }. #edge (1, 1) : x(2)."
# The completion can exchange a with c and b with d, but only one of the pairs can be true in an answer set.
LOOP_AND_CHOICE = "a :- b. b :- a. a :- z. { z }. :- z. { c }. d :- c. :- not a, not c. :- a, c."


def broken(source, *options):
    result = symbreak("-", *options, stdin=grounded(source))
    assert result.returncode == 0, result.stderr
    return result


def by_control(source, **keywords):
    (control := new_control()).add(source)
    assert ground(control, **keywords)
    return solved(control)


@pytest.mark.parametrize("source", [PIGEONS % (4, 3), CYCLES, PRIORITIES, THEORY])
def test_both_routes_keep_a_best_answer_set_and_drop_others(source):
    before = answer_sets(grounded(source))
    for after in answer_sets(broken(source).stdout), by_control(source):
        assert_keeps(before, after)
        assert len(after) < len(before)


@pytest.mark.parametrize("names", ["abcd", "cdab", "badc", "dcba"])
def test_a_symmetry_of_the_completion_alone_is_not_broken(names):
    source = LOOP_AND_CHOICE.translate(str.maketrans("abcd", names))
    assert len(answer_sets(broken(source).stdout)) == 1


@pytest.mark.parametrize("loop", ["", "a :- b. b :- a. a :- in(_, _)."])
def test_a_count_refutes_a_program(loop):
    assert broken(PIGEONS % (30, 31) + loop).stdout.endswith("\n1 0 0 0 0\n0\n")


def test_the_group_is_told_in_atoms(tmp_path):
    stats, generators, report = (tmp_path / name for name in ("stats.json", "generators.txt", "report.html"))
    result = broken(CYCLES, "--stats", stats, "--generators", generators, "--report", report)
    facts = json.loads(stats.read_text())
    assert (facts["input_format"], facts["has_loops"], facts["group_order"]) == ("aspif", True, "120")
    assert max(abs(int(x)) for x in generators.read_text().split() if x not in "()") <= facts["atoms"]
    assert "in arc[*,*], 2 to 6 are interchangeable" in result.stderr
    assert "interchangeable" in report.read_text()


@pytest.mark.parametrize("option", ["--solve", "--count", "--enumerate", "--proof=-", "--to=cnf"])
def test_other_goals_are_left_to_clingo(option, tmp_path):
    result = symbreak("-", tmp_path / "out", option, stdin="asp 1 0 0\n0\n")
    assert result.returncode
    assert "clingo" in result.stderr


def test_a_control_keeps_frozen_atoms_and_is_grounded_once():
    source = PIGEONS % (4, 3)
    assert_keeps(answer_sets(grounded(source)), by_control(source, frozen=[clingo.parse_term("in(1,1)")]), ["in(1,1)"])
    (control := new_control()).add(source)
    control.ground()
    with pytest.raises(InputError, match="grounded before"):
        ground(control)


def test_nothing_is_added_beside_a_free_external_that_has_a_rule():
    text = "asp 1 0 0\n5 4 0\n1 0 1 4 0 1 1\n1 1 2 2 3 0 0\n1 0 0 0 2 2 3\n0\n"
    assert symbreak("-", stdin=text).stdout == text
    assert symbreak("-", stdin=(closed := text.replace("5 4 0", "5 4 2"))).stdout != closed


def test_not_even_an_implied_unit_is_added_beside_a_true_external_that_has_a_rule():
    text = "asp 1 0 0\n5 1 1\n1 1 1 1 0 1 2\n1 1 1 3 0 0\n0\n"
    assert symbreak("-", stdin=text).stdout == text
