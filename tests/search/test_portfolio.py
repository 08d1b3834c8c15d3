"""The try and the race: each strategy's answer is right, and one that fails or lies does not spoil the run."""

import json
import os
import re
import signal
from decimal import Decimal
from random import Random

import pytest
from pysat.formula import WCNF
from support import brute, runs
from support.command import PATIENCE, dimacs, error_of, parse_model, symbreak
from support.families import pigeonhole, random_3sat

from symbreak import Constraints, InputError, solve
from symbreak.api.conversion import to_problem
from symbreak.search import portfolio
from symbreak.search.strategies import zap
from symbreak.search.work import Job

ROOMY, TIGHT = pigeonhole(4, 4), pigeonhole(5, 4)
#: The best model has one of the three variables, and costs 2.
COSTS = "h 1 2 3 0\n2 -1 0\n2 -2 0\n2 -3 0\n"


def hang(*_):
    signal.pause()


def run_out_of_memory(*_):
    """A real allocation that fails would make AddressSanitizer print a line of its own."""
    raise MemoryError


def crash(*_):
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.fixture
def script(monkeypatch):
    """Replaces the work of the strategies of some kinds by functions of `report`."""

    return lambda **work: runs.script(monkeypatch, lambda kind, *_: work.get(kind))


def run(text, *options):
    return symbreak("-", "--solve", "--time-limit", PATIENCE, *options, stdin=text)


@pytest.mark.parametrize("jobs", [1, 2, 3, 50])
def test_answers_agree_with_brute_force(jobs):
    for seed in range(4 if jobs > 2 else 25):
        clauses = random_3sat(6, Random(seed).randint(15, 45), seed)
        answer = solve(clauses, jobs=jobs, time_limit=PATIENCE)
        assert answer.status == ("SATISFIABLE" if list(brute.models(clauses, 6)) else "UNSATISFIABLE")
        assert answer.status == "UNSATISFIABLE" or brute.satisfies(answer.model, clauses)


@pytest.mark.parametrize(("jobs", "conflicts"), [(1, 2000), (1, 1), (1, 0), (2, 0), (4, 0)])
def test_optima_agree_with_brute_force(monkeypatch, jobs, conflicts):
    monkeypatch.setattr(portfolio, "_TRY_CONFLICTS", conflicts)
    clauses = pigeonhole(3, 3)
    for seed in range(6):
        random = Random(seed)
        terms = [(random.choice((-1, 1, 1, 1)), variable) for variable in range(1, 10)]

        def cost(model, terms=terms):
            return sum(weight for weight, literal in terms if literal in model)

        answer = solve(Constraints(clauses=clauses, minimise=terms), jobs=jobs, time_limit=PATIENCE)
        best = min(cost(model) for model in brute.assignments(range(1, 10)) if brute.satisfies(model, clauses))
        assert (answer.status, answer.cost, cost(answer.model)) == ("OPTIMUM FOUND", best, best)
        assert brute.satisfies(answer.model, clauses)


def test_one_job_breaks_only_what_the_try_leaves(monkeypatch):
    assert solve(pigeonhole(13, 12), time_limit=PATIENCE)[::3] == ("UNSATISFIABLE", "breaking")
    monkeypatch.setattr("symbreak.api.run.prepare", crash)
    result = run(dimacs(ROOMY))
    assert brute.satisfies(parse_model(result.stdout), ROOMY)
    assert "not done" in result.stderr
    assert "on the input" in result.stderr
    assert "warning" not in result.stderr


@pytest.mark.parametrize("others", [hang, crash])
@pytest.mark.parametrize("winner", ["input", "broken", "zap"])
def test_each_strategy_can_win(script, tmp_path, winner, others):
    script(**{kind: others for kind in ("input", "broken", "zap") if kind != winner})
    for clauses, status in ((ROOMY, 10), (TIGHT, 20)):
        result = run(dimacs(clauses), "--jobs", 3, "--mode", "lex", "--stats", tmp_path / "stats")
        stats = json.loads((tmp_path / "stats").read_text())
        assert (result.returncode, stats["jobs"], stats["winner"]) == (status, 3, winner)
        assert stats["winning_solver"] == (None if winner == "zap" else stats["solver"])
        assert status == 20 or brute.satisfies(parse_model(result.stdout), clauses)


def test_the_input_does_not_wait_for_breaking(monkeypatch):
    monkeypatch.setattr("symbreak.api.run.prepare", hang)
    assert solve(TIGHT, jobs=2, time_limit=PATIENCE)[::3] == ("UNSATISFIABLE", "input")


def test_a_spare_job_takes_another_solver_if_nothing_is_added(monkeypatch):
    runs.script(monkeypatch, lambda _, solver, __: hang if solver == "minisat22" else None)
    result = run(dimacs(ROOMY), "--jobs", 2, "--solver", "m22", "--freeze", "1-16", "--mode", "lex")
    assert result.returncode == 10
    assert "on the input" in result.stderr


@pytest.mark.parametrize("jobs", [1, 2])
def test_outputs_on_symmetry_are_those_of_a_plain_run(script, tmp_path, jobs):
    script(broken=hang)
    found = []
    for name, options in (("plain", []), ("solved", ["--solve", "--jobs", jobs, "--time-limit", PATIENCE])):
        stats, proof, generators, report = (tmp_path / f"{name}.{kind}" for kind in ("json", "dsr", "txt", "html"))
        options += ["--stats", stats, "--proof", proof, "--generators", generators, "--report", report]
        symbreak("-", *options, stdin=dimacs(ROOMY))
        keys = ("generators", "group_order", "added_clauses", "added_variables", "techniques", "time_limit_reached")
        found.append(([json.loads(stats.read_text())[key] for key in keys], proof.read_text(), generators.read_text()))
    assert found[0] == found[1]
    assert "on the input" in report.read_text()


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_failure_of_breaking_is_an_error_only_if_it_was_asked_for(monkeypatch, script, jobs):
    monkeypatch.setattr("symbreak.api.run.prepare", crash)
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", 0)
    assert run(dimacs(TIGHT), "--jobs", jobs).returncode == 20
    assert "breaking ended without an answer: Killed" in error_of(run(dimacs(TIGHT), "--jobs", jobs, "--group-order"))


@pytest.mark.parametrize("jobs", [1, 2, 4])
def test_if_all_strategies_fail_the_cause_is_told(script, jobs):
    script(**dict.fromkeys(("input", "broken", "zap"), run_out_of_memory))
    result = run(dimacs(ROOMY), "--jobs", jobs)
    assert (result.returncode, result.stdout) == (1, "")
    assert re.fullmatch(r"(warning: .*out of memory\n)+error: .*out of memory\n", result.stderr)


def test_the_cause_of_a_failure_of_zap_is_told(monkeypatch):
    monkeypatch.setattr(zap, "_ZAP", "raise SystemExit('error: no room')")
    with pytest.raises(RuntimeError, match=r"^no room$"):
        zap.Zap(Job(to_problem(ROOMY))).search(None, print)


def test_a_false_model_does_not_win(script):
    script(input=lambda report: report(list(range(1, 17))))
    with pytest.warns(RuntimeWarning, match="on the input falsifies clause"):
        answer = solve(ROOMY, time_limit=PATIENCE)
    assert answer.winner == "broken"
    assert brute.satisfies(answer.model, ROOMY)


def test_only_better_models_are_printed_and_any_strategy_may_prove_the_last_best(script):
    script(
        input=lambda report: [report([1, 2, 3]), report([1, 2, -3]), False][-1],
        broken=lambda report: [report([1, 2, 3]), report([-1, 2, 3]), report([-1, -2, 3]), True][-1],
    )
    assert run(COSTS, "--mode", "lex").stdout == "o 6\no 4\no 2\ns OPTIMUM FOUND\nv 001\n"


@pytest.mark.parametrize("models", [[], [[1, 2, 3]]])
def test_a_claim_that_a_model_contradicts_is_refused(script, models):
    script(input=lambda report: report([1, -2, -3]), broken=lambda report: [*map(report, models), True][-1])
    result = run(COSTS, "--mode", "lex")
    assert (result.returncode, result.stdout) == (1, "o 2\n")
    assert "contradicted by a checked model" in result.stderr


@pytest.mark.parametrize(
    "options", [["--jobs", 2], ["--jobs", 1], ["--solve", "--jobs", 0], ["--solve", "--jobs", "x"]]
)
def test_bad_usage(options):
    result = symbreak("-", *options, stdin=dimacs(ROOMY))
    assert (result.returncode, result.stdout) == (2, "")
    assert "--jobs" in result.stderr


def test_the_api_gives_whole_models_and_the_formulas_own_costs():
    assert solve([[5]], time_limit=PATIENCE).model == [-1, -2, -3, -4, 5]
    formula = WCNF()
    formula.append([1, 2])
    formula.append([-1], weight=Decimal("0.5"))
    formula.append([-2], weight=Decimal("0.25"))
    assert solve(formula, time_limit=PATIENCE)[:3] == ("OPTIMUM FOUND", [-1, 2], Decimal("0.25"))


@pytest.mark.parametrize("jobs", [1, 3])
def test_no_time_gives_no_answer(jobs):
    assert solve(random_3sat(1000, 4600), jobs=jobs, time_limit=0) == ("UNKNOWN", [], None, None, None)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"jobs": 0}, InputError),
        ({"jobs": 1.5}, TypeError),
        ({"time_limit": -1}, InputError),
        ({"solver": "none"}, InputError),
        ({"solver": 3}, TypeError),
        ({"solver": "lingeling"}, InputError),
    ],
)
def test_bad_arguments(options, error):
    with pytest.raises(error):
        solve(Constraints(minimise=[(1, 1)]), **{"time_limit": PATIENCE, **options})
