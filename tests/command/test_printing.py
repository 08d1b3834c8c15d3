"""Answers and large numbers as text."""

import decimal
import io
from math import factorial

import pytest
from support.command import parse_model

from symbreak.base.digits import decimal_digits
from symbreak.command.terminal.answer import dimacs_values, write_answer
from symbreak.command.terminal.wording import abbreviated


def answer(status, values=()):
    out = io.BytesIO()
    write_answer(out, status, values)
    return out.getvalue().decode()


def test_only_a_satisfiable_answer_has_values():
    assert answer("UNSATISFIABLE", ["0"]) == "s UNSATISFIABLE\n"
    assert answer("UNKNOWN") == "s UNKNOWN\n"
    assert answer("SATISFIABLE", dimacs_values([2, -3], 4)) == "s SATISFIABLE\nv -1 2 -3 -4 0\n"


def test_long_models_are_wrapped():
    text = answer("SATISFIABLE", dimacs_values(range(1, 501), 500))
    assert parse_model(text) == list(range(1, 501))
    assert max(map(len, text.splitlines())) <= 78


@pytest.mark.parametrize("number", [0, 1, 2**4096, 10**5000, factorial(6000) + 1], ids=range(5))
def test_digits_have_no_limit(number):
    assert decimal_digits(number) == str(decimal.Decimal(number))


def test_only_long_numbers_are_abbreviated():
    assert abbreviated(str(2**200)) == str(2**200)
    assert abbreviated(str(factorial(100))) == "about 9.3326e157"
