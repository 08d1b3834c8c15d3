"""The preprocessor's searches: turns for a plain solver past the allowance, and a share for the strategies."""

import json
from pathlib import Path

import pytest
from pysat.solvers import Minisat22
from support.command import dimacs, parse_output
from support.command import symbreak as command
from support.families import gripper, pigeonhole, ramsey, random_3sat, shuffled, tseitin, van_der_waerden

import symbreak
from symbreak.problem import budgets


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_allowance(monkeypatch):
    monkeypatch.setattr(budgets, "ALLOWANCE", budgets.BudgetRule(0, 3))
    monkeypatch.setattr("symbreak.search.turns.TURN", 1000)
    monkeypatch.setattr("symbreak.search.turns.LOADING", 0)


def broken(clauses, *words):
    """The statistics and the output's clauses."""
    result = command("-", "--stats", "stats", *words, stdin=dimacs(clauses))
    assert "warning" not in result.stderr
    return json.loads(Path("stats").read_text()), parse_output(result.stdout)[1]


def is_model_as_units(added, clauses):
    true = {literal for (literal,) in added}
    return not any(map(true.isdisjoint, clauses)) and true.isdisjoint(-each for each in true)


@pytest.mark.parametrize("clauses", [ramsey(4, 5, 24), van_der_waerden(4, 3, 75)], ids=["large group", "reflection"])
@pytest.mark.parametrize("seed", range(2))
def test_a_symmetric_model_settles_the_input(clauses, seed):
    stats, output = broken(clauses := shuffled(clauses, seed))
    assert stats["settled_by"] == "minisat22 on symmetric models"
    assert (stats["added_variables"], stats["techniques"]) == (0, {})
    assert is_model_as_units(output[len(clauses) :], clauses)


def test_the_leader_test_settles_the_input(monkeypatch):
    monkeypatch.setattr("symbreak.search.portfolio._SETTLING_TRY", 0)
    stats, output = broken(shuffled(ramsey(3, 5, 14)))
    assert (stats["settled_by"], stats["refuted"], output) == ("cadical195 with the leader test", True, [[]])


def test_an_easy_formula_keeps_its_predicates():
    stats, _ = broken(ramsey(3, 5, 12))
    assert stats["settled_by"] is None
    assert stats["techniques"]["lex-leader predicates"]


@pytest.mark.parametrize("words", [["--freeze", 1], ["--mode", "lex"], ["--proof", "proof"], ["--without", "settling"]])
@pytest.mark.usefixtures("no_allowance")
def test_nothing_is_settled_where_one_model_is_not_enough(words):
    stats, _ = broken(van_der_waerden(4, 3, 75), *words)
    assert stats["settled_by"] is None
    assert {"turns", "settle"}.isdisjoint(stats["work"])


@pytest.mark.usefixtures("no_allowance")
def test_past_the_allowance_a_plain_solver_may_end_the_run():
    stats, output = broken(clauses := shuffled(ramsey(4, 4, 12)))
    assert stats["settled_by"] == "minisat22 on the input"
    assert is_model_as_units(output[len(clauses) :], clauses)
    assert broken(clauses)[1] == output
    assert broken(pigeonhole(5, 4))[0]["settled_by"] == "minisat22 on the input"
    assert broken(pigeonhole(5, 4))[1] == [[]]


@pytest.mark.usefixtures("no_allowance")
def test_solving_takes_the_plain_solver_s_answer(monkeypatch):
    monkeypatch.setattr("symbreak.search.portfolio._TRY_MOST_LITERALS", 0)
    answer = symbreak.solve(clauses := ramsey(4, 4, 12))
    assert (answer.winner, answer.solver) == ("input", "minisat22")
    assert is_model_as_units(list(zip(answer.model)), clauses)


def test_turns_that_decide_nothing_leave_the_output_as_it_is(monkeypatch):
    alone = broken(clauses := pigeonhole(14, 13))
    monkeypatch.setattr(budgets, "ALLOWANCE", budgets.BudgetRule(0, 3))
    monkeypatch.setattr("symbreak.search.turns.TURN", 20_000)
    monkeypatch.setattr("symbreak.search.turns.LOADING", 0)
    stats, output = broken(clauses)
    assert stats["work"]["turns"]
    assert (output, stats["techniques"]) == (alone[1], alone[0]["techniques"])


@pytest.mark.usefixtures("no_allowance")
def test_the_stages_go_on_without_a_plain_solver_that_fails(monkeypatch):
    monkeypatch.setattr("symbreak.search.strategies.plain.Plain.work", lambda _: 1 / 0)
    with pytest.warns(RuntimeWarning, match="minisat22 on the input"):
        added = symbreak.breaking_clauses(clauses := pigeonhole(6, 6)).clauses
    with Minisat22(clauses + added) as solver:
        assert added
        assert solver.solve()


def _grid(side):
    cells = [(i, j) for i in range(side) for j in range(side)]
    return tseitin([((i, j), each) for i, j in cells for each in (((i + 1) % side, j), (i, (j + 1) % side))], [(0, 0)])


#: Each kind in two sizes, with the millions of units of work that all stages together may take on it.
KINDS = {
    "random": (lambda n: random_3sat(n, 4 * n), {2_000: 6, 20_000: 3}),
    "pigeons": (lambda n: pigeonhole(n + 1, n), {15: 0.4, 45: 6}),
    "graphs": (lambda n: ramsey(4, 4, n), {18: 10, 26: 32}),
    "parities": (_grid, {10: 7, 40: 34}),
    "progressions": (lambda n: van_der_waerden(3, 4, n), {100: 7, 300: 28}),
    "plans": (lambda n: gripper(n, 2 * n)[0], {10: 16, 25: 95}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_counted_work_of_the_stages_stays_low(kind):
    make, limits = KINDS[kind]
    for size, millions in limits.items():
        work = broken(shuffled(make(size)), "--without", "settling")[0]["work"]
        assert 0 < sum(work.values()) <= millions * 10**6, work
