"""A names file that was printed from an IDPool means what the pool does."""

import pytest

from symbreak.names.parsing import parsed


@pytest.mark.parametrize(("name", "word", "indices"), [(("x", 3, 4), "x", (3, 4)), ((3, 4), "", (3, 4))])
def test_a_printed_tuple_keeps_its_word(name, word, indices):
    assert parsed(str(name))[:2] == parsed(name)[:2] == (word, indices)
