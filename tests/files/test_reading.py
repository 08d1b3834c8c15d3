"""The DIMACS dialects that are read, warned of and refused."""

import pytest

from symbreak.errors import InputError
from symbreak.files.reading import parse_dimacs

BODY = b"1 -2 0\n2 3 0\n-1 -3 0\n"
PLAIN = b"p cnf 3 3\n" + BODY
CLAUSES = [[1, -2], [2, 3], [-1, -3]]

QUIET = {
    "plain": PLAIN,
    "crlf": PLAIN.replace(b"\n", b"\r\n"),
    "cr": b"c old Mac\r" + PLAIN.replace(b"\n", b"\r"),
    "no last line end": PLAIN.rstrip(),
    "padded header": b"\n \tp   cnf\t3  3  \n\n" + BODY,
    "capitals": b"C note\nP CNF 3 3\n" + BODY,
    "free layout": b"p cnf 3 3\n1\n-2 0 2\nc inside a clause\n\t3 0 -1 -3\n\f0",
    "comment after a clause": b"p cnf 3 3\n1 -2 0 c 7 0\n2 3 0\n-1 -3 0\n",
    "latin-1 comment": b"c caf\xe9\n" + PLAIN,
    "plus and zeros": b"p cnf 3 3\n+1 -02 0\n0000000002 3 00\n-1 -3 0\n",
    "percent trailer": PLAIN + b"%\n0\n\n",
    "ctrl-z": PLAIN.rstrip() + b"\x1a\x1a",
}

WARNED = [
    (BODY, "no 'p cnf' header; found 3 variables and 3 clauses"),
    (b"\nRota for May\n# draft\n" + PLAIN, "line 2: skipped the text above the header"),
    (b"12 nurses, 3 shifts\n" + PLAIN, "line 1: skipped the text above the header"),
    (b"p cnf 3 1\n" + BODY, "the header declares 1 clause, but the file has 3; all were read"),
    (b"p cnf 3 4\n" + BODY, "the header declares 4 clauses, but the file has 3; it may be cut short"),
    (
        b"p cnf 3 999999999999\n" + BODY,
        "the header declares 999999999999 clauses, but the file has 3; it may be cut short",
    ),
    (b"p cnf 2 3\n" + BODY, "line 3: the header declares 2 variables, but the clauses go up to 3"),
    (PLAIN[:-3] + b"\n\n", "line 4: the last clause has no closing 0; took it as complete"),
]

REFUSED = [
    (b"", "the input is empty"),
    (b"c only a comment\n\n", "the input is empty"),
    (b"p cnf 3 3\n1 -2 0\n2\n\n", "line 3: the last clause has no closing 0; the file may be cut short"),
    (b"1 -2 0\n2", "line 2: the last clause has no closing 0"),
    (b"p cnf 3 2\n1 -2\n2 3\n", "line 3: no clause is ended; every clause must end with 0"),
    (b"p cnf 3 1\r\n\r\n1 or 2 0\r\n", "line 3: expected a literal, found 'or'"),
    (b"p cnf 3 1\r\r1 2.0 0\r", "line 3: expected a literal, found '2.0'"),
    (b"p cnf 3 1\n1 cx 2 0\n", "line 2: expected a literal, found 'cx'"),
    (b"p cnf 3 1\n1 -0 2 3 -1 -2 0\n", "line 2: expected a literal, found '-0'"),
    (b"p cnf 3 1\n1 - 2 0\n", "line 2: expected a literal, found '-'"),
    (b"p cnf 3 1\n1-2 0\n", "line 2: expected a literal, found '1-2'"),
    (b"p cnf 3 1\n" + b"0" * 70 + b"1 0\n", f"line 2: expected a literal, found '{'0' * 40}...'"),
    (b"1 too 0\n2 3 0\n", "line 1: expected a literal, found 'too'"),
    (b"<html>\n", "line 1: expected a literal, found '<html>'"),
    (b"p cnf 3 1\n1 4294967297 0\n", "line 2: literal '4294967297' is above the limit of 2000000000 variables"),
    (b"-18446744073709551617 0\n", "line 1: literal '-18446744073709551617' is above the limit"),
    (b"p cnf 2000000001 0\n", "line 1: the header's variable count '2000000001' is above the limit"),
    (b"p cnf 1 18446744073709551617\n", "line 1: the header's clause count is too large"),
    (b"p cnf 3\n", "line 1: the header must be 'p cnf VARIABLES CLAUSES', not 'p cnf 3'"),
    (b"p cnf -3 1\n", "line 1: the header must be"),
    (b"p cnf 3 1 1 0\n", "line 1: the header must be"),
    (b"p edge 3 1\n", "line 1: the header must be"),
    (b"p " + b"cnf " * 1100, "line 1: the header line is too long"),
    (PLAIN + PLAIN, "line 5: a second header"),
    (BODY + PLAIN, "line 4: the header must come before the clauses"),
    (PLAIN + b"%\n0\n1 2 3 -1 -2 0\n", "line 7: found '1' after the end mark"),
    (PLAIN + b"\x1a3 0\n", "line 5: found '3' after the end mark"),
    (PLAIN + b"\0\0\0", "line 5: found a NUL byte"),
    (b"c note\0\0\0 2 0\n" + PLAIN, "line 1: found a NUL byte"),
    (b"p cnf 2 1\ne 1 2 0\n1 2 0\n", "line 2: quantifiers (QDIMACS) are not supported"),
]

LOOKALIKES = [
    (b"\xc2\xa0", "a no-break space"),
    (b"\xa0", "a no-break space"),
    (b"\xe2\x80\xaf", "a no-break space"),
    (b"\xe2\x80\x8b", "a zero-width space"),
    (b"\xef\xbb\xbf", "a byte-order mark"),
    (b"\xe2\x88\x92", "a typographic minus"),
    (b"\xe2\x80\x93", "a typographic dash"),
]


def parse(text):
    return parse_dimacs([text], "in.cnf")


def outcome(chunks):
    try:
        file = parse_dimacs(chunks, "in.cnf")
    except InputError as error:
        return str(error)
    return file.cnf.variables, file.cnf.clauses(), *file[1:]


@pytest.mark.parametrize("kind", QUIET)
def test_dialects_are_read_quietly(kind):
    file = parse(QUIET[kind])
    assert (file.cnf.variables, file.cnf.clauses(), file.warnings) == (3, CLAUSES, [])


@pytest.mark.parametrize(("text", "warning"), WARNED)
def test_doubtful_files_are_read_with_a_warning(text, warning):
    file = parse(text)
    assert (file.cnf.variables, file.cnf.clauses(), file.warnings) == (3, CLAUSES, [f"in.cnf: {warning}"])


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_errors_name_file_line_and_cause(text, message):
    with pytest.raises(InputError) as error:
        parse(text)
    assert str(error.value).startswith(f"in.cnf: {message}")


@pytest.mark.parametrize(("character", "name"), LOOKALIKES)
@pytest.mark.parametrize("template", [b"p cnf 2 1\n1%b2 0\n", b"\np cnf%b2 1\n", b"\n%b1 0\n2 0\n"])
def test_lookalike_characters_are_named(template, character, name):
    with pytest.raises(InputError, match=f"line 2: .*{name}"):
        parse(template % character)


@pytest.mark.parametrize(
    ("text", "variables", "clauses"),
    [
        (b"p cnf 0 0\n", 0, []),
        (b"p cnf 1 2\n0\n1 0\n", 1, [[], [1]]),
        (b"p cnf 2 3\n1 1 0\n2 -2 0\n1 1 0\n", 2, [[1, 1], [2, -2], [1, 1]]),
        (b"p cnf 40 1\n7 0\n", 40, [[7]]),
        (b"p cnf 2000000000 1\n-2000000000 0\n", 2_000_000_000, [[-2_000_000_000]]),
        (b"c " + b"long " * 100_000 + b"1 2 0\np cnf 1 1\n1 0\n", 1, [[1]]),
    ],
    ids=["no clauses", "empty clause", "repeats", "unused variables", "highest variable", "long comment"],
)
def test_clauses_stay_as_written(text, variables, clauses):
    file = parse(text)
    assert (file.cnf.variables, file.cnf.clauses(), file.warnings) == (variables, clauses, [])


def test_leading_comments_are_kept():
    file = parse(b"c 1 is caf\xe9\r\n  c\r\np cnf 1 2\r\nc-----\r\n1 0\r\nc dropped\r\n-1 0\r\n")
    assert file.comments == b"c 1 is caf\xe9\nc\nc-----\n"


@pytest.mark.parametrize("line", [b"c ind 1 2 0", b"c p show 1 0", b"c\tp  show 0"])
def test_projection_lines_are_kept_wherever_they_stand(line):
    for text in (line + b"\n" + PLAIN, PLAIN + line):
        file = parse(text)
        assert file.comments == line + b"\n"


@pytest.mark.parametrize("line", [b"c independent set", b"c ind is short for index", b"c p shows 1", b"c show 1"])
def test_other_comments_are_no_projection(line):
    assert not parse(PLAIN + line).comments


def test_chunks_may_be_cut_at_every_offset():
    for text in [*QUIET.values(), *dict(WARNED), *dict(REFUSED), PLAIN + b"c ind 1 0\r\n"]:
        whole = outcome([text])
        assert outcome(bytes([byte]) for byte in text) == whole
        for cut in range(len(text)):
            assert outcome([text[:cut], b"", text[cut:]]) == whole


@pytest.mark.parametrize("filler", [b"\0", b"9", b"z"])
def test_an_endless_word_is_refused_in_its_first_chunk(filler):
    chunks = iter([b"p cnf 1 1\n" + filler * 100, filler])
    with pytest.raises(InputError, match="line 2"):
        parse_dimacs(chunks, "in.cnf")
    assert list(chunks) == [filler]
