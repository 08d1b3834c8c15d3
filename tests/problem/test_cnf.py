"""The Cnf value."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symbreak.native.problems import MAX_VARIABLE, Cnf

LITERALS = st.sampled_from([sign * variable for variable in (1, 2, 3, 9, MAX_VARIABLE) for sign in (1, -1)])


class Index:
    """An integer in the way that numpy's are."""

    def __index__(self):
        return -4


def test_counts():
    cnf = Cnf([[1, -5], [], [2]], 3)
    assert (cnf.variables, len(cnf), cnf.literal_count) == (5, 3, 3)
    assert Cnf([[1]], variables=7).variables == 7
    assert (Cnf().variables, Cnf().clauses()) == (0, [])


def test_any_iterables_of_integers():
    assert Cnf(iter([range(1, 3), (Index(),), {3}])).clauses() == [[1, 2], [-4], [3]]


@pytest.mark.parametrize(("start", "stop"), [(0, None), (1, 2), (1, 99), (2, 1), (99, None), (-2, -1), (-99, None)])
def test_clauses_are_sliced_like_a_list(start, stop):
    clauses = [[1], [2, 3], []]
    assert Cnf(clauses).clauses(start, stop) == clauses[start:stop]


@pytest.mark.parametrize(
    ("clause", "cause"),
    [
        ([1, 0], "0 is not a literal"),
        ([1.0], "a literal must be an integer, not float"),
        (["1"], "a literal must be an integer, not str"),
        ([True], "a literal must be an integer, not bool"),
        ([MAX_VARIABLE + 1], "a literal is out of range"),
        ([-(2**63)], "a literal is out of range"),
        ([2**64 + 1], "a literal is out of range"),
        (2, "expected a list of integers, found int"),
        (b"12", "expected a list of integers, found bytes"),
    ],
)
def test_bad_clauses(clause, cause):
    with pytest.raises(ValueError, match=f"clause at index 1: {cause}"):
        Cnf([[1], clause])


@pytest.mark.parametrize("clauses", [None, "in.cnf", 3])
def test_bad_formulas(clauses):
    with pytest.raises(ValueError, match="expected a list of clauses"):
        Cnf(clauses)


@pytest.mark.parametrize("variables", [-1, MAX_VARIABLE + 1, 2.0, None])
def test_bad_variable_counts(variables):
    with pytest.raises(ValueError, match="variables must be an integer from 0 to 2000000000"):
        Cnf([], variables)


def test_errors_of_the_callers_iterator_pass_through():
    with pytest.raises(ZeroDivisionError):
        Cnf([1 // n] for n in (1, 0))


@settings(deadline=None, derandomize=True)
@given(st.lists(st.lists(LITERALS, max_size=4), max_size=5), st.lists(LITERALS))
def test_first_falsified(clauses, model):
    expected = next((i for i, clause in enumerate(clauses) if not set(clause) & set(model)), None)
    assert Cnf(clauses).first_falsified(model) == expected
