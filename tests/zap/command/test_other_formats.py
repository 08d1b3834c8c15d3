"""The commands of `zap` on formats that only `symbreak` takes."""

import pytest
from support.command import error_of
from support.zap_language import zap

TEXTS = {
    "DIMACS with XOR lines": "p cnf 3 1\nx1 2 3 0\n",
    "KNF": "p knf 3 1\nk 2 1 2 3 0\n",
    "cnf+": "p cnf+ 3 1\n1 2 3 <= 1\n",
    "WCNF": "h 1 2 3 0\n2 -1 0\n",
    "OPB": "* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n",
}


@pytest.mark.parametrize("kind", TEXTS)
@pytest.mark.parametrize("words", ["solve -", "stable -", "convert - -"])
def test_they_are_refused_by_name(words, kind):
    assert f"this is {kind}, but zap takes only" in error_of(zap(*words.split(), stdin=TEXTS[kind]))
