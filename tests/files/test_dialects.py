"""Files as other tools write them, and the comments that have a meaning to those tools."""

import random
from fractions import Fraction

import pytest
from pysat.formula import WCNF
from support.command import error_of, symbreak
from support.reading import check_chunks, outcome, parse, parts

from symbreak import Constraints, InputError, InputWarning, break_symmetries, read_formula, solve, write_formula

OPB = {
    'max: +4 "a b[0]" +1 "c";\n-1 "a b[0]" +1 ~"c" >= 0;\n': {
        "clauses": [[-1, -2]],
        "costs": [(4, [-1]), (1, [-2])],
    },
    "@first 1 x1 1 x2 >= 1 ;\n@second 2 x1 1 x2 >= 2 ;\n": {"clauses": [[1, 2]], "sums": [([(2, 1), (1, 2)], ">=", 2)]},
    "1 t[-2] 1 t[2,-1] 1 y_-3 >= 1 ;\n": {"clauses": [[1, 2, 3]]},
    "+ 2 a + -3 b >= -1 ;\n": {"sums": [([(2, 1), (-3, 2)], ">=", -1)]},
    "+1 x1 +1 x3 >= 1 ;\n* xor x1 ~x2 x3 0\n* xor of the inputs\n": {"clauses": [[1, 3]], "parities": [[1, -2, -3]]},
    "+1 a +1 b >= 1 ;\n* xor a x1 1 ;\n": {"clauses": [[2, 3]], "parities": [[2, 1]]},
}


def run(tmp_path, name, text, *words):
    (tmp_path / name).write_text(text)
    return symbreak(tmp_path / name, *words, "--quiet")


def models_of(text, *words):
    result = symbreak("-", "--count", "--quiet", *words, stdin=text)
    return int(result.stdout.split("c models ")[1].split()[0])


@pytest.mark.parametrize(("text", "expected"), OPB.items())
def test_opb_of_other_tools_is_read_and_written_back(text, expected):
    file = parse(text.encode())
    assert (parts(file.problem), file.warnings) == (expected, [])
    check_chunks(text.encode())
    written = symbreak("-", "--freeze", "1-3", stdin=text).stdout
    assert all(word in written for word in text.split() if word[0] in "@ty" and word != "the")
    assert file.problem.costs is not None or models_of(written) == models_of(text)


@pytest.mark.parametrize("seed", range(3))
def test_damaged_dialects_are_read_alike_in_any_chunks_or_refused_in_one_line(seed):
    rng = random.Random(seed)
    for _ in range(1500):
        text = rng.choice([*OPB, "2.0 1 0\nh -1 2 0\nc 1 a\n", "+1 x1 >= 1\n+1 x2 >= 1\n"]).encode()
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(text))
            splice = rng.choice([b"", b'"', b"@", b"-", b"[", b"\n", b" ", b".0", b"\n* xor x1 1\n", rng.randbytes(1)])
            text = text[:at] + splice + text[at + rng.choice((0, 1, 4)) :]
        result, size = outcome([text]), rng.randint(1, 9)
        assert outcome(text[i : i + size] for i in range(0, len(text), size)) == result, text
        assert not isinstance(result, str) or result.isprintable(), text


def test_line_ends_stand_in_for_semicolons_unless_the_last_is_cut():
    file = parse(b"+1 x1 +1 x2 >= 1\n+2 x1 +1 x2 >= 12\n")
    assert (len(file.problem.cnf), len(file.problem.sums), len(file.warnings)) == (1, 1, 1)
    assert "cut short" in outcome([b"+1 x1 +1 x2 >= 1\n+2 x1 +1 x2 >= 1"])


def test_a_parity_of_opb_counts():
    assert symbreak("-", "--solve", stdin="* xor x1 x3 1\n+1 x1 -1 x3 = 0 ;\n").returncode == 20
    assert "took it as a comment" in symbreak("-", stdin="* xor a b 1\n+1 a +1 b >= 1 ;\n").stderr


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("* ind 1 2 3 4 5 0\n+1 x1 +1 x2 +1 x3 +1 x4 +1 x5 <= 2 ;\n", 16),
        ("+1 x1 +1 x2 +1 x3 +1 x4 +1 x5 <= 2 ;\n* p show x1 x2 x3\n", 7),
        ("c t mc\np knf 5 1\nk 3 1 2 3 4 5 0\n", 16),
        ("p knf 5 1\nk 3 1 2 3 4 5 0\nc MUST MULTIPLY BY 2**3\n", 128),
        ("c t pmc\np cnf 4 2\nc p show 3 4 0\n1 0\n-1 0\n", 0),
    ],
)
def test_every_output_format_keeps_the_count(text, count):
    assert models_of(text) == count
    for to in [], ["--to", "cnf"]:
        assert models_of(symbreak("-", "--freeze", "1-5", *to, stdin=text).stdout) == count


def test_a_multiplier_is_honoured_or_named():
    text = "p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 5 0\n"
    assert models_of(text) == 15
    assert "multiplier is ignored" in symbreak("-", "--count", "--project", "1", stdin=text).stderr
    assert "'1/2'" in error_of(symbreak("-", "--count", stdin=text.replace("5 0", "1/2")))


@pytest.mark.parametrize("header", ["", "* #variable= 3 #constraint= 1\n"])
def test_numbers_that_opb_skips_are_no_variables(header):
    text = f"{header}+1 x10 +1 x20 +1 x30 = 1 ;\n"
    assert (models_of(text), "neither used nor declared" in symbreak("-", "--count", stdin=text).stderr) == (3, True)


def test_a_scaled_objective_is_named():
    text = "* Obj. scale : -1\n* Obj. offset : 7\nmin: -3 x1 ;\n"
    assert "-1 * (cost + 7)" in symbreak("-", "--solve", stdin=text).stderr
    assert "warning" not in symbreak("-", "--solve", stdin=text.replace("-1", "1").replace("7", "0")).stderr


def test_names_in_comments_are_kept_wherever_they_stand():
    lines = symbreak("-", stdin="p cnf 2 1\n1 2 0\nc 1 rain\nc 2 k!7\nc 1 -2 0\nc the end\n").stdout.splitlines()
    assert [line for line in lines if line[0] == "c"] == ["c 1 rain", "c 2 k!7"]


@pytest.mark.parametrize(
    ("text", "cost"),
    [("4.0 1 0\n5.0 2 0\nh -1 -2 0\n", 4), ("p wcnf 1 2 9.0\n3.00 1 0\n9.0 -1 0\n", 3), ("c empty\n", 0)],
)
def test_wcnf_as_pysat_writes_it(tmp_path, text, cost):
    result = run(tmp_path, "in.wcnf", text, "--solve")
    assert (result.returncode, result.stderr, f"o {cost}\ns OPTIMUM FOUND" in result.stdout) == (30, "", True)


@pytest.mark.parametrize(("name", "text"), [("in.wcnf", "3 2 0\n-4 1 0\n"), ("in", "-4 1 0\nh 1 2 0\n")])
def test_a_negative_weight_is_named(tmp_path, name, text):
    assert "negative" in error_of(run(tmp_path, name, text))


def test_reading_names_the_lines_that_it_leaves_out(tmp_path):
    (tmp_path / "in").write_text("p cnf 2 1\nc ind 1 0\n1 2 0\n")
    with pytest.warns(InputWarning, match="projection"):
        read_formula(tmp_path / "in")


@pytest.mark.parametrize(("weights", "factor", "cost"), [((0.3, 0.25), 20, 5), ((Fraction(1, 3), 2), 3, 1)])
def test_writing_fractions_tells_the_factor(tmp_path, weights, factor, cost):
    formula = WCNF()
    formula.append([-1, -2])
    formula.soft, formula.wght = [[1], [2]], list(weights)
    with pytest.warns(InputWarning, match=f"multiplied by {factor}$"):
        write_formula(formula, tmp_path / "out.wcnf")
    assert solve(read_formula(tmp_path / "out.wcnf")).cost == cost


def test_writing_names_the_part_that_a_format_lacks(tmp_path):
    with pytest.raises(InputError, match=r"\.cnf cannot state costs; \.wcnf cannot state parity"):
        write_formula(Constraints(parities=[[1, 2]], minimise=[(1, 1)]), tmp_path / "out")


def test_equal_constraints_compare_equal():
    given = Constraints(clauses=[(1, 2), [-1]], linear=[([[2, 1], (1, 3)], "<=", 2)])
    same = break_symmetries(given, mode="lex", frozen=[1, 2, 3])
    assert (same == given, hash(same) == hash(given), same == Constraints(clauses=given.clauses)) == (True, True, False)
