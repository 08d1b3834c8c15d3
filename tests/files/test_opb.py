"""OPB: what is read, warned of and refused."""

import pytest
from support.reading import check_chunks, parse, parts
from support.texts import as_stated

from symbreak.errors import InputError

HEADER = b"* #variable= 3 #constraint= 1\n"
BODY = b"min: +1 x1 -2 x3 ;\n+3 x1 -1 ~x2 +1 x3 >= 2 ;\n"
PARTS = {"sums": [([(3, 1), (-1, -2), (1, 3)], ">=", 2)], "costs": [(1, [-1]), (-2, [-3])]}

QUIET = {
    "plain": HEADER + BODY,
    "no header": BODY,
    "sizes": b"* #variable= 3 #constraint= 1 #equal= 0 intsize= 3\n" + BODY,
    "crlf": (HEADER + BODY).replace(b"\n", b"\r\n"),
    "cr": (HEADER + BODY).replace(b"\n", b"\r"),
    "tabs": (HEADER + BODY).replace(b" ", b"\t"),
    "ctrl-z": HEADER + BODY + b"\x1a",
    "comments": b"* caf\xe9\n" + HEADER + BODY.replace(b";\n", b"; * +1 x1\n  * x2 >= 1 ;\n"),
    "stars": b"min: +1*x1 -2*x3;\n+3*x1 -1 * ~x2 +1*x3 >= +2;",
    "no ones": b"min: x1 - 2 x3; 3 x1 - ~x2 + x3 >= 2;",
    "tight": b"min:x1-2x3;3x1-1~x2+x3>=2;",
    "over lines": b"min:\n+1 x1\n-2 x3\n;\n+3 x1\n* note\n-1 ~x2 +1 x3\n>=\n2\n;\n",
    "label": BODY.replace(b"+3", b"c1: +3"),
    "strict": BODY.replace(b">= 2", b"> 1"),
    "objective last": b"".join(reversed(BODY.splitlines(keepends=True))),
}

WARNED = [
    (b"* #variable= 3 #constraint= 2\n" + BODY, "the header declares 2 constraints, but the file has 1; it may be cut"),
    (b"* #variable= 2 #constraint= 1\n" + BODY, "line 1: the header declares 2 variables, but the constraints go up"),
    (HEADER + BODY[:-2], "line 3: the last constraint has no ';'; took it as complete"),
]

REFUSED = [
    (b"* only a comment\n", "the input is empty"),
    (BODY[:-2], "line 2: the last statement has no ';'; the file may be cut short"),
    (BODY + BODY, "line 3: a second objective"),
    (b"min: +1 x1\n+1 x2 >= 1 ;\n", "line 2: expected a term or the objective's ';', found '>='"),
    (b"+1 x1 >= 1 +1 x2 >= 1 ;\n", "line 1: expected ';' after the bound, found '+1'"),
    (b"+1 x1 ;\n", "line 1: expected a term or a relation, found ';'"),
    (b"+1 x1 +2 >= 1 ;\n", "line 1: expected a variable, found '>='"),
    (b"+1 x1 - - x2 >= 1 ;\n", "line 1: expected a coefficient or a variable, found '-'"),
    (b"+1 x1 >= x2 ;\n", "line 1: expected a whole number as the bound, found 'x2'"),
    (b"+1 x1 +0.5 x2 >= 1 ;\n", "line 1: expected a whole number, found '0.5'"),
    (b"+1 x1 +1e3 x2 >= 1 ;\n", "line 1: expected a whole number, found '1e3'"),
    (b"+1 x1 != 1 ;\n", "line 1: the relation '!=' is not supported"),
    (b"+1 x1 => 1 ;\n", "line 1: the relation '=>' is not supported"),
    (b"+1 on-call >= 1 ;\n", "line 1: a '-' joins 'on' to the next word; if it is a hyphen, put the name in double"),
    (b"+1 bay-1 +1 bay-2 >= 1 ;\n", "line 1: a '-' joins 'bay' to the next word"),
    (b"+1 bay-2x >= 1 ;\n", "line 1: a '-' joins 'bay' to the next word"),
    (b"soft: 5 ;\n", "line 1: soft constraints (WBO) are not supported"),
    (HEADER + b"[2] +1 x1 >= 1 ;\n", "line 2: soft constraints (WBO) are not supported"),
    (HEADER + b"preserved: x1 ;\n", "line 2: a 'preserved:' line is not supported; use --freeze"),
    (b"+1 x2000000001 >= 1 ;\n", "line 1: variable 'x2000000001' is above the limit of 2000000000 variables"),
    (b"+1 x2000000000 +1 y >= 1 ;\n", "line 1: names and products take the file above the limit"),
    (b"* #variable= 2000000001 #constraint= 0\n", "line 1: the header's variable count '2000000001' is above"),
    (b"+1 x1 >= " + b"9" * 1030 + b" ;\n", f"line 1: the number '{'9' * 40}...' is above the limit of"),
    (b"+1 x1 \xe2\x88\x921 x2 >= 1 ;\n", r"line 1: expected a term or a relation, found '\xe2\x88\x921' (it holds a"),
    (HEADER + b"* note\0\n", "line 2: found a NUL byte"),
]


@pytest.mark.parametrize("kind", QUIET)
def test_dialects_are_read_quietly(kind):
    file = parse(QUIET[kind])
    assert (file.layout.format, file.problem.variables, parts(file.problem), file.warnings) == ("OPB", 3, PARTS, [])


@pytest.mark.parametrize(("text", "warning"), WARNED)
def test_doubtful_files_are_read_with_a_warning(text, warning):
    file = parse(text)
    assert (parts(file.problem), len(file.warnings)) == (PARTS, 1)
    assert file.warnings[0].startswith(f"in: {warning}")


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_errors_name_file_line_and_cause(text, message):
    with pytest.raises(InputError) as error:
        parse(text)
    assert str(error.value).startswith(f"in: {message}")


def test_chunks_may_be_cut_at_every_offset():
    for text in [*QUIET.values(), *dict(WARNED), *dict(REFUSED)]:
        check_chunks(text)


@pytest.mark.parametrize("weight", [10**8 - 1, 10**8, 2**31, 2**62, 2**63 - 1, 2**63, 2**64, 10**200])
def test_weights_are_exact(weight):
    text = f"+{weight} x1 -{weight} x2 +1 x3 +1 x4 +1 x5 = -{weight} ;\n".encode()
    terms = [(weight, 1), (-weight, 2), (1, 3), (1, 4), (1, 5)]
    assert parts(parse(text).problem) == {"sums": [(terms, "=", -weight)]}


def test_other_names_are_numbered_after_the_highest_x():
    problem, layout, *_ = parse(b"+2 rain +2 x2 +2 at[1,2] +2 x01 +2 ~rain >= 3 ;\n")
    assert [literal for _, literal in problem.sums.rows()[0][0]] == [3, 2, 4, 5, -3]
    assert list(layout.opb_names(problem.variables)) == ["x1", "x2", "rain", "at[1,2]", "x01"]


def test_a_hyphen_in_quotes_and_a_minus_before_a_star_are_certain():
    problem, layout, *_ = parse(b'+2 "bay-1" +3*a-2*b >= 2 ;\n')
    assert parts(problem) == {"sums": [([(2, 1), (3, 2), (-2, 3)], ">=", 2)]}
    assert list(layout.opb_names(3)) == ['"bay-1"', "a", "b"]


def test_a_product_is_one_new_variable_that_its_factors_define():
    problem, layout, *_ = parse(b"min: +5 x1 ~x2 ;\n+1 ~x2 x1 +1 x2 x2 >= 1 ;\n")
    assert layout.products == 1
    assert as_stated(problem).costs() == {(1, -2, 3): 5, (1, 2, -3): 0, (-1, 2, -3): 0}
