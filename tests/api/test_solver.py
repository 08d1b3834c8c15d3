"""`symbreak.Solver` gives the answers of the plain formula, whatever comes between the calls."""

import threading
from itertools import combinations, product
from random import Random

import pysat.solvers
import pytest
from pysat.examples import lbx, models, musx, rc2
from pysat.formula import WCNF, CNFPlus
from support.brute import satisfies
from support.command import error_of
from support.command import symbreak as command
from support.families import pigeonhole, random_3sat
from support.matrices import matrix_case

import symbreak
from symbreak.api import second_solver
from symbreak.api import solver as module
from symbreak.sat.solvers import ONLY_DECIDE, solver_names


@pytest.fixture
def helped(monkeypatch):
    """Every call goes to the second solver. The list grows by one for each that it decides."""
    taken, turn, take = [], symbreak.Solver._turn, symbreak.Solver._take

    def turn_of_second_solver(self, solver, *rest):
        is_first = solver is self.solver and (self._second is None or self._second.question[2] != set(rest[0]))
        return None if is_first else turn(self, solver, *rest)

    monkeypatch.setattr(symbreak.Solver, "_turn", turn_of_second_solver)
    monkeypatch.setattr(symbreak.Solver, "_take", lambda *given: taken.append(1) or take(*given))
    return taken


@pytest.mark.parametrize("name", ["m22", "cadical195", "glucose4", "minicard"])
def test_any_sequence_of_calls_agrees_with_pysat(helped, name):
    for seed in range(25):
        rng = Random(f"{name} {seed}")
        clauses = list(matrix_case(rng).clauses)
        top, atmosts = max(abs(x) for clause in clauses for x in clause), []
        with symbreak.Solver(name, clauses) as ours, pysat.solvers.Solver(name, clauses) as plain:
            for _ in range(8):
                top += rng.random() < 0.3
                literals = [rng.choice((v, -v)) for v in rng.sample(range(1, top + 1), min(top, rng.randint(0, 4)))]
                if (kind := rng.random()) < 0.3 and literals:
                    clauses.append(literals)
                    ours.add_clause(iter(literals))
                    plain.add_clause(literals)
                elif kind < 0.4 and name == "minicard" and literals:
                    atmosts.append(literals)
                    ours.add_atmost(literals, 1)
                    plain.add_atmost(literals, 1)
                elif ours.solve(literals):
                    model = ours.get_model()
                    assert plain.solve(model)
                    assert set(literals) <= set(model) or max(map(abs, literals)) > len(model)
                    assert len(model) <= top
                    assert satisfies(model, clauses)
                else:
                    core = ours.get_core() or []
                    assert set(core) <= set(literals)
                    assert not plain.solve(core)
    assert len(helped) > 50


def hosts(pigeons, holes):
    """Pigeons, with a selector for each hole."""
    selectors = list(range(pigeons * holes + 1, pigeons * holes + holes + 1))
    return pigeonhole(pigeons, holes) + [[-x, selectors[(x - 1) % holes]] for x in range(1, selectors[0])], selectors


def test_a_hard_call_is_decided_and_later_calls_keep_every_model():
    clauses, up = hosts(14, 15)
    with symbreak.Solver("cadical195", clauses, use_timer=True) as solver:
        assert solver.solve([-up[0], -up[5]]) is False
        assert (sorted(solver.get_core()), solver.get_status()) == ([-up[5], -up[0]], False)
        assert all(solver.solve([-up[0], pigeon]) for pigeon in range(2, 16))
        assert solver.time_accum() >= solver.time() >= 0


@pytest.mark.parametrize("change", ["fewer assumptions", "clause", "sum"])
def test_the_second_solver_of_an_unanswered_call_goes_when_the_question_changes(monkeypatch, change):
    monkeypatch.setattr(symbreak.Solver, "_is_hard_for_minisat", lambda *_: True)
    clauses, up = hosts(4, 5)
    with symbreak.Solver("minicard", clauses) as solver:
        old = solver._second_for([-up[0], -up[1]] if change == "fewer assumptions" else [-up[0]])
        if change != "fewer assumptions":
            assert old.solver.solve()
            seat = next(each for each in old.model() if each > 0)
            solver.add_clause([-seat]) if change == "clause" else solver.add_atmost([seat], 0)
            clauses.append([-seat])
        assert solver.solve([-up[0]])
        assert satisfies(solver.get_model(), [*clauses, [-up[0]]])


def test_a_core_has_each_assumption_that_a_symmetry_moves(helped):
    clauses, up = hosts(3, 7)
    closed = [-each for each in up[:5]]
    with symbreak.Solver("minisat22", clauses) as solver:
        assert solver.solve(closed) is False
        assert (set(solver.get_core()), helped) == (set(closed), [1])
        assert all(solver.solve(fewer) for fewer in combinations(closed, 4))


@pytest.mark.parametrize("name", [name for name in solver_names() if not name.startswith(ONLY_DECIDE)])
def test_each_solver_has_a_second_solver(helped, name):
    clauses, up = hosts(4, 5)
    with symbreak.Solver(name, clauses) as solver:
        solver.set_phases(up)
        assert solver.solve([-up[0]])
        assert satisfies(solver.get_model(), [*clauses, [-up[0]]])
        assert solver.solve([-up[0], -up[1]]) is False
        assert sorted(solver.get_core()) == [-up[1], -up[0]]
    assert len(helped) == 2


@pytest.mark.parametrize("name", ["minisat22", "cadical195"])
@pytest.mark.parametrize("signs", list(product((1, -1), repeat=3))[:-1])
def test_the_second_solvers_model_has_the_phases_that_nothing_opposes(helped, name, signs):
    phases = [sign * variable for sign, variable in zip(signs, (17, 18, 19), strict=True)]
    with symbreak.Solver(name, [*pigeonhole(4, 4), [17, 18, 19]]) as solver:
        solver.set_phases(phases)
        assert solver.solve()
        assert (solver.get_model()[16:], helped) == (phases, [1])


@pytest.mark.parametrize("name", ["glucose3", "glucose4", "gluecard4"])
def test_glucose_gets_no_turn_to_overrun_in_a_hard_first_call(name):
    clauses, up = hosts(14, 14)
    with symbreak.Solver(name, clauses) as solver:
        assert solver.solve([-up[3]]) is False
        assert solver.accum_stats()["conflicts"] < 10


@pytest.mark.parametrize("holes", [1, 2])
def test_an_interrupt_during_a_look_gives_no_answer_and_keeps_the_core(helped, monkeypatch, holes):
    clauses, up = hosts(4, 5)
    closed, look = [-each for each in up[:holes]], second_solver.prepare
    with symbreak.Solver("minisat22", clauses) as solver:
        with monkeypatch.context() as patch:
            patch.setattr(second_solver, "prepare", lambda *given: solver.interrupt() or look(*given))
            assert solver.solve_limited(closed, expect_interrupt=True) is None
        solver.clear_interrupt()
        assert solver.solve(closed) is (holes == 1)
        assert set(solver.get_core() or ()) == (set() if holes == 1 else set(closed))


@pytest.mark.parametrize("weights", [{3: 1, -2: 4, 1: 2}, [2, 4, 1]], ids=type)
def test_weights_come_by_literal_or_by_position(helped, weights):
    expected = [[1, 2, 3], [1, 2, -3], [-1, 2, 3], [-1, 2, -3], [-1, -2, -3]]
    formula = CNFPlus()
    formula.append([[1, -2, 3], 4, weights], is_atmost=True)
    assert symbreak.count_models(formula).models == len(expected)
    with symbreak.Solver("cadical195", [[1, -1], [2, -2], [3, -3]]) as solver:
        solver.activate_atmost()
        solver.add_atmost([1, -2, 3], 4, weights)
        assert sorted(solver.enum_models(), reverse=True) == expected


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("add_clause", [{1: False}], "a clause must be an iterable of literals, not dict"),
        ("add_clause", [[1, 2.5]], "must be an integer, not float"),
        ("append_formula", [{(1,): 5}], "expected a list, found dict"),
        ("solve", [{1: False}], "the assumptions must be .* not dict"),
        ("solve_limited", [{1: False}], "the assumptions must be .* not dict"),
        ("set_phases", [{1: False}], "the phases must be .* not dict"),
        ("add_atmost", [{1: 3, 2: 1}, 1], "expected a list, found dict"),
        ("add_atmost", [[1, 2], 1, {1: 3}], "the literal 2 has no weight"),
        ("add_atmost", [[1, 2], 1, {3, 1}], "a list of weights, found set"),
        ("add_atmost", [[1, 2], 1, [3]], "one weight for each literal"),
        ("add_atmost", [[1, 2], 1, [0.5, 1]], "must be an integer, not float"),
        ("add_atmost", [[1, 2], 0.5], "must be an integer, not float"),
        ("add_atmost", [[1, 2], 0, [-1, 2]], "no negative weights"),
    ],
)
def test_what_is_refused_leaves_the_formula_as_it_was(method, arguments, message):
    with symbreak.Solver("cadical195", [[1, -1], [2, -2]]) as solver:
        solver.activate_atmost()
        with pytest.raises((TypeError, ValueError), match=message):
            getattr(solver, method)(*arguments)
        assert len(list(solver.enum_models())) == 4


def test_a_projection_keeps_its_order():
    with symbreak.Solver("minisat22", [[-1], [2, 3], [4]]) as solver:
        with pytest.raises(symbreak.InputError, match="the projection has the variable 5"):
            next(solver.enum_models(projection=[1, 5]))
        assert sorted(solver.enum_models(projection=[4, 1, 2])) == [[4, -1, -2], [4, -1, 2]]


def test_budgets_and_interruption():
    hard = random_3sat(400, 1800)
    with symbreak.Solver("glucose4", hard) as solver:
        solver.conf_budget(3_000)
        assert solver.solve_limited() is None
        solver.conf_budget(-1)
        solver.prop_budget(100)
        assert solver.solve_limited() is None
        solver.prop_budget(-1)
        timer = threading.Timer(0.1, solver.interrupt)
        timer.start()
        assert solver.solve_limited(expect_interrupt=True) is None
        timer.join()
        solver.clear_interrupt()
        assert solver.solve(hard[0] + [-each for each in hard[0]]) is False


def test_what_a_solver_lacks_is_said():
    with symbreak.Solver("cadical195") as solver, pytest.raises(NotImplementedError):
        solver.interrupt()
    formula = CNFPlus()
    formula.extend([[1, 2], [[1, 2], 1]])
    with symbreak.Solver("minicard", formula) as solver:
        assert sorted(solver.enum_models()) == [[-1, 2], [1, -2]]


@pytest.mark.usefixtures("helped")
def test_pysats_examples_give_the_same_results(monkeypatch):
    formula = WCNF()
    formula.extend(pigeonhole(5, 3)[5:])
    formula.extend(pigeonhole(5, 3)[:5], weights=[1] * 5)
    colouring = CNFPlus()
    colouring.extend([[1, 2, 3], *([-a, -b] for a, b in combinations((1, 2, 3), 2)), [4, 5]])

    def results():
        with rc2.RC2(formula) as maxsat:
            maxsat.compute()
            cost = maxsat.cost
        with musx.MUSX(formula, verbosity=0) as extractor:
            size = len(extractor.compute())
        corrections = []
        with lbx.LBX(formula) as enumerator:
            for each in enumerator.enumerate():
                enumerator.block(each)
                corrections.append(sorted(each))
        return cost, size, sorted(corrections), models.enumerate_models(colouring, 0, "g4")

    expected = results()
    for example in lbx, models, musx, rc2:
        monkeypatch.setattr(example, "Solver", module.Solver)
    assert results() == expected
    assert expected[:2] == (2, 4)


def test_incremental_cnf_gets_an_answer_for_each_line_of_assumptions():
    text = "c a loop\r\np inccnf\r\n1 2 0\r\na -1 -2 3 0\r\n-1\n 3 0 a -2 0\n-3 0\n-2 0\na 0"
    result = command("-", "--solve", stdin=text)
    assert result.stdout == "s UNSATISFIABLE\nf -1 -2 0\ns SATISFIABLE\nv 1 -2 3 0\ns UNSATISFIABLE\nf 0\n"
    assert result.returncode == 20
    assert "3: 1 with a model, 2 without" in result.stderr


def test_the_solver_sees_no_gaps_and_the_answers_have_the_files_numbers(monkeypatch):
    def add_small_clause(solver, clause, *rest):
        assert max(map(abs, clause)) <= 4
        return add(solver, clause, *rest)

    add = symbreak.Solver.add_clause
    monkeypatch.setattr(symbreak.Solver, "add_clause", add_small_clause)
    text = "p inccnf\n7 -30 0\na 30 0\n-7 90000000 0\na -90000000 30 0\n"
    lines = command("-", "--solve", stdin=text).stdout
    words = [word for word in lines.split() if word != "v"]
    model = [str(v if v in (7, 30) else -v) for v in range(2, 31)]
    assert words[1] == "SATISFIABLE"
    assert words[3:] == [*model, "0", "s", "UNSATISFIABLE", "f", "30", "-90000000", "0"]


def test_a_long_model_is_printed_as_for_plain_cnf():
    units = "".join(f"{v if v % 3 else -v} 0\n" for v in range(1, 1201))
    plain = command("-", "--solve", stdin=f"p cnf 1200 1200\n{units}").stdout
    assert command("-", "--solve", stdin=f"p inccnf\n{units}").stdout == plain
    assert plain.endswith(" -1200 0\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [("1 x 0", "line 2: expected a literal"), ("1 0 a 1", "closing 0"), ("999999999 0", "past the limit")],
)
def test_faulty_incremental_cnf(text, message):
    assert message in error_of(command("-", "--solve", stdin=f"p inccnf\n{text}"))
