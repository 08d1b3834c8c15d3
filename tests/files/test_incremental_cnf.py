"""iCNF: which files ask questions, and what is refused."""

import pytest
from support.command import error_of, symbreak

from symbreak.errors import InputError
from symbreak.files.incremental import IncrementalInputError
from symbreak.files.reading import parse_problem

BODY = b"1 -2 0\na 2 -1 0\n2\n3 0 a 0\n"


@pytest.mark.parametrize("header", [b"", b"p cnf 2 1\n", b"p inccnf\n", b"p inccnf\np cnf 3 2\n", b"p inccnf\n" * 2])
@pytest.mark.parametrize("size", [1, 3, 100])
def test_assumptions_after_a_clause_make_a_file_incremental(header, size):
    text = header + BODY
    with pytest.raises(IncrementalInputError) as caught:
        parse_problem((text[i : i + size] for i in range(0, len(text), size)), "in")
    assert list(caught.value.statements) == [(False, [1, -2]), (True, [2, -1]), (False, [2, 3]), (True, [])]
    assert caught.value.warnings == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"p inccnf\n2 -0 1 0\n", "line 2: expected a literal, found '-0'"),
        (b"p inccnf\n2 c3 1 0\n", "line 2: expected a literal, found 'c3'"),
        (b"p inccnf\nx1 2 0\n", "line 2: an XOR line belongs in a 'p cnf' file"),
        (b"1 0\na 1 0\nh 1 0\n", "line 3: an 'h' line belongs in a WCNF file"),
        (b"p cnf 2 2\n1 0\na 1", "line 3: the last clause has no closing 0; the file may be cut short"),
        (b"p cnf 2 1\n1 0\na 1 0\np cnf 2 1\n2 0\n", "line 4: a second header"),
        (b"p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "line 2: quantifiers (QDIMACS) are not supported; assumptions belong in"),
        (b"p cnf 2 2\n1 0\nx1 2 0\na 1 0\n", "line 4: quantifiers (QDIMACS) are not supported; assumptions belong in"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError) as caught:
        parse_problem([text], "in")
    assert str(caught.value).startswith(f"in: {message}")


def test_only_solving_answers_the_questions():
    text = f"Title\np cnf 3 2\n{BODY.decode()}"
    run = symbreak("-", "--solve", stdin=text)
    assert [line for line in run.stdout.splitlines() if line[0] == "s"] == ["s UNSATISFIABLE", "s SATISFIABLE"]
    assert "skipped the text above the header" in run.stderr
    assert "read only by symbreak --solve" in error_of(symbreak("-", "--count", stdin=text))
