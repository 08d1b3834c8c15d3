"""`symbreak.Solver` gives the answers of the plain formula, whatever comes between the calls."""

import threading
from itertools import combinations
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
from symbreak.incremental import solver as module


@pytest.fixture
def helped(monkeypatch):
    """Every call goes to the helper. The list grows by one for each that it decides."""
    taken, turn, take = [], symbreak.Solver._turn, symbreak.Solver._take

    def turn_of_helper(self, solver, *rest):
        is_first = solver is self.solver and (self._helper is None or self._helper.question[2] != set(rest[0]))
        return None if is_first else turn(self, solver, *rest)

    monkeypatch.setattr(symbreak.Solver, "_turn", turn_of_helper)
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


@pytest.mark.parametrize(
    ("text", "message"),
    [("1 x 0", "line 2: expected a literal"), ("1 0 a 1", "closing 0"), ("999999999 0", "past the limit")],
)
def test_faulty_incremental_cnf(text, message):
    assert message in error_of(command("-", "--solve", stdin=f"p inccnf\n{text}"))
