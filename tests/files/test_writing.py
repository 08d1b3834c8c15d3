"""DIMACS text, and output that appears whole or not at all."""

import bz2
import errno
import gzip
import io
import lzma
import os
import stat
import sys

import pytest

from symbreak.errors import InputError
from symbreak.files.reading import parse_dimacs
from symbreak.files.writing import atomic_output, write_dimacs
from symbreak.native.problems import MAX_VARIABLE, Cnf


def text_of(parts, comments=b""):
    out = io.BytesIO()
    write_dimacs(out, parts, comments)
    return out.getvalue()


def save(path, data=b"new", then=None):
    with atomic_output(str(path)) as out:
        out.write(data)
        if then:
            raise then


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "out.cnf"
    path.write_bytes(b"old")
    return path


def test_parts_share_one_header():
    assert text_of([Cnf([[1, -2]], 5), Cnf(), Cnf([[], [3]])], b"c hi\n") == b"c hi\np cnf 5 3\n1 -2 0\n0\n3 0\n"
    assert text_of([]) == b"p cnf 0 0\n"


def test_numbers_of_every_length_over_many_chunks():
    edges = [10**power + step for power in range(1, 10) for step in (-1, 0, 1)] + [MAX_VARIABLE]
    clauses = [[v, -v] for v in [*edges, *range(1, 20_000)]] + [list(range(-99_999_999, 0, 4999))]
    text = text_of([Cnf(clauses)])
    assert text.decode().splitlines()[1:] == [" ".join(map(str, [*clause, 0])) for clause in clauses]
    assert parse_dimacs((text[i : i + 4096] for i in range(0, len(text), 4096)), "out").cnf.clauses() == clauses


def test_the_old_file_stays_until_the_end(old):
    with atomic_output(str(old)) as out:
        out.write(b"new")
        out.flush()
        assert old.read_bytes() == b"old"
    assert old.read_bytes() == b"new"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("name", ["out.cnf", "fresh.cnf", "fresh.cnf.gz"])
@pytest.mark.parametrize(
    ("failure", "raised", "message"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt, None),
        (OSError(errno.ENOSPC, "No space left on device"), InputError, "cannot write: No space left on device"),
    ],
)
def test_a_failure_leaves_nothing_behind(old, name, failure, raised, message):
    with pytest.raises(raised, match=message):
        save(old.with_name(name), then=failure)
    assert list(old.parent.iterdir()) == [old]
    assert old.read_bytes() == b"old"


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma), ("GZ", gzip)])
def test_the_suffix_compresses_to_the_same_bytes(tmp_path, monkeypatch, suffix, module):
    first, second = tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}"
    save(first)
    monkeypatch.setattr("time.time", lambda: 1e9)
    save(second)
    assert first.read_bytes() == second.read_bytes()
    assert module.decompress(first.read_bytes()) == b"new"


def test_python_without_the_library(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "lzma", None)
    with pytest.raises(InputError, match="built without support for that compression"):
        save(tmp_path / "out.xz")
    assert not list(tmp_path.iterdir())


def test_modes(old):
    fresh = old.with_name("n" * 255)
    save(fresh)
    assert fresh.stat().st_mode == old.stat().st_mode
    old.chmod(0o640)
    save(old)
    assert stat.S_IMODE(old.stat().st_mode) == 0o640


def test_a_read_only_file_is_not_replaced(old, monkeypatch):
    # File modes do not bind root, whom the tests may run as.
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(InputError, match="cannot write: Permission denied"):
        save(old)
    assert old.read_bytes() == b"old"


@pytest.mark.parametrize("target", ["out.cnf", "absent.cnf"])
def test_links_are_followed(old, target):
    link = old.with_name("link")
    link.symlink_to(target)
    save(link)
    assert link.is_symlink()
    assert old.with_name(target).read_bytes() == b"new"


@pytest.mark.parametrize(
    ("path", "cause"), [("absent/out.cnf", "No such file"), ("absent/", "No such file"), (".", "Is a directory")]
)
def test_unwritable_paths(tmp_path, monkeypatch, path, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=f"^{path}: cannot write: {cause}"):
        save(path)
    assert not list(tmp_path.iterdir())


def test_a_fifo_is_written_directly(tmp_path):
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        save(fifo)
        assert reader.read() == b"new"
    assert fifo.is_fifo()


def test_a_descriptor_is_written_where_it_stands(old):
    with old.open("ab") as log:
        save(f"/dev/fd/{log.fileno()}")
    assert old.read_bytes() == b"oldnew"


@pytest.mark.parametrize("path", ["-", "/dev/stdout"])
def test_standard_output(capfdbinary, path):
    save(path)
    assert capfdbinary.readouterr().out == b"new"


def test_replaced_standard_output(capsysbinary):
    save("-")
    assert capsysbinary.readouterr().out == b"new"


def test_closed_standard_output(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    with pytest.raises(InputError, match="standard output: cannot write: Bad file descriptor"):
        save("-")


def test_a_closed_pipe_passes_through():
    source, sink = os.pipe()
    os.close(source)
    with open(sink, "wb"), pytest.raises(BrokenPipeError):
        save(f"/dev/fd/{sink}")
