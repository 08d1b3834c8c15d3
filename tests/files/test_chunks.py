"""Files, pipes, archives and encodings."""

import bz2
import errno
import gzip
import io
import lzma
import os
import sys
import tarfile
import zipfile

import pytest

from symbreak.errors import InputError
from symbreak.files import chunks
from symbreak.files.reading import read_chunks, read_dimacs

TEXT = "c Größe\np cnf 200 200\n" + "".join(f"{v} -{201 - v} 0\n" for v in range(1, 201))
DATA = TEXT.encode()
COMPRESSORS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress}


@pytest.fixture(params=[1, 7, chunks.CHUNK_SIZE], ids="chunks of {}".format)
def read(request, tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_SIZE", request.param)

    def read(data):
        path = tmp_path / "in.cnf"
        path.write_bytes(data)
        return b"".join(read_chunks(str(path)))

    return read


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_becomes_utf8(read, mark, encoding):
    assert read((mark + TEXT).encode(encoding)) == DATA


def test_other_bytes_pass_unchanged(read):
    assert read(TEXT.encode("latin-1")) == TEXT.encode("latin-1")


def test_wide_text_that_is_cut_short(read):
    with pytest.raises(InputError, match=r"in\.cnf: the UTF-16 text is damaged or cut short"):
        read(TEXT.encode("utf-16")[:-1])


@pytest.mark.parametrize("name", COMPRESSORS)
def test_compression_is_told_by_content(read, name):
    compress = COMPRESSORS[name]
    assert read(compress(DATA)) == DATA
    assert read(compress(DATA[:50]) + compress(DATA[50:]) + bytes(8)) == DATA
    assert read(gzip.compress(compress(TEXT.encode("utf-16")))) == DATA


def test_legacy_lzma(read):
    assert read(lzma.compress(DATA, lzma.FORMAT_ALONE)) == DATA


@pytest.mark.parametrize("name", COMPRESSORS)
def test_damaged_archives(read, name):
    packed = COMPRESSORS[name](DATA)
    with pytest.raises(InputError, match=f"in.cnf: the {name} data is cut short"):
        read(packed[:-3])
    with pytest.raises(InputError, match=f"in.cnf: the {name} data is damaged"):
        read(packed + packed[:4] + b"\xff" * 40)


@pytest.mark.parametrize("name", COMPRESSORS)
def test_archives_are_streamed(tmp_path, name):
    path = tmp_path / "blank"
    path.write_bytes(COMPRESSORS[name](b" " * 4 * chunks.CHUNK_SIZE))
    sizes = [len(chunk) for chunk in read_chunks(str(path))]
    assert (max(sizes), sum(sizes)) == (chunks.CHUNK_SIZE, 4 * chunks.CHUNK_SIZE)


def test_python_without_the_library(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "lzma", None)
    with pytest.raises(InputError, match="built without xz support"):
        read(lzma.compress(DATA))


def test_other_archives_are_named(read):
    zipped, tarred = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("in.cnf", DATA)
    with tarfile.open(fileobj=tarred, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("in.cnf"))
    for name, data in {"zip": zipped.getvalue(), "tar": tarred.getvalue(), "zstd": b"\x28\xb5\x2f\xfd"}.items():
        with pytest.raises(InputError, match=f"this is a {name} archive; unpack it first"):
            read(data)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"1 2 0\n"))))
    file = read_dimacs("-")
    assert file.cnf.clauses() == [[1, 2]]
    assert file.warnings[0].startswith("standard input: ")


def test_closed_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(InputError, match="standard input: cannot read: Bad file descriptor"):
        read_dimacs("-")


def test_a_non_blocking_pipe_is_read_to_its_end(monkeypatch):
    source, sink = os.pipe()
    os.set_blocking(source, False)
    monkeypatch.setattr(chunks, "CHUNK_SIZE", len(DATA))
    with open(source) as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        with open(sink, "wb", buffering=0) as writer:
            writer.write(DATA)
            stream = read_chunks("-")
            assert next(stream) == DATA
            assert os.get_blocking(source)
            writer.write(b"1 0\n")
        assert b"".join(stream) == b"1 0\n"


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("missing.cnf", "missing.cnf: cannot read: No such file or directory"),
        ("two\nlines", r"'two\nlines': cannot read: No such file or directory"),
        (".", ".: cannot read: Is a directory"),
    ],
)
def test_unreadable_paths(tmp_path, monkeypatch, path, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError) as error:
        read_dimacs(path)
    assert str(error.value) == message


def test_no_permission(monkeypatch):
    # File modes do not bind root, whom the tests may run as.
    def refuse(*_):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))

    monkeypatch.setattr(chunks, "open", refuse, raising=False)
    with pytest.raises(InputError, match=r"in\.cnf: cannot read: Permission denied"):
        read_dimacs("in.cnf")
