"""Proofs go through the real checker, and fail on a satisfiable neighbour."""

import ctypes
import gzip
from contextlib import closing, contextmanager
from pathlib import Path
from random import Random

import pytest
from pysat.card import EncType
from support.cluster import local_cluster
from support.command import dimacs
from support.encoded import FAMILIES, encoded
from support.families import pigeonhole
from support.problems import symmetric_problem
from support.runs import preprocess, run_of
from support.veripb import NEEDS_CHECKER, checked_run, exams, ramsey, verdict, words_of_integers

import symbreak
from symbreak.api.query import ProofFile
from symbreak.native.problems import Cnf, Costs
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.proofs.instance import instance_of
from symbreak.proofs.logged import LoggedSolver
from symbreak.proofs.veripb import modules
from symbreak.sat.oracle import Numbering

pytestmark = NEEDS_CHECKER
NINE = "1 2 3 4 5 6 7 8 9"
HARD = ("clause", "count", "sum", "parity")


@pytest.fixture(autouse=True)
def no_try(monkeypatch):
    monkeypatch.setattr("symbreak.search.portfolio._TRY_MOST_LITERALS", -1)


def check_answer(problem, **settings):
    """What the proof of the answer has left out, once the checker has verified it."""
    run = run_of(problem, "solve", Options(**settings), "veripb", proof=ProofFile("proof", instance_of(problem)))
    left_out = run.to_end().certified.left_out
    result = verdict("proof.opb", "proof")
    assert result.startswith("s VERIFIED BOUNDS" if problem.costs else "s VERIFIED UNSAT"), result
    return left_out


def test_optima_of_symmetric_problems(settings):
    for seed in range(40):
        rng = Random(f"{settings} {seed}")
        stated = symmetric_problem(rng, [rng.choice(HARD), rng.choice(HARD), rng.choice(("soft", "cost"))], 9)
        if (problem := stated.problem()).costs is not None:
            print(seed)
            check_answer(problem, **settings)


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_optima_behind_damaged_encodings(family):
    for seed in range(8):
        rng = Random(f"{family.__name__} {seed}")
        case = encoded(rng, family, [rng.choice(["none", "none", "constant", "slip"])])
        sign = rng.choice((1, -1))
        problem = case.problem()._replace(costs=Costs([(1, [sign * each]) for each in case.main]))
        print(seed)
        check_answer(problem)


@pytest.mark.parametrize("encoding", ["seqcounter", "totalizer", "cardnetwrk", "kmtotalizer"])
def test_a_count_behind_an_encoding_is_certified(encoding):
    problem = Problem(Cnf(exams(16, 5, 3, getattr(EncType, encoding))))
    assert check_answer(problem) == []


def test_what_cannot_be_certified_is_left_out_and_named(monkeypatch):
    monkeypatch.setattr(modules, "diagram", lambda *_: None)
    assert check_answer(Problem(Cnf(exams(7, 3, 2, EncType.seqcounter)))) == ["revealing"]


@pytest.mark.parametrize("clauses", [ramsey(14), pigeonhole(9, 8)], ids=["ramsey", "pigeonhole"])
def test_a_refutation_fails_on_a_satisfiable_neighbour(clauses):
    assert checked_run("in.cnf", dimacs(clauses), "--solve", "--jobs", 2) == (
        ["in.cnf", "proof"],
        "s VERIFIED UNSATISFIABLE",
    )
    Path("near.cnf").write_text(dimacs([clause for clause in clauses if 1 not in clause], Cnf(clauses).variables))
    assert verdict("near.cnf", "proof").startswith("failed")


@pytest.mark.parametrize(
    ("name", "text", "read", "result"),
    [
        ("in.cnf", dimacs(ramsey(8)), "in.cnf", "SATISFIABLE"),
        ("in.opb", "min: +2 rain +2 sun ;\n+1 rain +1 sun +1 x1 = 2 ;\n", "in.opb", "BOUNDS 2 <= obj <= 2"),
        ("in.opb", "max: +2 a +2 b ;\n+1 a +1 b <= 1 ;\n", "proof.opb", "BOUNDS -2 <= obj <= -2"),
        ("in.wcnf", "3 1 2 0\nh -1 0\nc note\n2 -2 0\n4 -2 3 0\nh -3 1 0\n", "in.wcnf", "BOUNDS 3 <= obj <= 3"),
        ("in.wcnf", "p wcnf 2 3 9\n9 -1 0\n3 1 2 0\n2 -2 0\n", "proof.opb", "BOUNDS 2 <= obj <= 2"),
        ("in.wcnf", "h 1 0\nh -1 0\n1 1 0\n", "in.wcnf", "BOUNDS INF <= obj <= INF"),
        ("in.cnf", f"p cnf 9 2\nx{NINE} 0\nx-{NINE} 0\n", "proof.opb", "UNSATISFIABLE"),
        ("in.cnf", f"p cnf 9 2\nx{NINE} 0\n1 0\n", "proof.opb", "SATISFIABLE"),
        ("in.cnf", "c é\r\np cnf 2 2\r\n1\r\n2 0 -1 0\r\n-2 0\r\nc end", "in.cnf", "UNSATISFIABLE"),
        ("in.cnf", "p cnf 0 0\n", "in.cnf", "SATISFIABLE"),
        ("in.knf", "p knf 3 2\nk 2 1 2 3 0\nk 2 -1 -2 -3 0\n", "proof.opb", "UNSATISFIABLE"),
    ],
    ids=[
        "model",
        "names",
        "maximum",
        "wcnf",
        "old wcnf",
        "infeasible",
        "xor",
        "model of xor",
        "free layout",
        "nothing",
        "knf",
    ],
)
def test_each_format_has_a_proof_of_its_answer(name, text, read, result):
    assert checked_run(name, text, "--solve") == ([read, "proof"], f"s VERIFIED {result}")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("in.cnf", "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n%\n0\n"),
        ("in.cnf", "p cnf 1 3\n1 2 0\n-1 0\n-2 0\n"),
        ("in.cnf", "\ufeffp cnf 2 3\n1 2 0\n-1 0\n-2"),
        ("in.opb", "+1*x1 +1*x2 >= 2;\n+1*x1 +1*x2 <= 1;\n"),
        ("in.opb", "+1 x1 +1 x2\n >= 2; +1 x1 +1 x2 <= 1;\n"),
    ],
    ids=["trailer", "more variables", "mark", "stars", "free layout"],
)
def test_an_untidy_file_is_checked_as_a_clean_copy(name, text):
    assert checked_run(name, text, "--solve") == (["proof.opb", "proof"], "s VERIFIED UNSATISFIABLE")


def test_revealing_deletes_both_a_clause_and_the_sum_that_equals_it():
    clauses = [[1, 2], [3, 4], [5, 6], [-3, -1], [-4, -2], [-6, -4]]
    symbreak.break_symmetries(symbreak.Constraints(clauses=clauses, linear=[([(1, 5), (1, 6)], "=", 1)]), proof="proof")
    assert verdict("proof.opb", "proof", "proof.out.opb") == "s VERIFIED OUTPUT DERIVABLE"


def test_a_solver_that_has_ended_writes_to_no_later_file():
    for conflicts in range(500, 5_000, 500):
        with closing(LoggedSolver(cnf := Cnf(pigeonhole(10, 9)), [], Numbering([cnf]))) as solver:
            solver.oracle.attempt([1], conflicts)
        with open("later", "wb"), open("latest", "wb"):
            ctypes.CDLL(None).fflush(None)
        assert Path("later").read_bytes() + Path("latest").read_bytes() == b""


def test_python_writes_a_compressed_proof():
    assert symbreak.solve(pigeonhole(6, 5), proof=Path("proof.gz")).status == "UNSATISFIABLE"
    Path("proof").write_bytes(gzip.decompress(Path("proof.gz").read_bytes()))
    assert verdict("proof.opb", "proof") == "s VERIFIED UNSATISFIABLE"


def test_integers_in_bits_are_certified_by_their_values():
    problem = Problem(Cnf(words_of_integers(7, 6)))
    assert check_answer(problem) == []
    assert any(name.startswith("an integer") for name in preprocess(problem, kind="solve", proof="veripb").revealed)


@pytest.mark.parametrize("spread", ["jobs", "checkpoint", "scheduler"])
def test_searches_by_cubes_have_proofs(spread):
    with spread_words(spread) as words:
        for _ in range(1 + (spread == "checkpoint")):
            assert checked_run("in.cnf", dimacs(ramsey(14)), "--solve", *words("a"))[1] == "s VERIFIED UNSATISFIABLE"
            assert checked_run("in.cnf", dimacs(ramsey(11)), "--count", *words("b"))[1] == "s VERIFIED OUTPUT DERIVABLE"
            assert Path("proof.out.opb").read_text().count("\n") == 105 + 1


@contextmanager
def spread_words(spread):
    if spread != "scheduler":
        yield lambda folder: [f"--{spread}", 2 if spread == "jobs" else folder]
        return
    with local_cluster(".") as cluster:
        yield lambda _: ["--scheduler", cluster.scheduler_address]
