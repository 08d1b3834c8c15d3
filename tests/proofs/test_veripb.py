"""Proofs go through the real checker, and fail on a satisfiable neighbour."""

import gzip
import shlex
import shutil
import subprocess
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from pysat.card import CardEnc, EncType
from support.command import dimacs, error_of
from support.command import symbreak as command
from support.encoded import FAMILIES, encoded
from support.families import pigeonhole, shuffled
from support.matrices import matrix_case
from support.problems import symmetric_problem

import symbreak
from symbreak.base.clock import Clock
from symbreak.breaking import stages
from symbreak.certifying.instance import instance_of
from symbreak.certifying.proofs import prove_answer, prove_breaking
from symbreak.formula.problem import Problem
from symbreak.native.problems import Cnf, Costs
from symbreak.options import Options
from symbreak.proofs.veripb import encodings, modules
from symbreak.solving import optimising
from symbreak.solving.answer import Answer

pytestmark = pytest.mark.skipif(not shutil.which("veripb"), reason="needs the checker: cargo install veripb")
KINDS = ("clause", "count", "sum", "soft", "cost")


@pytest.fixture(autouse=True)
def in_a_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def verdict(*files):
    result = subprocess.run(["veripb", *files], capture_output=True, text=True, timeout=120, check=False)
    lines = [line for line in result.stdout.splitlines() if line.startswith("s ")]
    return lines[0] if result.returncode == 0 else f"failed: {result.stderr.partition('Stack')[0]}"


def write_opb(path, instance, added=()):
    with open(path, "wb") as out:
        instance.write_opb(out, added or Cnf())


def check_answer(problem, answer, **settings):
    instance = instance_of(problem)
    write_opb("in.opb", instance)
    with open("proof", "w+") as out:
        left_out = prove_answer(out, instance, answer, Options(**settings), Clock())
    result = verdict("in.opb", "proof")
    assert result.startswith("s VERIFIED"), result
    assert not any(line.startswith("a ") for line in Path("proof").read_text().splitlines())
    return left_out


def best_answer(problem):
    models = []
    optimising.Optimiser(problem, problem.costs, Cnf(), "glucose4", None, models.append).run(None, None)
    models = [each for each in models if isinstance(each, list)]
    return Answer("OPTIMUM FOUND", models[-1]) if models else Answer("UNSATISFIABLE", [])


@pytest.fixture(params=["default", "leaders", "lex", "fix", "adders"])
def settings(request, monkeypatch):
    """Small problems are mostly settled by the first technique, so the others get their turn."""
    if request.param == "leaders":
        monkeypatch.setattr(stages, "is_worth_testing", lambda *_: True)
        monkeypatch.setattr(stages, "MANY_GENERATORS", 10**9)
    if request.param == "adders":
        monkeypatch.setattr(encodings, "MOST_DIAGRAM_TERMS", 0)
    mode = request.param if request.param in ("lex", "fix") else "auto"
    return {"mode": mode, "without": () if request.param == "default" else ("counting",)}


def test_optima_of_symmetric_problems(settings):
    for seed in range(40):
        rng = Random(f"{settings} {seed}")
        stated = symmetric_problem(rng, [rng.choice(KINDS[:3]), rng.choice(KINDS[:3]), rng.choice(KINDS[3:])], 9)
        if (problem := stated.problem()).costs is not None:
            print(seed)
            check_answer(problem, best_answer(problem), **settings)


def test_the_output_is_as_good_as_the_input(settings):
    for seed in range(40):
        rng = Random(f"output {settings} {seed}")
        if seed % 3:
            problem = symmetric_problem(rng, rng.sample([*KINDS[:3], "cost"], 2), 9).problem()
        else:
            problem = Problem(Cnf(matrix_case(rng, satisfiable=bool(seed % 2)).clauses))
        instance = instance_of(problem)
        with open("proof", "w+") as out:
            breaking, _ = prove_breaking(out, instance, Options(**settings), Clock())
        write_opb("in.opb", instance)
        write_opb("out.opb", instance, breaking.added)
        result = verdict("in.opb", "proof", "out.opb")
        assert result.startswith("s VERIFIED" if breaking.refuted else "s VERIFIED OUTPUT EQUI"), seed


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_optima_behind_damaged_encodings(family):
    for seed in range(8):
        rng = Random(f"{family.__name__} {seed}")
        case = encoded(rng, family, [rng.choice(["none", "none", "constant", "slip"])])
        sign = rng.choice((1, -1))
        problem = case.problem()._replace(costs=Costs([(1, [sign * each]) for each in case.main]))
        print(seed)
        check_answer(problem, best_answer(problem))


def exams(count, slots, room, encoding):
    rows = [list(range(1 + i * slots, 1 + (i + 1) * slots)) for i in range(count)]
    clauses, top = list(rows), count * slots
    for column in zip(*rows, strict=True):
        cnf = CardEnc.atmost(column, room, top_id=top, encoding=encoding)
        clauses, top = clauses + cnf.clauses, cnf.nv
    return shuffled(clauses)


@pytest.mark.parametrize("encoding", ["seqcounter", "totalizer", "cardnetwrk", "kmtotalizer"])
def test_a_count_behind_an_encoding_is_certified(encoding):
    problem = Problem(Cnf(exams(16, 5, 3, getattr(EncType, encoding))))
    assert check_answer(problem, Answer("UNSATISFIABLE", [])) == []


def test_what_cannot_be_certified_is_left_out_and_named(monkeypatch):
    monkeypatch.setattr(modules, "diagram", lambda *_: None)
    assert check_answer(Problem(Cnf(exams(7, 3, 2, EncType.seqcounter))), Answer("UNSATISFIABLE", [])) == ["revealing"]


def ramsey(vertices):
    edge = {pair: number for number, pair in enumerate(combinations(range(vertices), 2), start=1)}
    subsets = ((some, sign) for size, sign in ((3, -1), (5, 1)) for some in combinations(range(vertices), size))
    return [[sign * edge[pair] for pair in combinations(some, 2)] for some, sign in subsets]


def checked_run(name, text, *words):
    """The verdict of the command that the summary names."""
    Path(name).write_text(text)
    result = command(name, *words, "--proof", "proof", "--proof-format", "veripb", "--time-limit", 100)
    (line,) = [line for line in result.stderr.splitlines() if line.startswith("check with")]
    files = shlex.split(line)[3:]
    return files, verdict(*files)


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
        ("in.knf", "p knf 3 2\nk 2 1 2 3 0\nk 2 -1 -2 -3 0\n", "proof.opb", "UNSATISFIABLE"),
    ],
    ids=["model", "names", "maximum", "wcnf", "old wcnf", "infeasible", "knf"],
)
def test_each_format_has_a_proof_of_its_answer(name, text, read, result):
    assert checked_run(name, text, "--solve") == ([read, "proof"], f"s VERIFIED {result}")


def test_the_output_is_checked_as_it_is_or_as_a_copy():
    files, result = checked_run("in.cnf", dimacs(ramsey(13)), "out.cnf")
    assert (files, result) == (["in.cnf", "proof", "proof.out.opb"], "s VERIFIED OUTPUT EQUISATISFIABLE")
    files, result = checked_run("in.opb", "min: +1 aa +1 bb +1 cc +1 dd ;\n+3 aa +3 bb +3 cc +3 dd >= 4 ;\n", "out.opb")
    assert (files, result[:29]) == (["in.opb", "proof", "out.opb"], "s VERIFIED OUTPUT EQUIOPTIMAL")


def test_python_writes_a_compressed_proof():
    assert symbreak.solve(pigeonhole(6, 5), proof=Path("proof.gz")).status == "UNSATISFIABLE"
    Path("proof").write_bytes(gzip.decompress(Path("proof.gz").read_bytes()))
    assert verdict("proof.opb", "proof") == "s VERIFIED UNSATISFIABLE"


def test_what_has_no_proof_is_refused_by_name():
    assert "XOR" in command("-", "--proof", "p", stdin="p cnf 3 1\nx1 2 3 0\n").stderr
    assert "soft clauses" in error_of(command("-", "--proof", "p", stdin="h 1 2 0\n1 1 -2 0\n"))
    assert not Path("p").exists()
