"""The record of a run: it says enough to redo each step, it can be pickled, and each technique has its switch."""

import json
import pickle
from itertools import product
from pathlib import Path

import pytest
from support.command import symbreak
from support.encoded import FAMILIES, encoded
from support.runs import preprocess
from support.seeds import NotApplicable, seeded

from symbreak import Constraints
from symbreak.api.conversion import to_problem
from symbreak.prepare.prepared import added_clauses
from symbreak.problem.steps import Revealed
from symbreak.proofs.dsr import dsr_proof

DATA = Path(__file__).parent.parent / "data"
each_family = pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)


@each_family
@seeded(3)
def test_the_output_and_the_proof_come_from_pickled_steps(rng, family):
    case = encoded(rng, family, ["none"])
    for proof in False, True:
        breaking = preprocess(pickle.loads(pickle.dumps(case.problem())), case.options(), proof=proof)
        steps = pickle.loads(pickle.dumps(breaking.steps))
        assert added_clauses(steps, case.problem().variables).clauses() == breaking.added.clauses()
        assert not proof or list(dsr_proof(steps)) == list(dsr_proof(breaking.steps))


def test_a_problem_can_be_pickled():
    formula = Constraints(
        clauses=[[1, -2]], linear=[([(10**30, 1), (-2, 3)], "=", 4)], parities=[[1, 3]], soft=[(2, [5])]
    )
    cnf, sums, parities, costs = pickle.loads(pickle.dumps(to_problem(formula)))
    parts = cnf.clauses(), sums.rows(), parities.clauses(), costs.terms(), cnf.variables
    assert parts == (formula.clauses, formula.linear, formula.parities, formula.soft, 5)


def check_definitions(module):
    """With the auxiliaries as defined, the clauses hold exactly where the constraints do."""
    auxiliaries = set(map(abs, module.definitions))
    boundary = sorted({abs(literal) for clause in module.clauses for literal in clause} - auxiliaries)
    for point in product(*((v, -v) for v in boundary)):
        true = set(point)
        for literal in module.definitions:
            needed = any(
                all(-x in true for x in clause if x != literal) for clause in module.clauses if literal in clause
            )
            true.add(literal if needed else -literal)
        sums = all(sum(w for w, x in terms if x in true) >= bound for terms, _, bound in module.sums)
        parities = all(len(true.intersection(row)) % 2 for row in module.parities)
        assert all(not true.isdisjoint(clause) for clause in module.clauses) == (sums and parities)


@each_family
@seeded(3)
def test_each_module_has_its_constraints_and_the_definitions_of_its_auxiliaries(rng, family):
    case = encoded(rng, family, ["none"])
    steps = preprocess(case.problem(), case.options(mode="lex")).steps
    passes = [each for step in steps if isinstance(step, Revealed) for each in step.passes]
    if not (modules := [module for each in passes for module in each.modules() if module.definitions]):
        raise NotApplicable
    for module in modules[:3]:
        check_definitions(module)


@pytest.mark.parametrize(
    ("sample", "names", "key", "gone"),
    [
        ("pigeonhole-12.cnf", "clique-fixing", "techniques", "clique fixing"),
        ("queens-8.cnf", "binary-clauses", "techniques", "binary clauses"),
        ("exams-13.cnf", "wires,knots", "revealed", "at most 3 of 13"),
    ],
)
def test_a_technique_can_be_switched_off(tmp_path, sample, names, key, gone):
    for without in [], ["--without", names]:
        assert symbreak(DATA / sample, "--stats", tmp_path / "stats", *without).returncode == 0
        assert (gone in json.loads((tmp_path / "stats").read_text())[key]) == (not without)


def test_an_unknown_technique_is_refused():
    result = symbreak(DATA / "queens-8.cnf", "--without", "luck")
    assert (result.returncode, "no technique is called 'luck'" in result.stderr) == (2, True)
