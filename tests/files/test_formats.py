"""Every format from text to text: random problems, packed files and damaged ones. Most useful under the sanitizers."""

import bz2
import gzip
import io
import lzma

import pytest
from pysat.formula import WCNF, CNFPlus
from support.problems import symmetric_problem
from support.reading import outcome, parse, parts
from support.seeds import seeded
from support.texts import DIALECTS, as_stated, as_text, from_text

from symbreak.files.formats import write_problem
from symbreak.files.reading import read_problem
from symbreak.native.problems import Cnf

SPLICES = [
    *b"0 - + * ~ ; : = >= <= x x1 m0m h k w c y min: 2*1 % \x1a \0 \xff".split(b" "),
    *(b" ", b" ", b"\n", b"\r", b"\nh ", b"\n* ", b" x2 ", b"9" * 9, b"9" * 19, b"9" * 70, b"", b""),
]
SAVED = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "Notepad": lambda text: text.decode().replace("\n", "\r\n").encode("utf-8-sig"),
    "PowerShell": lambda text: text.decode().replace("\n", "\r\n").encode("utf-16"),
    "padded": lambda text: b"\n\n  " + text.replace(b"\n", b" \t\n\n ").rstrip(),
}
every_dialect = pytest.mark.parametrize("dialect", DIALECTS)


def written(text, added=()):
    problem, layout, *_ = parse(text)
    out = io.BytesIO()
    write_problem(out, problem, Cnf(added), layout)
    return out.getvalue()


@every_dialect
@seeded(15)
def test_reading_and_writing_keep_every_model_and_cost(rng, dialect):
    stated = symmetric_problem(rng, DIALECTS[dialect], most=5)
    text = as_text(stated, dialect).encode()
    file = parse(text)
    assert (as_stated(file.problem).costs(), file.warnings) == (stated.costs(), [])
    new = stated.variables + 1
    expected = {(*model, new): cost for model, cost in stated.costs().items() if -1 in model}
    assert from_text(written(text, [[new], [-1, -new]]).decode()).costs() == expected


@every_dialect
@seeded(1)
def test_files_as_people_save_them(rng, dialect, tmp_path_factory):
    text = as_text(symmetric_problem(rng, DIALECTS[dialect]), dialect).encode()
    path = tmp_path_factory.mktemp("saved") / "misnamed.cnf"
    for save in SAVED.values():
        path.write_bytes(save(text))
        file = read_problem(str(path))
        assert (parts(file.problem), file.warnings) == (parts(parse(text).problem), [])


@every_dialect
@seeded(12)
def test_mutated_text_is_refused_in_one_line_or_survives_writing(rng, dialect):
    stated = symmetric_problem(rng, DIALECTS[dialect], most=4)
    whole = as_text(stated._replace(rows=rng.sample(stated.rows, min(5, len(stated.rows)))), dialect).encode()
    for _ in range(100):
        text = whole
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(text))
            text = text[:at] + rng.choice(SPLICES) + text[at + rng.choice((0, 0, 0, 1, 1, 5, 500)) :]
        result, size = outcome([text]), rng.randint(1, 30)
        assert outcome(text[i : i + size] for i in range(0, len(text), size)) == result, text
        if isinstance(result, str):
            assert result.isprintable(), text
        else:
            again = parse(written(text), "out.wcnf")
            assert not again.warnings, text
            # Names are numbered as they first occur, and the output has its own order of rows.
            assert parts(again.problem) == result[0] or result[2].names, text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (b"p wcnf 2 2\n3 1 0\n4 2 0\n", b"p wcnf 3 3 8\n3 1 0\n4 2 0\n8 -1 3 0\n"),
        (b"c note\n2 1 0\nh 2 0\n", b"c note\nh 2 0\n2 1 0\nh -1 3 0\n"),
        (b"p wcnf+ 2 1 9\n9 1 2 <= 1\n", b"p wcnf+ 3 2 9\n9 1 2 <= 1\n9 -1 3 0\n"),
        (b"p cnf+ 2 1\nw 2*1 3*-2 <= 4\n", b"p cnf+ 3 2\nw 2*1 3*-2 <= 4\n-1 3 0\n"),
        (
            b"* note\nmax: 2*a;\n3*a +b = 3;",
            b"* #variable= 3 #constraint= 2\n* note\nmax: +2 a ;\n+3 a +1 b = 3 ;\n-1 a +1 x1 >= 0 ;\n",
        ),
        (
            b"* #variable= 2 #constraint= 1 #equal= 1 intsize= 3\n+3 x1 +1 x2 = 3 ;\n",
            b"* #variable= 3 #constraint= 2 #equal= 1 intsize= 3\n+3 x1 +1 x2 = 3 ;\n-1 x1 +1 x3 >= 0 ;\n",
        ),
    ],
)
def test_added_clauses_are_hard_and_in_the_terms_of_the_input(text, expected):
    assert written(text, [[-1, 3]]) == expected


def test_pysat_reads_the_output():
    for text in (b"h 1 2 0\n3 -1 0\n", b"p wcnf 2 2 4\n4 1 2 0\n3 -1 0\n"):
        wcnf = WCNF(from_string=written(text, [[-2, 3]]).decode())
        assert (wcnf.hard, wcnf.soft, wcnf.wght) == ([[1, 2], [-2, 3]], [[-1]], [3])
    plus = CNFPlus(from_string=written(b"p cnf+ 3 1\n1 2 3 <= 1\n", [[-2, 3]]).decode())
    assert (plus.clauses, plus.atmosts) == ([[-2, 3]], [[[1, 2, 3], 1]])
