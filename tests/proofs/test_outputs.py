"""Without --solve, the real checker verifies the output, and rejects one that says more."""

from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from pysat.card import CardEnc, EncType
from support.brute import extendable
from support.command import dimacs, error_of
from support.command import symbreak as command
from support.encoded import DAMAGES, FAMILIES, encoded, roster
from support.encoders import Writer
from support.matrices import matrix_case
from support.problems import KINDS, symmetric_problem
from support.runs import preprocess, run_of
from support.seeds import seeded
from support.veripb import NEEDS_CHECKER, checked_run, exams, ramsey, verdict, words_of_integers

import symbreak
from symbreak.api.query import ProofFile
from symbreak.native.problems import Cnf, Sums
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.proofs.instance import instance_of

pytestmark = NEEDS_CHECKER


def check_output(problem, options):
    """The result of breaking and what was left out, once the checker has verified it."""
    run = run_of(problem, "break", options, "veripb", proof=ProofFile("proof", instance_of(problem))).to_end()
    breaking, certified = run.prepared, run.certified
    result = verdict(certified.input, "proof", *filter(None, [certified.output]))
    claim = "" if breaking.refuted else "OUTPUT DERIVABLE" if breaking.revealed else "OUTPUT EQUI"
    assert result.startswith(f"s VERIFIED {claim}"), result
    return breaking, certified.left_out


def test_the_output_keeps_a_best_model(settings):
    for seed in range(30):
        rng = Random(f"output {settings} {seed}")
        kinds = [kind for kind in KINDS if settings["mode"] != "fix" or kind not in ("soft", "parity")]
        stated = symmetric_problem(rng, rng.sample(kinds, 2), 9)
        print(seed)
        added, costs = check_output(stated.problem(), Options(**settings))[0].added.clauses(), stated.costs()
        kept = costs.keys() & extendable(added, range(1, stated.variables + 1))
        assert min(map(costs.get, kept), default=None) == min(costs.values(), default=None)


def test_the_output_for_matrices(settings):
    for seed in range(15):
        print(seed)
        case = matrix_case(Random(f"matrix {settings} {seed}"), satisfiable=bool(seed % 3))
        check_output(Problem(Cnf(case.clauses)), Options(**settings))


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_the_output_for_damaged_encodings(family):
    revealed = 0
    for seed in range(12):
        rng = Random(f"output {family.__name__} {seed}")
        case = encoded(rng, family, [rng.choice(DAMAGES) if seed % 2 else "none"])
        print(seed)
        revealed += bool(check_output(case.problem(), case.options(mode=rng.choice(["auto", "lex"])))[0].revealed)
    assert revealed


@pytest.mark.parametrize(
    "encoding", ["seqcounter", "totalizer", "cardnetwrk", "sortnetwrk", "mtotalizer", "kmtotalizer"]
)
def test_revealing_is_as_strong_as_without_a_proof(encoding):
    problem = Problem(Cnf(exams(12, 4, 3, getattr(EncType, encoding))))
    breaking, left_out = check_output(problem, Options())
    assert (breaking.revealed, left_out) == (preprocess(problem, Options()).revealed, [])
    assert breaking.revealed
    assert not breaking.refuted
    lines = Path("proof.out.opb").read_text().splitlines()
    Path("stronger.opb").write_text("\n".join([*lines, "+1 x1 +1 x2 +1 x3 >= 3 ;\n"]))
    assert verdict("proof.opb", "proof", "stronger.opb").startswith("failed")


@pytest.mark.parametrize("nurses", [10, 11])
def test_strengthening(nurses):
    problem = roster(nurses, 7, 4, "ADDER").shuffled(Random(nurses)).problem()
    breaking, left_out = check_output(problem, Options())
    assert (breaking.refuted, left_out) == (nurses == 10, [])
    assert breaking.added.clauses() != preprocess(problem, Options(without=["strengthening"])).added.clauses()


@seeded(80)
def test_clauses_that_aliases_shorten(rng):
    """An exclusive or of a variable and its alias is a unit, which propagation does not show."""
    variables = range(1, rng.randint(5, 8))

    def some(count):
        return [rng.choice((v, -v)) for v in rng.sample(variables, count)]

    clauses = [some(rng.randint(2, 4)) for _ in range(rng.randint(0, 5))]
    for a, b in (some(2) for _ in range(2)):
        clauses += [[a, -b], [-a, b]]
    for a, b, c in (some(3) for _ in range(2)):
        clauses += [[a, b, c], [a, -b, -c], [-a, b, -c], [-a, -b, c]]
    check_output(Problem(Cnf(clauses)), Options(mode=rng.choice(["auto", "lex"])))


def test_counters_along_the_order():
    edge = {pair: number for number, pair in enumerate(combinations(range(8), 2), start=1)}
    triangles = [[-edge[pair] for pair in combinations(some, 2)] for some in combinations(range(8), 3)]
    problem = Problem(Cnf(triangles + CardEnc.atleast(list(edge.values()), 14, encoding=EncType.totalizer).clauses))
    breaking, left_out = check_output(problem, Options())
    assert (breaking.counts["counters"], left_out) == (1, [])


def test_row_covers():
    """Cliques of four vertices in a chain use all four colours."""
    rows = [list(range(4 * v + 1, 4 * v + 5)) for v in range(10)]
    edges = [pair for start in (0, 3, 6) for pair in combinations(rows[start : start + 4], 2)]
    problem = Problem(Cnf([*rows, *([-a, -b] for one, other in edges for a, b in zip(one, other, strict=True))]))
    breaking, _ = check_output(problem, Options(without=["twin-fixing", "clausal-fixing"]))
    assert any(step.clauses for step in breaking.steps if type(step).__name__ == "Covered")


def test_an_order_of_many_blocks():
    """Predicates compare hundreds of literals, of which each moves only a few in a block."""
    rows = [list(range(20 * i + 1, 20 * i + 21)) for i in range(20)]
    lines = [*rows, *zip(*rows, strict=True)]
    problem = Problem(Cnf([], 400), Sums([([(1, v) for v in line], "=", 7) for line in lines]))
    assert check_output(problem, Options())[0].counts["lex-leader predicates"] >= 38


def long_parities():
    """The rows and columns of a matrix are odd, each by a chain of gates."""
    writer = Writer(sharing=False)
    rows, columns = writer.matrix(9, 9)
    units = [[writer.chain("xor", line)] for line in (*rows, *columns)]
    return writer.clauses + units + list(map(list, rows))


@pytest.mark.parametrize(
    ("clauses", "technique"),
    [(words_of_integers(6, 6), "integers"), (long_parities(), "revealing")],
    ids=["integers", "parities"],
)
def test_the_summary_names_what_is_left_out(clauses, technique):
    assert checked_run("in.cnf", dimacs(clauses), "out.cnf")[1].startswith("s VERIFIED OUTPUT")
    summary = command("in.cnf", "out.cnf", "--proof", "proof", "--proof-format", "veripb").stderr
    assert technique in next(line for line in summary.splitlines() if line.startswith("left out"))


def test_the_output_is_checked_as_it_is_or_as_a_copy():
    files, result = checked_run("in.cnf", dimacs(ramsey(13)), "out.cnf")
    assert (files, result) == (["in.cnf", "proof", "proof.out.opb"], "s VERIFIED OUTPUT EQUISATISFIABLE")
    files, result = checked_run("in.opb", "min: +1 aa +1 bb +1 cc +1 dd ;\n+3 aa +3 bb +3 cc +3 dd >= 4 ;\n", "out.opb")
    assert (files, result[:29]) == (["in.opb", "proof", "out.opb"], "s VERIFIED OUTPUT EQUIOPTIMAL")


@pytest.mark.parametrize(
    ("name", "text", "claim"),
    [
        ("in.wcnf", "h 1 2 3 0\n1 -1 -2 0\n1 -1 -3 0\n1 -2 -3 0\n2 1 0\n2 2 0\n2 3 0\n", "EQUIOPTIMAL"),
        ("in.cnf", "p cnf 9 1\nx1 2 3 4 5 6 7 8 9 0\n", "EQUISATISFIABLE"),
    ],
    ids=["soft clauses", "xor"],
)
def test_what_the_checker_cannot_read_is_checked_as_a_copy(name, text, claim):
    files, result = checked_run(name, text, f"out.{name}")
    assert files == ["proof.opb", "proof", "proof.out.opb"]
    assert result.startswith(f"s VERIFIED OUTPUT {claim}")
    before, after = (command(each, "--solve").stdout.splitlines() for each in (name, f"out.{name}"))
    assert [line for line in before if line[0] != "v"][-1] == [line for line in after if line[0] != "v"][-1]
    assert "the mode fix adds none" in error_of(command(name, "--mode", "fix", "--proof", "refused"))
    assert not Path("refused").exists()


def test_repeated_literals_and_tautologies():
    text = "p cnf 3 3\n1 1 2 0\n3 -3 1 0\n-1 -2 0\n"
    assert checked_run("in.cnf", text, "out.cnf")[1] == "s VERIFIED OUTPUT EQUISATISFIABLE"


def test_python_writes_the_proof_of_an_output():
    broken = symbreak.break_symmetries(ramsey(9), proof="proof")
    assert len(broken) == Path("proof.out.opb").read_text().count(";") > len(ramsey(9))
    assert verdict("proof.opb", "proof", "proof.out.opb") == "s VERIFIED OUTPUT EQUISATISFIABLE"
