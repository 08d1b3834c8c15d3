"""The reader on damaged files, against a plain reference. Most useful under scripts/sanitize."""

import bz2
import gzip
import lzma
import random

import pytest

from symbreak.errors import InputError
from symbreak.files.reading import parse_dimacs, read_dimacs

SPLICES = [b"0", b"-", b" ", b"\n", b"\r", b"\r\n", b"c", b"\nc ind 1 0\n", b"p cnf 3 3\n", b"\n%\n", b"9" * 9, b"\x1a"]


def random_file(rng):
    highest = 10 ** rng.randrange(1, 10)
    clauses = [[rng.choice((1, -1)) * rng.randint(1, highest) for _ in range(rng.randrange(5))] for _ in range(8)]
    lines = ["c sample", f"p cnf {highest} 8", *(" ".join(map(str, [*clause, 0])) for clause in clauses)]
    return "\n".join(lines).encode(), clauses


def mutate(text, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randint(0, len(text))
        text = text[:at] + rng.choice([*SPLICES, b"", rng.randbytes(1)]) + text[at + rng.choice((0, 0, 1, 5, 500)) :]
    return text


def reference_numbers(text):
    """The numbers of a file with a header that the reader has accepted, without the zeros at the end."""
    lines = [line.replace(b"\x1a", b" ").split() for line in text.splitlines()]
    header = next(i for i, words in enumerate(lines) if words[:1] in ([b"p"], [b"P"]))
    numbers = []
    for words in lines[header + 1 :]:
        for word in words:
            if word[:1] in b"cC%":
                break
            numbers.append(int(word))
    return without_last_zeros(numbers)


def without_last_zeros(numbers):
    while numbers[-1:] == [0]:
        numbers.pop()
    return numbers


def outcome(chunks):
    try:
        file = parse_dimacs(chunks, "in.cnf")
    except InputError as error:
        return str(error)
    return file.cnf.clauses(), file.cnf.variables, file.warnings, file.comments


@pytest.mark.parametrize("seed", range(4))
def test_mutated_text_is_read_as_written_or_refused_in_one_line(seed):
    rng = random.Random(seed)
    compared = 0
    for _ in range(2500):
        text = mutate(random_file(rng)[0], rng)
        result = outcome([text])
        size = rng.randint(1, 30)
        assert outcome(text[i : i + size] for i in range(0, len(text), size)) == result, text
        if isinstance(result, str):
            assert result.isprintable(), text
            continue
        clauses, variables, warnings, _ = result
        numbers = [number for clause in clauses for number in [*clause, 0]]
        assert all(abs(number) <= variables for number in numbers), text
        if not any("no 'p cnf' header" in warning for warning in warnings):
            assert without_last_zeros(numbers) == reference_numbers(text), text
            compared += 1
    assert compared > 200


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_mutated_archive_never_gives_other_clauses(module, tmp_path):
    rng = random.Random(0)
    text, clauses = random_file(rng)
    packed = gzip.compress(text, mtime=0) if module is gzip else module.compress(text)
    path = tmp_path / "in.cnf"
    for _ in range(200):
        # The first bytes stay, or it would no longer be an archive.
        path.write_bytes(packed[:6] + mutate(packed[6:], rng))
        try:
            file = read_dimacs(str(path))
        except InputError:
            continue
        assert file.cnf.clauses() == clauses
