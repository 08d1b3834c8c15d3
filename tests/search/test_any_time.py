"""Starts, bounds and gaps, the search of neighbourhoods, restated integers, and CP-SAT."""

import json
import signal
from functools import partial
from itertools import combinations, islice, pairwise
from random import Random

import pytest
from support.command import error_of
from support.command import symbreak as command
from support.problems import KINDS, Row, symmetric_problem
from support.runs import preprocess, run_of, script
from tester.specs import Spec, Truth
from tester.writing import Written

import symbreak
from symbreak import Constraints, InputError
from symbreak.api.conversion import to_problem
from symbreak.native.problems import Cnf, Costs
from symbreak.sat import solvers
from symbreak.sat.encoding import as_cnf
from symbreak.sat.objective import Best, Objective
from symbreak.sat.oracle import Numbering
from symbreak.search import portfolio
from symbreak.search.strategies.neighbourhoods import NeighbourhoodSearch
from symbreak.search.strategies.optimising import Optimiser
from symbreak.search.work import Batch, Job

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
        best = Best(objective, stated.variables, heard.append, print)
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
        start, sign = rng.choice(sorted(costs)), -1 if stated.maximise else 1
        events = list((solved := run_of(problem, "solve", start=start)).events())
        heard, bounds = ([value for each, value in events if each == kind] for kind in ("cost", "bound"))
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
    def work(is_try, report):
        report([1, -2, 3])
        return is_try is None and signal.pause()

    script(monkeypatch, lambda _, __, arguments: partial(work, arguments[-1]))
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
    monkeypatch.setattr(portfolio, "_TRY_CONFLICTS", 1)
    # Vertices differ unless they agree modulo 4, so four colours are needed.
    formula = big_m_colouring([(u, v) for u, v in combinations(range(12), 2) if (u - v) % 4], 12, 6)
    assert preprocess(to_problem(formula), kind="solve").restated is not None
    assert symbreak.solve(formula, jobs=jobs, time_limit=60)[::2][:2] == ("OPTIMUM FOUND", 3)


def test_cp_sat_agrees_with_enumeration(monkeypatch):
    __import__("ortools.sat.python.cp_model")  # Loaded here, it is loaded in each child.
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)
    tried = 0
    for _, stated, problem, costs in problems("cp-sat", 50):
        if solvers.fits_cp_sat(problem):
            answer = run_of(problem, "solve", solver=solvers.CP_SAT).to_end().answer
            tried += answer.solver == solvers.CP_SAT
            assert bool(costs) == (answer.status != "UNSATISFIABLE")
            assert answer.cost is None or (-1 if stated.maximise else 1) * answer.cost == min(costs.values())
    assert tried >= 15


@pytest.mark.parametrize("settings", [{"solver": "cp-sat"}, {"jobs": 2}])
def test_cp_sat_is_not_believed_with_heavy_weights(monkeypatch, settings):
    """This stand-in reports a model that is not the best, and then claims that it is, as presolve may."""
    from ortools.sat.python import cp_model

    real = cp_model.CpSolver.solve

    def solve(solver, model, callback):
        model.clear_objective()
        model.add_bool_and([model.get_bool_var_from_proto_index(index) for index in range(3)])
        return real(solver, model, callback)

    monkeypatch.setattr(cp_model.CpSolver, "solve", solve)
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)
    for unit, is_believed in (1, True), (2 * 10**9, False):
        terms = [(unit + v, v) for v in (1, 2, 3)]
        formula = Constraints(linear=[(terms, ">=", unit + 2)], minimise=terms)
        if not is_believed or "solver" in settings:
            answer = symbreak.solve(formula, without=["counting"], mode="lex", time_limit=60, **settings)
            assert (answer.status, answer.cost) == ("OPTIMUM FOUND", 3 * unit + 6 if is_believed else unit + 2)


@pytest.mark.parametrize("code", ["order", "direct", "binary"])
@pytest.mark.parametrize("maximise", [False, True])
def test_a_cost_on_the_bits_of_revealed_integers_keeps_its_optimum(monkeypatch, code, maximise):
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)
    spec = Spec(integers=6, values=6, code=code, comparisons=tuple((u, "!=", v) for u, v in combinations(range(6), 2)))
    for sign, count in (1, 1), (-1, 1), (1, 6), (-1, 6):
        rows = tuple(Row("cost", ((1, sign * bit),)) for integer in range(count) for bit in spec.bits(integer))
        costly = spec._replace(rows=rows, maximise=maximise, encodings=(("comparison", "sums"),))
        truth, formula = Truth(costly), Written(costly, 0).in_python("Constraints")
        assert preprocess(to_problem(formula), kind="solve").restated is not None
        best = truth.best(truth.models)[0]
        assert symbreak.solve(formula, time_limit=60).cost == (-best if maximise else best)


def test_a_restated_objective_is_checked_on_each_model():
    problem = to_problem(big_m_colouring([(u, v) for u, v in combinations(range(12), 2) if (u - v) % 4], 12, 6))
    prepared = preprocess(problem, kind="solve")
    shifted = prepared.restated._replace(costs=Costs([*prepared.restated.costs.terms(), (1, [])]))
    for replaces in True, False:
        strategy = Optimiser(Job(problem, prepared.added, restated=shifted._replace(replaces=replaces)), "glucose4")
        with pytest.raises(RuntimeError, match="restated objective disagrees"):
            strategy.search(Batch({}), print)


def test_cp_sat_says_what_it_lacks(monkeypatch):
    heavy = Constraints(
        linear=[([(2**70 + v, v) for v in range(1, 9)], ">=", 3 * 2**70 + 13)], minimise=[(1, 8), (-1, 2)]
    )
    monkeypatch.setattr(portfolio, "_TRY_MOST_CONSTRAINTS", 0)
    with pytest.warns(RuntimeWarning, match="64 bits"):
        assert symbreak.solve(heavy, solver="cp-sat").cost == -1
    monkeypatch.setattr(solvers, "has_cp_sat", lambda: False)
    with pytest.raises(InputError, match=r"pip install 'symbreak\[cp-sat\]'"):
        symbreak.solve([[1]], solver="cp-sat")
