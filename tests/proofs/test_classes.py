"""The real checker verifies that no class is missing, and the proof's permutations lead each model to the list."""

import re
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from pysat.card import CardEnc
from support.brute import image
from support.command import dimacs, error_of
from support.command import symbreak as command
from support.encoded import FAMILIES, encoded
from support.problems import symmetric_problem
from support.projection import projected_models
from support.veripb import NEEDS_CHECKER, checked_run, ramsey, verdict

import symbreak

pytestmark = NEEDS_CHECKER


def literals_in(text):
    return [int(number) * (-1 if sign else 1) for sign, number in re.findall(r"(~?)x(\d+)", text)]


def check_list(models, classes):
    """Each model is listed, or the witnesses of `dom` connect it to one that is."""
    if not models:
        assert verdict("proof.opb", "proof") == "s VERIFIED UNSATISFIABLE"
        return
    assert verdict("proof.opb", "proof", "proof.out.opb") == "s VERIFIED OUTPUT DERIVABLE"
    listed = {frozenset(literals_in(line)[1:]) for line in Path("proof.out.opb").read_text().splitlines()[:-1]}
    shown = {abs(each) for each in next(iter(listed))}

    def cut(model):
        return frozenset(each for each in model if abs(each) in shown)

    assert listed == {cut(each.model) for each in classes}
    rows = {tuple(literals_in(text)) for text in re.findall(r"dom [^:]*:([^:]*):", Path("proof").read_text())}
    witnesses = [dict(zip(row[::2], row[1::2], strict=True)) for row in rows]
    reached = list(listed)
    for model in reached:
        images = {frozenset(image(g, each) for each in model) for g in witnesses} - listed
        listed |= images
        reached += images
    assert listed == set(map(cut, models))


@pytest.mark.parametrize("projected", [False, True], ids=["whole", "projected"])
def test_symmetric_problems(projected):
    for seed in range(25):
        rng = Random(f"classes {projected} {seed}")
        stated = symmetric_problem(rng, rng.sample(["clause", "count", "sum", "parity"], 2), 6)
        problem = stated.problem()
        formula = symbreak.Constraints(
            clauses=problem.cnf.clauses(),
            linear=problem.sums.rows(),
            parities=problem.parities.clauses(),
            variables=problem.variables,
        )
        project = range(1, rng.randint(2, stated.variables)) if projected else None
        kind = rng.choice(["mixed", "mixed", "variable", "value"])
        print(seed)
        classes = list(symbreak.enumerate_models(formula, project=project, symmetries=kind, proof="proof"))
        check_list(stated.costs(), classes)


@pytest.mark.parametrize("family", [each for each in FAMILIES if each.__name__ != "chains"], ids=lambda f: f.__name__)
def test_damaged_encodings(family):
    for seed in range(4):
        rng = Random(f"classes {family.__name__} {seed}")
        case = encoded(rng, family, [rng.choice(["none", "none", "slip", "constant", "drop"])])
        print(seed)
        if symbreak.count_models(case.clauses, project=case.main).models < 3_000:
            classes = list(symbreak.enumerate_models(case.clauses, project=case.main, proof="proof"))
            check_list(projected_models(case.clauses, case.main), classes)


def regular_graphs(vertices, degree):
    edge = {pair: number for number, pair in enumerate(combinations(range(vertices), 2), start=1)}
    clauses, top = [], len(edge)
    for vertex in range(vertices):
        cnf = CardEnc.equals([number for pair, number in edge.items() if vertex in pair], degree, top_id=top)
        clauses, top = clauses + cnf.clauses, cnf.nv
    return clauses, edge


def test_a_given_subgroup_behind_encodings():
    clauses, edge = regular_graphs(6, 2)
    turn = {
        number: edge[min((a + 1) % 6, (b + 1) % 6), max((a + 1) % 6, (b + 1) % 6)] for (a, b), number in edge.items()
    }
    classes = list(symbreak.enumerate_models(clauses, project=edge.values(), generators=[turn], proof="proof"))
    assert len(classes) > 2
    check_list(projected_models(clauses, list(edge.values())), classes)


def test_the_proof_fails_for_a_shorter_list_and_for_a_formula_with_more_classes():
    clauses, edge = regular_graphs(8, 3)
    files, result = checked_run("in.cnf", dimacs(clauses), "--count", "--project", f"1-{len(edge)}")
    assert (files, result) == (["in.cnf", "proof", "proof.out.opb"], "s VERIFIED OUTPUT DERIVABLE")
    *leaders, one_of = Path("proof.out.opb").read_text().splitlines()
    assert len(leaders) == 6
    Path("short.opb").write_text("\n".join([*leaders[1:], one_of.split(" ", 2)[2], ""]))
    assert verdict("in.cnf", "proof", "short.opb").startswith("failed")
    assert checked_run("in.cnf", dimacs(ramsey(9)), "--enumerate")[1] == "s VERIFIED OUTPUT DERIVABLE"
    Path("near.cnf").write_text(dimacs([clause for clause in ramsey(9) if len(clause) == 3]))
    assert verdict("near.cnf", "proof", "proof.out.opb").startswith("failed")


def test_no_model_is_a_refutation():
    assert checked_run("in.cnf", dimacs(ramsey(14)), "--count") == (["in.cnf", "proof"], "s VERIFIED UNSATISFIABLE")
    assert checked_run("in.cnf", dimacs([[1], [-1]]), "--count")[1] == "s VERIFIED UNSATISFIABLE"


def test_a_count_that_is_cut_short_has_no_proof():
    with pytest.warns(RuntimeWarning, match="none was written"):
        assert not symbreak.count_models(ramsey(12), time_limit=0, proof="proof").complete
    assert not Path("proof").exists()


def test_what_has_no_proof_is_refused_before_the_search():
    assert "XOR" in error_of(command("-", "--count", "--proof", "p", stdin="p cnf 9 1\nx1 2 3 4 5 6 7 8 9 0\n"))
    assert "DSR" in command("-", "--count", "--proof", "p", "--proof-format", "dsr", stdin=dimacs([[1]])).stderr
    assert not Path("p").exists()
