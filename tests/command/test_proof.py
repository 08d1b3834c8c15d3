"""`--proof`, joined with a solver's proof of the output."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from pysat.solvers import Solver
from support.command import dimacs, parse_output, symbreak
from support.dsr import check_proof
from support.families import pigeonhole, random_3sat, shuffled
from support.strategies import unsatisfiable_matrices

from symbreak.sat.solvers import solver_names

every_mode = pytest.mark.parametrize("mode", ["auto", "lex", "fix"])


def drat_refutation(clauses, name="lingeling"):
    if [] in clauses:
        return ""
    with Solver(name=name, bootstrap_with=clauses, with_proof=True) as solver:
        assert not solver.solve()
        return "\n".join([*solver.get_proof(), "0"])


def joined_proof(clauses, *options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof")
        result = symbreak("-", "--proof", path, *options, stdin=dimacs(clauses))
        assert result.returncode == 0, result.stderr
        assert "only steps that can be certified" in result.stderr
        return path.read_text() + drat_refutation(parse_output(result.stdout)[1])


def solvers_said_to_verify():
    page = (Path(__file__).parents[2] / "docs" / "using" / "proofs.md").read_text()
    (row,) = [line for line in page.splitlines() if "`get_proof()` serves" in line]
    return [name for name in row.split("`")[1::2] if name in solver_names()]


@pytest.mark.parametrize("name", solvers_said_to_verify())
def test_the_solvers_that_the_docs_name_give_proofs_that_check(name):
    clauses = random_3sat(25, 160)
    assert frozenset() in check_proof(clauses, drat_refutation(clauses, name))


@every_mode
@given(case=unsatisfiable_matrices)
def test_the_joined_proof_refutes_the_input(case, mode):
    freeze = [f"--freeze={v}" for v in case.frozen]
    assert frozenset() in check_proof(case.clauses, joined_proof(case.clauses, "--mode", mode, *freeze))


@every_mode
@pytest.mark.parametrize(
    "clauses",
    [[[]], [[1], [-1]], random_3sat(15, 120), shuffled(pigeonhole(6, 5))],
    ids=["empty clause", "units", "no symmetry", "pigeonhole"],
)
def test_the_joined_proof_of_special_inputs(clauses, mode):
    assert frozenset() in check_proof(clauses, joined_proof(clauses, "--mode", mode))
