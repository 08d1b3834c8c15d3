"""XOR lines, KNF, cnf+ and WCNF: what is read, warned of and refused."""

import pytest
from support.reading import check_chunks, parse, parts

from symbreak.errors import InputError
from symbreak.files.reading import parse_dimacs

BIG = 10**30 + 7
COUNT = [(1, 1), (1, -2), (1, 3)]
WEIGHTED = {"clauses": [[1, -2]], "costs": [(3, [2, 3]), (3, [2, 3])]}

QUIET = [
    (b"p cnf 3 3\nx1 -2 3 0\n1 2 0\nx -1 2 0\n", "DIMACS", {"clauses": [[1, 2]], "parities": [[1, -2, 3], [-1, 2]]}),
    (b"p cnf 3 1\nx-1\n2 0\n", "DIMACS", {"parities": [[-1, 2]]}),
    (b"p knf 3 2\nk 2 1 -2 3 0\n1 2 0\n", "KNF", {"clauses": [[1, 2]], "sums": [(COUNT, ">=", 2)]}),
    (b"p knf 3 2\nk 0 0\nk -1 1 -2 3 0\n", "KNF", {"sums": [([], ">=", 0), (COUNT, ">=", -1)]}),
    (b"p cnf+ 3 2\n1 -2 3 <= 1\n1 -2 3 >= 0\n", "cnf+", {"sums": [(COUNT, "<=", 1), (COUNT, ">=", 0)]}),
    (b"p cnf+ 2 1\nw 2*1 %d*-2 >= 2\n" % BIG, "cnf+", {"sums": [([(2, 1), (BIG, -2)], ">=", 2)]}),
    (b"c note\nh 1 -2 0\n3 2 3 0\n3 2 3 0\n", "WCNF", WEIGHTED),
    (b"3 2 3 0\r\n3\t2 3 0\r\nh 1 -2 0", "WCNF", WEIGHTED),
    (b"p wcnf 3 3 7\n3 2 3 0\n7 1 -2 0\n3 2 3 0\n", "WCNF", WEIGHTED),
    (b"p wcnf 3 3 %d\n3 2 3 0\n%d 1 -2 0\n3 2 3 0\n" % (BIG, BIG), "WCNF", WEIGHTED),
    (b"p wcnf 2 2\n99 1 0\n%d -2 0\n" % BIG, "WCNF", {"costs": [(99, [1]), (BIG, [-2])]}),
    (b"0 1 0\n5 0\nh 0\n", "WCNF", {"clauses": [[]], "costs": [(0, [1]), (5, [])]}),
    (b"3 2 3 0 h 1 -2 0 3 2 3 0\n", "WCNF", WEIGHTED),
    (b"h 1 0 h -2 0 h 3 0 4 -1 0\n", "WCNF", {"clauses": [[1], [-2], [3]], "costs": [(4, [-1])]}),
    (b"p knf 3 2\n1 2 0 k 2 1 -2 3 0\n", "KNF", {"clauses": [[1, 2]], "sums": [(COUNT, ">=", 2)]}),
    (b"p cnf 3 3\n1 2 0 x1 -2 3 0 x -1 2 0\n", "DIMACS", {"clauses": [[1, 2]], "parities": [[1, -2, 3], [-1, 2]]}),
    (b"h 1 0\n", "WCNF", {"clauses": [[1]], "costs": []}),
    (b"p wcnf+ 3 2 9\n9 1 -2 3 <= 1\n2 1 0\n", "wcnf+", {"sums": [(COUNT, "<=", 1)], "costs": [(2, [1])]}),
]

WARNED = [
    (b"p cnf 2 2\nm0m-1 2 0\nm12m1 0\n", "line 2: took the lines that start like 'm0m' as XOR lines"),
    (b"p wcnf 2 2 5\n5 1 0\n6 2 0\n", "line 3: a weight is above the header's top weight; took all such clauses as"),
    (b"p wcnf 2 3 5\n5 1 0\n1 2 0\n", "the header declares 3 clauses, but the file has 2; it may be cut short"),
    (b"p knf 1 1\nk 1 1 2 0\n", "line 2: the header declares 1 variable, but the clauses go up to 2"),
    (b"p knf 2 1\nk 1 1 2", "line 2: the last clause has no closing 0; took it as complete"),
    (b"Rota\np wcnf 1 1\n1 1 0\n", "line 1: skipped the text above the header"),
    (b"%d 1 0\n" % BIG, "no header and no 'h' line; read as WCNF, since a first number is no variable"),
    (b"3 1 0\n", "no 'p cnf' header; found 3 variables and 1 clause; if the first numbers are weights, add"),
]

REFUSED = [
    (b"p cnf 1 1\nx 0\n", "line 2: an XOR line has no literals"),
    (b"p cnf 1 1\nx0 1 0\n", "line 2: expected a literal in 'x0'"),
    (b"p knf 2 1\nx1 2 0\n", "line 2: an XOR line belongs in a 'p cnf' file"),
    (b"p cnf 2 2\n1 2\nx1 2 0\n", "line 3: an XOR line belongs in a 'p cnf' file, after the last clause's 0"),
    (b"p cnf 2 2\n1 0 k 1 1 2 0\n", "line 2: a 'k' line belongs in a 'p knf' file"),
    (b"h 1 h 2 0\n", "line 1: expected a literal, found 'h'"),
    (b"p cnf 2 1 9\n9 1 2 0\n", "the header's third number, 9, must count the variables of the 'c p show' lines"),
    (b"p cnf 3 1 1\nc p show 1 2 0\n2 0\n", "the header's third number, 1, must count"),
    (b"p cnf 2 1\nh 1 2 0\n", "line 2: an 'h' line belongs in a WCNF file"),
    (b"p cnf 2 1\nk 1 1 2 0\n", "line 2: a 'k' line belongs in a 'p knf' file"),
    (b"p cnf 2 1\n1 2 <= 1\n", "line 2: '<=' belongs in a 'p cnf+' or 'p wcnf+' file"),
    (b"p knf 2 1\nk two 1 2 0\n", "line 2: expected a whole number as the bound, found 'two'"),
    (b"p cnf+ 2 1\n1 2 <= 1.5\n", "line 2: expected a whole number as the bound, found '1.5'"),
    (b"p cnf+ 2 1\n1 2 <=\n", "line 2: the last constraint has no bound; the file may be cut short"),
    (b"p cnf+ 2 1\nw 1 2 <= 1\n", "line 2: expected WEIGHT*LITERAL, '<=' or '>=', found '1'"),
    (b"p cnf+ 2 1\nw 1*a <= 1\n", "line 2: expected a literal in '1*a'"),
    (b"p wcnf+ 2 1 9\n3 1 2 <= 1\n", "line 2: soft cardinality constraints are not supported"),
    (b"h 1 0\n-1 2 0\n", "line 2: the weight '-1' is negative"),
    (b"h 1 0\n0.5 2 0\n", "line 2: expected 'h' or a whole number as the weight, found '0.5'"),
    (b"-1 2 0\nh 1 0\n", "line 2: an 'h' line marks WCNF, but a clause above it has no weight"),
    (b"h 1 0\n3 1", "line 2: the last clause has no closing 0"),
    (b"h 1 0\n" + b"9" * 1030 + b" 1 0\n", f"line 2: the number '{'9' * 40}...' is above the limit of"),
    (b"h 2000000001 0\n", "line 1: literal '2000000001' is above the limit"),
    (b"p wcnf 2 1 0\n", "line 1: the header must be 'p wcnf VARIABLES CLAUSES [TOP]', not 'p wcnf 2 1 0'"),
    (b"p knf 2 1 5\n", "line 1: the header must be 'p knf VARIABLES CLAUSES', not"),
    (b"p qcnf 2 1\n", "line 1: the header must be 'p cnf', 'p knf', 'p cnf+', 'p wcnf' or 'p wcnf+', not"),
]


@pytest.mark.parametrize(("text", "kind", "expected"), QUIET)
def test_dialects_are_read_quietly(text, kind, expected):
    file = parse(text)
    assert (file.layout.format, parts(file.problem), file.warnings) == (kind, expected, [])


@pytest.mark.parametrize(("text", "warning"), WARNED)
def test_doubtful_files_are_read_with_a_warning(text, warning):
    (found,) = parse(text).warnings
    assert found.startswith(f"in: {warning}")


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_errors_name_file_line_and_cause(text, message):
    with pytest.raises(InputError) as error:
        parse(text)
    assert str(error.value).startswith(f"in: {message}")


def test_the_number_of_a_matrix_is_no_literal():
    assert parts(parse(b"m0m-1 2 0\nm12m3 0\n").problem) == {"parities": [[-1, 2], [3]]}


@pytest.mark.parametrize("name", ["a.wcnf", "A.WCNF.gz"])
def test_the_name_decides_only_if_the_content_cannot(name):
    assert parts(parse(b"3 1 0\n", name).problem) == {"costs": [(3, [1])]}
    with pytest.raises(InputError, match="the weight '-3' is negative"):
        parse(b"-3 1 0\n", name)
    assert parts(parse(b"p cnf 3 1\n3 1 0\n", name).problem) == {"clauses": [[3, 1]]}


def test_chunks_may_be_cut_at_every_offset():
    for text, *_ in QUIET + WARNED + REFUSED:
        check_chunks(text)


def test_a_caller_that_needs_clauses_refuses_the_rest():
    for text, *_ in QUIET:
        with pytest.raises(InputError, match="only plain DIMACS CNF can be used here"):
            parse_dimacs([text], "in")
