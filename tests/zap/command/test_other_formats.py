"""The commands of `zap` on constraints, in each format of `symbreak` and in the language."""

import json

import pytest
from support.brute import assignments
from support.command import error_of, parse_model
from support.problems import symmetric_problem
from support.seeds import seeded
from support.texts import DIALECTS, as_text
from support.zap_groups import random_literals
from support.zap_language import zap

from zapsolver import parse_zap

TEXTS = {
    "DIMACS with XOR lines": "p cnf 3 1\nx1 2 3 0\n",
    "KNF": "p knf 3 1\nk 2 1 2 3 0\n",
    "cnf+": "p cnf+ 3 1\n1 2 3 <= 1\n",
    "WCNF": "h 1 2 3 0\n2 -1 0\n",
    "OPB": "* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n",
}


@pytest.mark.parametrize("kind", TEXTS)
@pytest.mark.parametrize("words", ["stable -", "convert - -"])
def test_other_commands_refuse_them_by_name(words, kind):
    assert f"this is {kind}, but this command takes only" in error_of(zap(*words.split(), stdin=TEXTS[kind]))


@pytest.mark.parametrize("text", [TEXTS["WCNF"], "min: +1 x1 ;\n+1 x1 +1 x2 >= 1 ;\n"])
def test_an_objective_is_refused(text):
    assert "but zap does not optimise; use 'symbreak --solve'" in error_of(zap("solve", "-", stdin=text))


@pytest.mark.parametrize("dialect", ["xor", "knf", "cnf+", "opb"])
@seeded(10)
def test_answers_agree_with_enumeration(rng, dialect):
    stated = symmetric_problem(rng, DIALECTS[dialect])
    models, result = stated.costs(), zap("solve", "-", "-q", stdin=as_text(stated, dialect))
    assert result.returncode == (10 if models else 20)
    if dialect == "opb" and models:
        assert tuple(int(word.replace("x", "")) for word in result.stdout.split() if "x" in word) in models
    elif models:
        assert tuple(parse_model(result.stdout)) in models


@pytest.mark.parametrize(
    ("text", "values", "format"),
    [("h 1 2 0\nh -1 0\n", "01", "wcnf"), ("+2 rain +1 sun = 1 ;\n", "-rain sun", "opb")],
)
def test_a_model_is_in_the_terms_of_its_format(tmp_path, text, values, format):
    assert zap("solve", "-", "--stats", tmp_path / "s", stdin=text).stdout == f"s SATISFIABLE\nv {values}\n"
    assert json.loads((tmp_path / "s").read_text())["input"] == format


def test_given_generators_serve_constraints(tmp_path):
    (tmp_path / "g").write_text("(1 2)\n(2 3)\n")
    result = zap("solve", "-", "--use-generators", tmp_path / "g", stdin="p knf 3 2\nk 2 1 2 3 0\nk 2 -1 -2 -3 0\n")
    assert (result.returncode, "2 generators" in result.stderr) == (20, True)


@seeded(40)
def test_the_language_without_quantifiers(rng):
    lines = []
    for _ in range(rng.randint(1, 4)):
        literals = random_literals(rng, 5, rng.randint(1, 5))
        count = f"{rng.choice(['<', '<=', '=', '>=', '>', '%2='])} {rng.randint(0, 3)}" * (rng.random() < 0.8)
        lines.append(" ".join(f"{'-' * (literal < 0)}a{abs(literal)}" for literal in literals) + f" {count} ;\n")
    theory = parse_zap(text := "".join(lines))
    satisfiable = any(theory.violated_line(model) is None for model in assignments(range(1, theory.variables + 1)))
    assert zap("solve", "-", stdin=text).returncode == (10 if satisfiable else 20)
