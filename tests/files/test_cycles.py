"""Generator files."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.strategies import signed_permutations

from symbreak.errors import InputError
from symbreak.files.cycles import format_cycles, parse_cycles
from symbreak.files.generators import parse_generators


@pytest.mark.parametrize(
    ("permutation", "text"),
    [
        ({2: 1, 1: 2}, "( 1 2 ) ( -1 -2 )"),
        ({1: -1, 3: -3}, "( 1 -1 ) ( 3 -3 )"),
        ({1: -2, 2: -1}, "( 1 -2 ) ( -1 2 )"),
        ({1: 2, 2: -1}, "( 1 2 -1 -2 )"),
        ({}, "( )"),
    ],
)
def test_notation(permutation, text):
    assert format_cycles(permutation) == text
    assert parse_cycles(text, 3) == permutation


@given(signed_permutations(9))
def test_round_trip(permutation):
    assert parse_cycles(format_cycles(permutation), 9) == permutation


@pytest.mark.parametrize(
    "text", ["(1,2)(-1,-2)", "( 1 2 )", "(-2, -1),", "(1 2)(3)", "(1 2)(2 1)(1 2)", "(1\t2) # a swap"]
)
def test_other_spellings(text):
    assert parse_generators(text, "g", 3) == [(1, {1: 2, 2: 1})]


def test_comments_blank_lines_and_identities_are_skipped_but_counted():
    assert parse_generators("c ( 1 2 )\r\n\r\n# x\n()\nc\n( 1 -1 )", "g", 1) == [(6, {1: -1})]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2", "expected '(' but found '1'"),
        ("( 1 2 ) )", "expected '(' but found ')'"),
        ("( 1 ( 2 ) )", "expected a literal or ')' but found '('"),
        ("( 1 x )", "found 'x'"),
        ("( 1 0 )", "found '0'"),
        (f"( 1 {'9' * 5000} )", "found '9999"),
        ("( 1 2", "')' is missing"),
        ("( 1 -4 )", "variable 4 is not in the formula"),
        ("( 1 2 1 2 )", "literal 1 appears twice"),
        ("rows 2 columns 1", "the matrix ends after 0 of its 2 rows"),
        ("[ (1,2), (2,3)", "the list lacks its closing ']'"),
        ("[ (1,2) ] (2,3)", "found '(' after the end of the list"),
        ("[ (1,2 ]", "the list lacks its closing"),
        ("( 1 2 ) ( 2 3 )", "literal 2 appears twice"),
        ("( 1 2 ) ( -1 -3 )", "-1 goes to -3, but 1 does not go to 3"),
        ("( 1 2 -1 )", "-1 goes to 1, but 1 does not go to -1"),
    ],
    ids=lambda value: value[:20],
)
def test_errors_name_file_line_and_cause(text, cause):
    with pytest.raises(InputError, match=r"^g\.txt: line 2: ") as caught:
        parse_generators(f"( 1 2 )\n{text}\n", "g.txt", 3)
    assert cause in str(caught.value)


@given(st.lists(st.lists(st.sampled_from([-3, -2, -1, 1, 2, 3]), max_size=4, unique=True), max_size=3))
def test_whatever_is_accepted_is_a_permutation(cycles):
    try:
        permutation = parse_cycles("".join(f"({' '.join(map(str, cycle))})" for cycle in cycles), 3)
    except InputError:
        return
    assert sorted(map(abs, permutation.values())) == sorted(permutation)


def test_a_matrix_gives_the_swaps_of_its_rows():
    text = "rows 3 columns 4\n1 -1 2 -2 \n3 -3 -4 4\n\n5 -5 6 -6\n( 7 -7 )\n"
    swaps = [(3, {1: 3, 3: 1, 2: -4, 4: -2}), (5, {3: 5, 5: 3, 4: -6, 6: -4})]
    assert parse_generators(text, "g", 7) == [*swaps, (6, {7: -7})]
    with pytest.raises(InputError, match="line 3: the matrix has 2 columns, but this row has 1"):
        parse_generators("rows 2 columns 2\n1 2\n3\n", "g", 7)


@pytest.mark.parametrize(
    "text",
    [
        "[ (1,2)(3,4), (1,3,5) ]",
        "[\n(1,2)(3,4),\n(1,3,5)\n];\n",
        "G := Group([ ( 1, 2)\n  ( 3, 4), (), ( 1, 3,\n 5) ]);",
        "Group((1,2)(3,4),(1,3,5))",
    ],
)
def test_lists_of_gap(text):
    assert [each for _, each in parse_generators(text, "g", 5)] == [{1: 2, 2: 1, 3: 4, 4: 3}, {1: 3, 3: 5, 5: 1}]
