"""Starts, bounds and gaps, the search of neighbourhoods, restated integers, and CP-SAT."""

import json
import signal
from itertools import combinations, islice, pairwise
from random import Random

import pytest
from support.command import error_of
from support.command import symbreak as command
from support.problems import KINDS, symmetric_problem

import symbreak
from symbreak import Constraints, InputError
from symbreak.api.conversion import to_problem
from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.prepare.pipeline import preprocess
from symbreak.problem.options import Options
from symbreak.sat import solvers
from symbreak.sat.encoding import as_cnf
from symbreak.sat.objective import Best, Objective
from symbreak.sat.oracle import Numbering
from symbreak.search import plan, race
from symbreak.search.plan import Task, solve_task
from symbreak.search.strategies.neighbourhoods import NeighbourhoodSearch

CHOICE = "min: +3 a +2 b +4 c ;\n+1 a +1 b +1 c >= 2 ;\n"


def problems(name, count):
    for seed in range(count):
        rng = Random(f"{name} {seed}")
        stated = symmetric_problem(rng, [rng.choice(KINDS[:4]), rng.choice(KINDS[:4]), rng.choice(KINDS[4:])])
        yield rng, stated, stated.problem(), stated.costs()


def test_the_neighbourhoods_lead_from_the_worst_model_to_a_best():
    reached = tried = 0
    for _, stated, problem, costs in problems("nearby", 70):
        if problem.costs is None or len(set(costs.values())) < 2:
            continue
        parts, heard = as_cnf(problem, Cnf()), []
        objective = Objective(problem.costs, max(part.variables for part in parts))
        best = Best(objective, stated.variables, heard.append)
        best.offer(list(max(costs, key=costs.get)))
        numbering = Numbering([*parts, objective.clauses], range(1, stated.variables + 1))
        list(islice(NeighbourhoodSearch(problem, objective, lambda known=numbering: known, best).run(), 200))
        values = [costs[tuple(model)] for model in heard]
        assert values == sorted(set(values), reverse=True)
        tried += 1
        reached += values[-1] == min(costs.values())
    assert reached >= 0.8 * tried > 10


def test_any_start_leads_to_the_optimum_and_no_bound_passes_it():
    for rng, stated, problem, costs in problems("start", 25):
        if problem.costs is None or not costs:
            continue
        start, heard, bounds, sign = rng.choice(sorted(costs)), [], [], -1 if stated.maximise else 1
        solved = solve_task(
            Task(problem, Options(), start=start, time_limit=60), Clock(), heard.append, print, bounds.append
        )
        assert sign * heard[0] == costs[start]
        assert (solved.answer.status, sign * solved.answer.cost, solved.answer.gap) == (
            "OPTIMUM FOUND",
            min(costs.values()),
            0,
        )
        assert all(sign * bound <= min(costs.values()) for bound in bounds)


@pytest.mark.parametrize(
    "text", ["v a -b c\n", "o 9\nv a b c\no 7\ns SATISFIABLE\nv a -b\r\nv c", "\ufeff1 -2 3 0", "~b"]
)
def test_a_start_is_read_as_solvers_write_it(tmp_path, text):
    (tmp_path / "start").write_text(text)
    result = command("-", "--solve", "--start", tmp_path / "start", stdin=CHOICE)
    assert result.stdout.startswith("o 7\n")
    assert result.stdout.endswith("o 5\ns OPTIMUM FOUND\nv a b -c\n")


def test_a_start_of_no_use_is_named(tmp_path):
    for text, message in ("v a d", "line 1: 'd' is no literal"), ("c nothing\n", "has no values"), ("4 0", "'4' is no"):
        (tmp_path / "start").write_text(text)
        assert message in error_of(command("-", "--solve", "--start", tmp_path / "start", stdin=CHOICE))
    with pytest.warns(RuntimeWarning, match="the start's values"):
        assert symbreak.solve([[1, 2], [-1]], start=[1]).model == [-1, 2]
    with pytest.raises(InputError, match="start has the literal 3"):
        symbreak.solve([[1, 2]], start=[3])


def test_a_run_that_is_cut_short_tells_its_bound_and_gap(monkeypatch, tmp_path):
    def run(racer, _problem, report):
        report([1, -2, 3])
        if racer.conflicts is None:
            signal.pause()
        return False

    monkeypatch.setattr(plan.Racer, "run", run)
    result = command("-", "--solve", "--time-limit", 3, "--stats", tmp_path / "stats", stdin=CHOICE)
    assert "satisfiable, cost 7, bound 5, gap 2" in result.stderr
    assert json.loads((tmp_path / "stats").read_text())["bound"] == "5"


def big_m_colouring(edges, vertices, colours):
    """Integers in the order encoding, which differ by way of a sign bit. The highest is minimised."""
    bits = [list(range(1 + v * (colours - 1), 1 + (v + 1) * (colours - 1))) for v in range(vertices + 1)]
    clauses = [[a, -b] for word in bits for a, b in pairwise(word)]

    def less(u, v):
        return [*((1, bit) for bit in bits[u]), *((-1, bit) for bit in bits[v])]

    rows = [(less(vertices, v), ">=", 0) for v in range(vertices)]
    for sign, (u, v) in enumerate(edges, start=bits[-1][-1] + 1):
        rows += [([*less(u, v), (colours, sign)], ">=", 1), ([*less(v, u), (colours, -sign)], ">=", 1)]
    return Constraints(clauses=clauses, linear=rows, minimise=[(1, bit) for bit in bits[-1]])


@pytest.mark.parametrize("jobs", [1, 2])
def test_integers_under_big_sums_are_restated_and_their_models_come_back(monkeypatch, jobs):
    monkeypatch.setattr(plan, "_TRY_CONFLICTS", 1)
    # Vertices differ unless they agree modulo 4, so four colours are needed.
    formula = big_m_colouring([(u, v) for u, v in combinations(range(12), 2) if (u - v) % 4], 12, 6)
    assert preprocess(to_problem(formula), Options(solving=True), Clock()).restated is not None
    assert symbreak.solve(formula, jobs=jobs, time_limit=60)[::2][:2] == ("OPTIMUM FOUND", 3)


def test_cp_sat_agrees_with_enumeration():
    __import__("ortools.sat.python.cp_model")  # Loaded here, it is loaded in each child.
    tried = 0
    for _, stated, problem, costs in problems("cp-sat", 50):
        if solvers.fits_cp_sat(problem):
            tried += 1
            answer = race.solve(problem, preprocess(problem, Options(), Clock()), solvers.CP_SAT, 60)
            assert bool(costs) == (answer.status != "UNSATISFIABLE")
            assert answer.cost is None or (-1 if stated.maximise else 1) * answer.cost == min(costs.values())
    assert tried >= 15


def test_cp_sat_says_what_it_lacks(monkeypatch):
    heavy = Constraints(
        linear=[([(2**70 + v, v) for v in range(1, 9)], ">=", 3 * 2**70 + 13)], minimise=[(1, 8), (-1, 2)]
    )
    monkeypatch.setattr(plan, "_TRY_MOST_CONSTRAINTS", 0)
    with pytest.raises(InputError, match="64 bits"):
        symbreak.solve(heavy, solver="cp-sat")
    monkeypatch.setattr(solvers, "has_cp_sat", lambda: False)
    with pytest.raises(InputError, match=r"pip install 'symbreak\[cp-sat\]'"):
        symbreak.solve([[1]], solver="cp-sat")
