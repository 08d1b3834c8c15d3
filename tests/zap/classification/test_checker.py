"""`zap check` verifies the lists of counts, and rejects short lists, repeated classes and non-models."""

import shutil
from math import prod
from pathlib import Path

import pytest
from support.brute import assignments, image, sympy_order
from support.command import dimacs
from support.command import symbreak as command
from support.encoded import regular
from support.families import ramsey, shuffled
from support.problems import orbit, random_row
from support.seeds import NotApplicable, seeded
from support.strategies import signed_permutation
from support.zap_language import zap

import symbreak
from symbreak.files.cycles import format_cycles
from symbreak.native.problems import Cnf, Sums
from symbreak.problem.problem import Problem
from zapsolver.classification.classes import Classes
from zapsolver.classification.models import Models
from zapsolver.refutation.chain import Chain

NEEDS_CHECKER = pytest.mark.skipif(shutil.which("veripb") is None, reason="VeriPB is not installed")
COUNT = 6


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def checked(*words, source="in.cnf"):
    """The summary or the error."""
    result = zap("check", source, "proof", *words)
    assert (result.returncode, result.stdout) in ((0, "s VERIFIED\n"), (1, ""))
    return result.stderr


def counted(clauses, *words):
    Path("in.cnf").write_text(dimacs(clauses))
    assert command("in.cnf", "--count", "--proof", "proof", *words).returncode in (10, 20)


def both_signs(g):
    return g | {-v: -x for v, x in g.items()}


def classes_of(models, generators):
    classes = []
    for first in models:
        if not any(first in each for each in classes):
            classes.append(members := [first])
            for model in members:
                images = {tuple(sorted((image(g, x) for x in model), key=abs)) for g in generators}
                members += images.difference(members)
    return classes


def drawn(rng):
    """Clauses, generators that keep them, and the classes of the models."""
    generators = [g for _ in range(2) if (g := signed_permutation(rng, COUNT))]
    rows = [each for _ in range(2) for each in orbit(random_row(rng, "clause", COUNT), generators, 10**4)]
    clauses = [[x for _, x in row.terms] for row in rows] + [[v, -v] for v in range(1, COUNT + 1)]
    models = [each for each in assignments(range(1, COUNT + 1)) if not any(map(set(each).isdisjoint, clauses))]
    if len(classes := classes_of(models, generators)) < 2 or len(models) == 2**COUNT:
        raise NotApplicable
    return clauses[:-COUNT], generators, classes


def write_claim(clauses, generators, listed):
    """The input, the group and the list. Returns the list's constraints."""
    Path("in.cnf").write_text(dimacs(clauses, COUNT))
    Path("group").write_text("".join(f"{format_cycles(g)}\n" for g in generators))
    names = [[f"x{x}" if x > 0 else f"~x{-x}" for x in each] for each in listed]
    rows = [f"{COUNT} ~s{i} {' '.join(f'1 {x}' for x in each)} >= {COUNT}" for i, each in enumerate(names)]
    rows.append(f"{' '.join(f'1 s{i}' for i in range(len(listed)))} >= 1")
    Path("proof.out.opb").write_text("".join(f"{row} ;\n" for row in rows))
    return rows


@seeded(25)
def test_greatest_images_tell_the_classes(rng):
    generators = [signed_permutation(rng, COUNT) for _ in range(rng.randint(0, 3))]
    literals = [rng.choice([v, -v]) for v in rng.sample(range(1, COUNT + 1), COUNT)]
    classes = Classes(literals, Chain(literals, list(map(both_signs, generators))))
    assert classes.order == (sympy_order(generators) if any(generators) else 1)
    told = [
        ({classes.of(m) for m in each}, len(each))
        for each in classes_of(list(assignments(range(1, COUNT + 1))), generators)
    ]
    assert all([size for _, size in keys] == [size] for keys, size in told)
    assert len(set().union(*(keys for keys, _ in told))) == len(told)


@seeded(25)
def test_assignments_extend_as_enumeration_says(rng):
    rows = [
        (
            [(rng.randint(-4, 4), rng.choice([v, -v])) for v in rng.sample(range(1, 7), 4)],
            rng.choice([">=", "<=", "="]),
            rng.randint(-2, 3),
        )
        for _ in range(2)
    ]
    problem = Problem(Cnf([[1, -5, 6]], COUNT), Sums(rows))
    truth = [each for each in assignments(range(1, COUNT + 1)) if problem.first_fault(each) is None]
    models = Models(problem)
    for size in 3, COUNT:
        assert {each for each in assignments(range(1, size + 1)) if models.has(each)} == {each[:size] for each in truth}


@NEEDS_CHECKER
@seeded(8)
def test_true_lists_are_verified(rng):
    clauses, generators, classes = drawn(rng)
    write_claim(clauses, generators, [])
    assert command("in.cnf", "--count", "--proof", "proof", "--use-generators", "group").returncode == 10
    said = checked("--use-generators", "group")
    free = int(said.split("without ")[1].split()[0]) if "free variable" in said else 0
    assert f"models {sum(map(len, classes)) >> free}," in said
    assert free or f"classes {len(classes)}," in said


@pytest.mark.parametrize("fault", ["repeated", "no model"])
@seeded(10)
def test_repeated_classes_and_other_assignments_are_rejected(rng, fault):
    clauses, generators, classes = drawn(rng)
    listed = [rng.choice(each) for each in classes]
    others = set(assignments(range(1, COUNT + 1))).difference(*classes)
    listed.insert(
        rng.randrange(len(listed)), rng.choice(rng.choice(classes) if fault == "repeated" else sorted(others))
    )
    write_claim(clauses, generators, listed)
    Path("proof").write_text("pseudo-Boolean proof version 3.0\noutput DERIVABLE FILE;\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("zapsolver.classification.proof.Proof.verify", lambda *_: None)
        assert ("in the same class" if fault == "repeated" else "is no model") in checked("--use-generators", "group")


@NEEDS_CHECKER
@pytest.mark.parametrize("rule", ["red", "a"])
@seeded(4)
def test_a_short_list_is_rejected_although_veripb_accepts_it(rng, rule):
    clauses, generators, classes = drawn(rng)
    leader, some = write_claim(clauses, generators, [model := rng.choice(classes)[0]])
    witness = " ".join(f"x{abs(x)} -> {int(x > 0)}" for x in model)
    steps = [
        f"@leader red {leader} : s0 0;",
        f"@some red {some} : s0 1 % a comment\n {witness};" if rule == "red" else f"@some a {some};",
    ]
    tail = [
        "core id @leader @some;",
        "del range 1 @leader;",
        "output DERIVABLE FILE;",
        "conclusion NONE;",
        "end pseudo-Boolean proof;\n",
    ]
    Path("proof").write_text("\n".join(["pseudo-Boolean proof version 3.0", *steps, *tail]))
    assert ("a `red` line changes x1" if rule == "red" else "the rule `a`") in checked()
    if rule == "red":
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("zapsolver.classification.proof.Proof.audit_definitions", lambda *_: None)
            assert "classes 1," in checked()


@NEEDS_CHECKER
def test_a_list_that_has_lost_a_line_is_rejected():
    counted(shuffled(ramsey(3, 4, 8)))
    assert "classes 3, models 17640, group order 40320" in checked()
    first, *rest, last = Path("proof.out.opb").read_text().splitlines()
    Path("shorter").write_text("\n".join([*rest, last.replace(f"1 {first.split()[1][1:]} ", ""), ""]))
    assert "VeriPB does not say" in checked("--classes", "shorter")


@NEEDS_CHECKER
def test_the_group_must_be_the_one_that_is_meant():
    counted(ramsey(3, 3, 5))
    assert "classes 1, models 12, group order 240" in checked()
    Path("group").write_text("(2 5)(3 6)(4 7)\n")
    assert "not in the given group" in checked("--use-generators", "group")


@NEEDS_CHECKER
def test_behind_encodings_the_projection_and_the_group_are_given():
    case = regular(6, 3, "seqcounter")
    project = "--project", ",".join(map(str, case.main))
    counted(case.clauses, *project, "--generators", "group")
    assert "give the count's projection" in checked()
    assert "give the group with --use-generators" in checked(*project)
    assert f"classes 2, models 70, group order {prod(range(1, 7))}" in checked(*project, "--use-generators", "group")


@NEEDS_CHECKER
def test_a_count_without_a_model_and_one_from_python():
    counted(ramsey(3, 3, 6))
    assert "no model" in checked()
    symbreak.count_models(symbreak.Constraints(linear=[([(1, v) for v in range(1, 6)], "<=", 2)]), proof="proof")
    assert "classes 3, models 16, group order 120" in checked(source="proof.opb")


def test_the_options_of_a_count_serve_no_other_certificate():
    Path("in.cnf").write_text(dimacs([[1], [-1]]))
    assert zap("solve", "in.cnf", "--proof", "proof").returncode == 20
    assert zap("check", "in.cnf", "proof", "--project", 1).returncode == 2


def test_a_missing_checker_is_named(monkeypatch):
    counted(ramsey(3, 3, 5))
    monkeypatch.setenv("PATH", "")
    assert "cargo install veripb" in checked()
