"""The command on problems with constraints and costs, against enumeration."""

import gzip
import json
import signal
from pathlib import Path

import pytest
from support.brute import extendable
from support.command import dimacs, error_of, parse_output, spawn, symbreak
from support.problems import symmetric_problem
from support.runs import script
from support.seeds import seeded
from support.texts import DIALECTS, as_text, from_text

DECISIONS = ("xor", "knf", "cnf+", "opb")
#: Each has three interchangeable variables.
SAMPLES = {
    "DIMACS with XOR lines": "p cnf 3 2\nx1 2 3 0\n1 2 3 0\n",
    "KNF": "p knf 3 1\nk 2 1 2 3 0\n",
    "cnf+": "p cnf+ 3 1\n1 2 3 <= 1\n",
    "WCNF": "h 1 2 3 0\n2 -1 0\n2 -2 0\n2 -3 0\n",
    "OPB": "max: +2 a +2 b +2 c ;\n+1 a +1 b +1 c <= 2 ;\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def model_of(lines, dialect):
    words = [word for line in lines if line.startswith("v ") for word in line.split()[1:]]
    if dialect.startswith("wcnf"):
        (bits,) = words
        return tuple(v if bit == "1" else -v for v, bit in enumerate(bits, start=1))
    if dialect.startswith("opb"):
        assert all("x" in word for word in words)
    else:
        assert words.pop() == "0"
    return tuple(int(word.replace("x", "")) for word in words)


@pytest.mark.parametrize("dialect", DIALECTS)
@seeded(12)
def test_the_output_keeps_the_optimum_and_every_cost(rng, dialect):
    stated = symmetric_problem(rng, DIALECTS[dialect], most=5)
    result = symbreak("-", "--strict", "--mode", rng.choice(["auto", "fix", "lex"]), stdin=as_text(stated, dialect))
    output = from_text(result.stdout)
    if output.variables <= 11:
        before, after = stated.costs(), output.costs()
        assert all(before[model[: stated.variables]] == cost for model, cost in after.items())
        assert min(after.values(), default=None) == min(before.values(), default=None)


@pytest.mark.parametrize("dialect", DIALECTS)
@seeded(5)
def test_solving_gives_a_best_model_as_the_competition_writes_it(rng, dialect):
    stated = symmetric_problem(rng, DIALECTS[dialect], most=6)
    result, costs = symbreak("-", "--solve", stdin=as_text(stated, dialect)), stated.costs()
    lines = result.stdout.splitlines()
    heard = [int(line[2:]) * (-1 if stated.maximise else 1) for line in lines if line.startswith("o ")]
    if not costs:
        assert (result.returncode, lines) == (20, ["s UNSATISFIABLE"])
        return
    assert costs[model_of(lines, dialect)] == min(costs.values())
    if dialect.startswith("wcnf") or stated.of_kind("cost"):
        assert (result.returncode, lines[len(heard)], heard[-1]) == (30, "s OPTIMUM FOUND", min(costs.values()))
        assert heard == sorted(set(heard), reverse=True)
    else:
        assert (result.returncode, lines[0]) == (10, "s SATISFIABLE")


@pytest.mark.parametrize("dialect", DECISIONS)
@seeded(8)
def test_plain_dimacs_has_the_same_models_if_all_is_frozen(rng, dialect):
    stated = symmetric_problem(rng, DIALECTS[dialect], most=6)
    text, variables = as_text(stated, dialect), range(1, stated.variables + 1)
    for frozen in ([], ["--freeze", f"1-{stated.variables}"]):
        _, clauses = parse_output(symbreak("-", "--to", "cnf", *frozen, stdin=text).stdout)
        kept, models = set(extendable(clauses, variables)), set(stated.costs())
        assert kept == models if frozen else kept <= models and bool(kept) == bool(models)


@pytest.mark.parametrize("text", ["p knf 2 1\nk 3 1 2 0\n", "h 1 0\nh -1 0\n4 2 0\n", "min: x1 ;\n+1 x1 >= 2 ;\n"])
def test_a_refuted_problem_is_written_without_the_empty_clause(text):
    output = from_text(symbreak("-", stdin=text).stdout)
    assert not output.costs()
    assert all(row.terms for row in output.rows)


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_group_is_described_for_every_format(kind):
    Path("in").write_text(SAMPLES[kind])
    result = symbreak("in", "out.gz", "--generators", "group", "--report", "page.html", "--stats", "stats")
    stats = json.loads(Path("stats").read_text())
    assert (result.returncode, stats["group_order"], stats["input_format"]) == (0, "6", kind.split()[0])
    assert "3 variables" in result.stderr
    assert "3 variables" in Path("page.html").read_text()
    assert gzip.decompress(Path("out.gz").read_bytes()).decode() == symbreak("in").stdout
    assert symbreak("in", "--use-generators", "group", "--strict").returncode == 0
    Path("group").write_text("( 1 -1 )\n")
    assert "symmetry" in error_of(symbreak("in", "--use-generators", "group"))


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_dsr_proof_is_a_usage_error(kind):
    result = symbreak("-", "out", "--proof", "proof", "--proof-format", "dsr", stdin=SAMPLES[kind])
    assert (result.returncode, list(Path().iterdir())) == (2, [])
    assert kind.removeprefix("DIMACS with ") in result.stderr


@pytest.mark.parametrize("kind", ["WCNF", "OPB"])
def test_an_objective_cannot_become_dimacs(kind):
    result = symbreak("-", "--to", "cnf", stdin=SAMPLES[kind])
    assert (result.returncode, result.stdout) == (2, "")
    assert "has an objective" in result.stderr


def test_dimacs_stays_dimacs_and_names_become_comments():
    text = dimacs([[1, 2], [-1, -2]])
    assert symbreak("-", "--to", "cnf", stdin=text).stdout == symbreak("-", stdin=text).stdout
    assert symbreak("-", "--to", "cnf", stdin="+1 rain +1 x1 >= 1 ;").stdout.startswith("c 2 rain\np cnf 2 ")


def test_an_answer_in_a_file_has_the_costs_and_the_names_but_no_products():
    result = spawn("-", "out", "--solve", "--stats", "stats", stdin=f"max: +{2**70} a ~b +1 b ;\n")
    assert (result.returncode, result.stdout) == (30, "")
    assert Path("out").read_text().endswith(f"o {2**70}\ns OPTIMUM FOUND\nv a -b\n")
    assert json.loads(Path("stats").read_text())["cost"] == str(2**70)


def test_the_best_model_is_written_at_the_time_limit(monkeypatch):
    def stuck(report):
        report([1, -2, 3])
        signal.pause()

    script(monkeypatch, lambda *_: stuck)
    result = symbreak("-", "--solve", "--time-limit", 2, stdin=SAMPLES["WCNF"])
    assert (result.returncode, result.stdout) == (10, "o 4\ns SATISFIABLE\nv 101\n")
    assert "time limit" in result.stderr
